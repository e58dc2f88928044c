#include "l1/pursuit/pursuit_problem.hpp"

#include <numeric>
#include <utility>

#include "l1/extended/long_basis.hpp"
#include "l1/lasso/free_columns.hpp"

namespace infimum::l1 {
namespace {

/// Rows are scaled if their norms differ by more than this factor.
constexpr double kEvenRows = 8;
/// The rounding errors of a residual, as a share of ‖b‖, with room to spare.
constexpr double kResidualRounding = 2e-14;
/// An entry of x that adds less than this share of the tolerance to Ax is dropped.
constexpr double kPrunedShare = 1e-4;
constexpr int kMostLeastSquaresSteps = 2000;
/// Least squares is solved when no column has a larger cosine with the residual.
constexpr double kSolvedCosine = 1e-14;

/// Multiplications in a factorisation that takes a few seconds in double-double.
constexpr double kMostLongWork = 2e8;

bool can_factor_in_double_double(const Design& a) {
  const Index rank = std::min(a.rows(), a.cols());
  return rank <= LongBasis::capacity(a) && 1.0 * a.rows() * a.cols() * rank <= kMostLongWork;
}

Vector long_least_squares_residual(const Design& a, In b) {
  std::vector<Index> columns(a.cols());
  std::iota(columns.begin(), columns.end(), 0);
  LongBasis basis(a);
  basis.append_spanning(FreeColumns(a, false, columns).order());
  return shortened(basis.split(b).rest);
}

}  // namespace

PursuitMatrix::PursuitMatrix(const Matrix& a, Index rows_of_b, bool may_scale_rows,
                             const L1Context& context)
    : given_(make_design(a, rows_of_b, context)) {
  const LineNorms squares = checked_norms(*given_, {}, false);
  given_norms_ = norms_ = roots(squares.cols);
  Vector scale = roots(squares.rows);
  row_norm_ = norm(scale) / std::sqrt(given_->rows());
  const double largest = norm_max(scale);
  MappedDesign::RowMap map;
  if (may_scale_rows && std::ranges::any_of(scale, [&](double size) {
        return size > 0 && kEvenRows * size < largest;
      })) {
    for (double& size : scale) size = 1 / (size > 0 ? size : largest);
    map = [scale](Out y) {
      for (std::size_t i = 0; i < y.size(); ++i) y[i] *= scale[i];
    };
    norms_ = times(1 / row_norm_, norms_);
    row_norm_ = 1;
  }
  scaled_ = std::make_unique<MappedDesign>(*given_, std::move(map));
}

PursuitProblem::PursuitProblem(L1Context& shared_context, const PursuitMatrix& shared_matrix,
                               In given_b, const PursuitOptions& options, PursuitResult& result)
    : context(shared_context),
      matrix(shared_matrix),
      a(matrix.scaled()),
      tolerance(options.tolerance),
      unit_(checked_scale(given_b, "b")),
      given_b_(times(1 / unit_, given_b)),
      given_sigma_(std::min(options.sigma / unit_, 2 * norm(given_b_))),
      result_(result) {
  b = matrix.scaled().mapped(given_b_);
  sigma = std::max(given_sigma_ - kResidualRounding * norm(b), 0.0);
  context.monitor().set_objective_factor(unit_);
}

PursuitClaim PursuitProblem::claim() const {
  return {matrix.given(), matrix.given_norms(), given_b_, given_sigma_, tolerance};
}

void PursuitProblem::keep(In x) {
  result_.x = times(unit_, x);
  result_.objective = norm_1(result_.x);
}

bool PursuitProblem::offer_optimum(Vector x, In y) {
  Vector dual = matrix.scaled().mapped({y.begin(), y.end()});
  const PursuitEvidence evidence = check_optimum(claim(), x, dual);
  if (!evidence.passed) return false;
  keep(x);
  result_.status = Status::optimal;
  result_.y = std::move(dual);
  result_.evidence = evidence;
  result_.evidence.residual_norm *= unit_;
  result_.evidence.lower_bound *= unit_;
  return true;
}

bool PursuitProblem::offer_infeasible(Vector residual) {
  Vector direction(a.cols());
  double previous = 1;
  for (int step = 0; step < kMostLeastSquaresSteps; ++step) {
    context.halt_together();
    const double length = norm(residual);
    if (length <= sigma || length <= kResidualRounding * norm(b)) return false;
    // In terms of columns of norm 1.
    const auto per_norm = [&](Vector values) {
      for (Index j = 0; j < a.cols(); ++j)
        values[j] = values[j] == 0 ? 0 : values[j] / matrix.norms()[j];
      return values;
    };
    const Vector gradient = per_norm(a.multiply_transposed(residual));
    if (norm_max(gradient) <= kSolvedCosine * length) break;
    const double square = dot(gradient, gradient);
    direction = combined(per_norm(gradient), square / std::exchange(previous, square), direction);
    const Vector image = a.multiply(direction);
    add(residual, -dot(residual, image) / dot(image, image), image);
  }
  Vector proof = matrix.scaled().mapped(std::move(residual));
  PursuitEvidence evidence = check_infeasible(claim(), proof);
  if (evidence.passed && can_factor_in_double_double(a)) {
    // Columns that are nearly dependent may reach b after all, with large coefficients.
    if (!least_squares_) least_squares_ = long_least_squares_residual(a, b);
    proof = matrix.scaled().mapped(*least_squares_);
    evidence = check_infeasible(claim(), proof);
  }
  if (!evidence.passed) return false;
  result_.status = Status::infeasible;
  result_.objective = PursuitResult{}.objective;
  result_.x.clear();
  result_.y = times(1 / norm(proof), proof);
  result_.evidence = evidence;
  result_.evidence.residual_norm *= unit_;
  return true;
}

Vector PursuitProblem::pruned(Vector x) const {
  const double least = kPrunedShare * std::min(tolerance, 1e-8) * norm(b);
  const double largest = norm_max(x);
  for (std::size_t j = 0; j < x.size(); ++j) {
    if (std::abs(x[j]) * matrix.norms()[j] < least &&
        std::abs(x[j]) < kPrunedShare * tolerance * largest)
      x[j] = 0;
  }
  return x;
}

bool PursuitProblem::is_negligible(double residual_norm) const {
  return residual_norm <= tolerance * norm(b);
}

double PursuitProblem::lambda_at_sigma(In least_squares, In image) const {
  const double room = sigma * sigma - dot(least_squares, least_squares);
  return room > 0 && norm(image) > 0 ? std::sqrt(room) / norm(image) : 0;
}

}  // namespace infimum::l1
