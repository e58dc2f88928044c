#include "l1/lasso/gram_problem.hpp"

#include <utility>

#include "l1/extended/long_products.hpp"
#include "linalg/dense/blas.hpp"
#include "linalg/dense/dense_kernels.hpp"

namespace infimum::l1 {
namespace {

/// Enough for BLAS to reach its speed, and few enough to stay in the cache.
constexpr double kBlockEntries = 1 << 18;
constexpr double kFewestBlockRows = 256;

}  // namespace

GramProblem::GramProblem(const LassoProblem& problem, bool is_rough)
    : problem_(problem),
      at_zero_(problem.at_zero()),
      gram_(static_cast<std::size_t>(problem.a().cols()) * problem.a().cols()) {
  const GivenLasso& given = problem.given();
  const L1Context& context = given.a.context();
  for (const Vector& direction : problem.free_columns().basis())
    parts_.push_back(given.a.multiply_transposed(direction));

  // All ranks take as many blocks, so that they poll in step.
  const double most_rows = std::ceil(1.0 * given.a.rows() / context.cluster().size());
  const double wanted = std::max(kFewestBlockRows, kBlockEntries / given.a.cols());
  const auto blocks = static_cast<Index>(given.is_operator() ? 1 : std::ceil(most_rows / wanted));
  const linalg::DenseMatrix block(static_cast<Index>(std::ceil(most_rows / blocks)),
                                  given.a.cols());
  std::vector<float> space;
  for (Index k = 0; k < blocks; ++k) {
    context.halt_together();
    const Range rows = given.a.own_rows().part(k, blocks);
    const linalg::DenseView part = projected(rows, block.view());
    if (is_rough) {
      add_rough_square(part, space);
    } else {
      linalg::Lower<double>::add_square(gram_.data(), part.cols, part.cols, 1, part.data, part.rows,
                                        part.stride, linalg::Form::transposed);
    }
  }
  context.cluster().sum(gram_);
  const linalg::DenseView all = gram();
  for (Index j = 0; j < all.cols; ++j) {
    for (Index i = j + 1; i < all.rows; ++i) all(j, i) = all(i, j);
  }
}

linalg::DenseView GramProblem::gram() const {
  const Index order = problem_.a().cols();
  return {gram_.data(), order, order, order};
}

linalg::DenseView GramProblem::projected(Range rows, const linalg::DenseView& space) const {
  const GivenLasso& given = problem_.given();
  const std::optional<linalg::DenseView> whole = given.matrix->in_place();
  if (whole && given.scales.empty() && parts_.empty())
    return whole->row_range(rows.first, rows.size);
  const linalg::DenseView block = space.row_range(0, rows.size);
  given.matrix->read_row_block(rows, block);
  for (Index j = 0; j < block.cols; ++j) {
    const Out column = block.column(j);
    for (Index i = 0; !given.scales.empty() && i < rows.size; ++i)
      column[i] *= given.scales[rows.first + i];
    for (std::size_t k = 0; k < parts_.size(); ++k) {
      const double* direction = problem_.free_columns().basis()[k].data() + rows.first;
      linalg::dense_kernels().add_scaled(column, -parts_[k][j], direction);
    }
  }
  return block;
}

/// The columns are scaled to length 1, so that floats have the range for them.
void GramProblem::add_rough_square(const linalg::DenseView& block, std::vector<float>& space) {
  const Vector& norms = problem_.given().norms;
  const auto rows = static_cast<std::size_t>(block.rows);
  const auto order = static_cast<std::size_t>(block.cols);
  space.resize(order * (order + rows));
  float* square = space.data();
  float* entries = square + order * order;
  for (Index j = 0; j < block.cols; ++j) {
    const double scale = std::isnormal(norms[j]) ? 1 / norms[j] : 0;
    std::ranges::transform(block.column(j), entries + j * rows,
                           [scale](double entry) { return static_cast<float>(scale * entry); });
  }
  linalg::Lower<float>::add_square(square, block.cols, block.cols, 1, entries, block.rows,
                                   block.rows, linalg::Form::transposed);
  for (std::size_t j = 0; j < order; ++j) {
    const double scale = norms[j];
    for (std::size_t i = j; i < order; ++i)
      gram_[j * order + i] += scale * norms[i] * std::exchange(square[j * order + i], 0);
  }
}

Fit GramProblem::fit_of(In x) const {
  const GivenLasso& given = problem_.given();
  Vector correlation = at_zero_.correlation;
  double terms = given.b_size;
  for (const Index j : support_of(x)) {
    linalg::dense_kernels().add_scaled(correlation, -x[j], &gram()(0, j));
    terms += given.sizes[j] * std::abs(x[j]);
  }
  given.a.context().broadcast(correlation);
  // r·b = b·b − x·Aᵀb, and r·r = r·b − x·Aᵀr.
  const double gain = at_zero_.gain - dot(x, at_zero_.correlation);
  const double length = std::sqrt(std::max(gain - dot(x, correlation), 0.0));
  const double rounding = problem_.rounding() + rounding_of_sum(static_cast<double>(x.size()));
  return {length, gain, std::move(correlation), rounding * terms, 2 * terms};
}

LassoResult GramProblem::result(const Penalty& penalty, In x, double dual) const {
  const GivenLasso& given = problem_.given();
  const FreeColumns& free = problem_.free_columns();
  if (std::ssize(free.order()) > (given.has_intercept ? 1 : 0))
    return problem_.result(penalty, x, dual);
  const double intercept =
      given.has_intercept
          ? (dot(free.basis()[0], given.b) - dot(parts_[0], x)) / norm(given.constant)
          : 0;
  const Fit fit = fit_of(x);
  const double primal = fit.length * fit.length / 2 + penalty.of(x);
  const double doubt = fit.doubt * fit.reach;
  const double longest = std::sqrt(fit.length * fit.length + 2 * doubt);
  return given.result(x, intercept, primal,
                      given.relative_gap(primal + doubt - dual, primal, longest));
}

}  // namespace infimum::l1
