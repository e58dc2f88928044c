#include "l1/design/operator_design.hpp"

#include <fmt/core.h>

#include <utility>

#include "base/random.hpp"
#include "infimum/error.hpp"

namespace infimum::l1 {
namespace {

/// An operator is taken to cost about what a fast transform does.
constexpr double kWorkPerLine = 50;
constexpr Index kMostQuickRows = 64;
/// The mismatches that double and single precision can explain.
constexpr double kDoubleMismatch = 1e-10;
constexpr double kSingleMismatch = 1e-3;

Vector random_vector(Random& random, Index size) {
  Vector vector(size);
  for (double& entry : vector) entry = 2 * random.fraction() - 1;
  return vector;
}

/// How far y·Ax is from x·Aᵀy, as a share of their usual size. Each product rounds on its own, so
/// this measures the precision of both.
double adjoint_mismatch(const Design& a) {
  Random random;
  const Vector x = random_vector(random, a.cols());
  const Vector image = a.multiply(x);
  double largest = 0;
  for (int trial = 0; trial < 2; ++trial) {
    const Vector y = random_vector(random, a.rows());
    const Vector back = a.multiply_transposed(y);
    largest =
        std::max(largest, std::abs(dot(y, image) - dot(x, back)) / (norm(image) + norm(back)));
  }
  return largest;
}

Vector unit(Index size, Index place) {
  Vector vector(size);
  vector[place] = 1;
  return vector;
}

}  // namespace

OperatorDesign::OperatorDesign(std::shared_ptr<const LinearOperator> given,
                               const L1Context& context)
    : GivenDesign(given->rows(), given->cols(), context), operator_(std::move(given)) {
  const double mismatch = adjoint_mismatch(*this);
  if (mismatch > kSingleMismatch && std::isfinite(mismatch)) {
    throw InputError(fmt::format(
        "the two products of A do not agree: the second must be by its transpose, conjugated if A "
        "is complex, but they differ by a share of {:.1e}",
        mismatch));
  }
  is_single_precision_ = mismatch > kDoubleMismatch;
}

Vector OperatorDesign::multiply(In x) const {
  Vector y(rows());
  operator_->apply(x, y);
  context().broadcast(y);
  return y;
}

Vector OperatorDesign::multiply_transposed(In y) const {
  Vector x(cols());
  operator_->apply_transposed(y, x);
  context().broadcast(x);
  return x;
}

void OperatorDesign::read_columns(std::span<const Index> columns,
                                  const linalg::DenseView& out) const {
  for (Index k = 0; k < out.cols; ++k) {
    context().halt_together();
    const Vector column = multiply(unit(cols(), columns[k]));
    std::copy_n(column.begin() + own_rows().first, out.rows, out.column(k).begin());
  }
}

double OperatorDesign::work() const {
  return kWorkPerLine * (static_cast<double>(rows()) + cols());
}

bool OperatorDesign::has_quick_norms() const {
  return rows() <= kMostQuickRows;
}

LineNorms OperatorDesign::line_norms(In centres) const {
  LineNorms norms{Vector(rows()), Vector(cols())};
  for (Index i = 0; i < rows(); ++i) {
    context().halt_together();
    Vector row = multiply_transposed(unit(rows(), i));
    if (!centres.empty()) add(row, -1, centres);
    norms.rows[i] = dot(row, row);
    for (Index j = 0; j < cols(); ++j) norms.cols[j] += row[j] * row[j];
  }
  return norms;
}

}  // namespace infimum::l1
