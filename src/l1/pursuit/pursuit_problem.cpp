#include "l1/pursuit/pursuit_problem.hpp"

#include <utility>

#include "l1/checked_vectors.hpp"
#include "l1/design/operator_design.hpp"
#include "l1/design/sparse_design.hpp"
#include "l1/extended/long_basis.hpp"
#include "l1/gradient/least_squares.hpp"
#include "l1/lasso/free_columns.hpp"

namespace infimum::l1 {
namespace {

/// Rows are scaled if their norms differ by more than this factor.
constexpr double kEvenRows = 8;
/// An entry of x that adds less than this share of the tolerance to Ax is dropped.
constexpr double kPrunedShare = 1e-4;
constexpr int kMostLeastSquaresSteps = 2000;
/// The margin inside sigma aims at this share of the tolerance, and keeps this share of the
/// rounding.
constexpr double kHarmlessMargin = 0.2;
constexpr double kLeastMargin = 0.05;
constexpr int kBisections = 60;
/// An x whose negligible residual lowers the objective by more than this share is no answer.
constexpr double kLargestShortfall = 1e-2;

/// Multiplications in a factorisation that takes a few seconds in double-double.
constexpr double kMostLongWork = 2e8;

Vector long_least_squares_residual(const Design& a, In b, const std::vector<Index>& columns) {
  LongBasis basis(a);
  basis.append_spanning(FreeColumns(a, false, columns).order());
  return shortened(basis.split(b).rest);
}

}  // namespace

PursuitMatrix::PursuitMatrix(std::unique_ptr<GivenDesign> given, Index row_width,
                             bool may_scale_rows)
    : given_(std::move(given)) {
  const LineNorms squares = checked_norms(*given_, {}, false);
  given_norms_ = norms_ = roots(squares.cols);
  Vector scale = roots(squares.rows);
  row_norm_ = norm(scale) / std::sqrt(given_->rows());
  const double largest = norm_max(scale);
  const bool is_operator = dynamic_cast<const OperatorDesign*>(given_.get()) != nullptr;
  const double noise = is_operator ? Accuracy(*given_, 0).least_sigma * largest : 0;
  for (Index first = 0; first < given_->rows(); first += row_width) {
    const Out own = Out(scale).subspan(first, row_width);
    std::ranges::fill(own, norm_max(own) > noise ? norm_max(own) : 0);
  }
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

bool PursuitMatrix::can_factor_in_double_double() const {
  const GivenDesign& a = *given_;
  const Index rank = std::min(a.rows(), a.cols());
  return !a.is_single_precision() && rank <= LongBasis::capacity(a) &&
         1.0 * a.rows() * a.cols() * rank <= kMostLongWork;
}

const SparseMatrix* PursuitMatrix::sparse() const {
  const auto* design = dynamic_cast<const SparseDesign*>(given_.get());
  return design != nullptr ? &design->own_entries() : nullptr;
}

PursuitProblem::PursuitProblem(L1Context& shared_context, const PursuitMatrix& shared_matrix,
                               In given_b, const GroupNorm& given_penalty,
                               const PursuitOptions& given_options, PursuitResult& result)
    : context(shared_context),
      matrix(shared_matrix),
      a(matrix.scaled()),
      penalty(given_penalty),
      options(given_options),
      accuracy(matrix.given(), options.tolerance),
      tolerance(accuracy.tolerance),
      unit_(checked_scale(given_b, "b")),
      given_b_(times(1 / unit_, given_b)),
      given_sigma_(std::min(options.sigma / unit_, 2 * norm(given_b_))),
      result_(result) {
  b = matrix.scaled().mapped(given_b_);
  // Near ‖b‖, the objective is in proportion to ‖b‖ - sigma, and the margin must not cost the gap.
  const double rounding = accuracy.residual_rounding * norm(b);
  const double harmless = kHarmlessMargin * tolerance * (norm(b) - given_sigma_);
  sigma = std::max(given_sigma_ - std::clamp(harmless, kLeastMargin * rounding, rounding), 0.0);
  context.monitor().set_objective_factor(unit_);
  keep(penalty.projected(checked_start(options.start, a.cols(), unit_)));
}

PursuitClaim PursuitProblem::claim() const {
  return {matrix.given(), matrix.given_norms(), given_b_, given_sigma_, penalty, accuracy};
}

void PursuitProblem::keep(In x) {
  result_.x = times(unit_, x);
  result_.objective = penalty(result_.x);
}

bool PursuitProblem::offer_optimum(Vector x, In y) {
  return offer_given_optimum(std::move(x), matrix.scaled().mapped({y.begin(), y.end()}));
}

bool PursuitProblem::offer_given_optimum(Vector x, Vector y) {
  const PursuitEvidence evidence = check_optimum(claim(), x, y);
  if (!evidence.passed) return false;
  keep(x);
  result_.status = Status::optimal;
  result_.y = std::move(y);
  result_.evidence = evidence;
  result_.evidence.residual_norm *= unit_;
  result_.evidence.lower_bound *= unit_;
  return true;
}

// The certificate is the dual point between y and b whose bound is the objective. The higher bound
// from y itself is reported beside it.
bool PursuitProblem::offer_below_bound(Vector x, In y) {
  const Vector from_y = matrix.given().multiply_transposed(y);
  const Vector from_b = matrix.given().multiply_transposed(given_b_);
  const double balance = penalty.dual_norm(from_y) / penalty.dual_norm(from_b);
  const auto bound = [&](double share) {
    return (dot(given_b_, y) + share * dot(given_b_, given_b_)) /
           penalty.dual_norm(combined(from_y, share, from_b));
  };
  const double objective = penalty(x);
  if (!(bound(0) > objective && bound(0) <= (1 + kLargestShortfall) * objective)) return false;
  double low = 0;
  double high = balance;
  for (int step = 0; step < kBisections; ++step) {
    const double middle = (low + high) / 2;
    (bound(middle) > objective ? low : high) = middle;
  }
  if (!offer_given_optimum(std::move(x), combined(y, low, given_b_))) return false;
  result_.evidence.exact_fit_bound = unit_ * bound(0);
  return true;
}

std::vector<Index> PursuitProblem::usable_columns() const {
  if (penalty.is_nonnegative()) return support_of(result_.x);
  std::vector<Index> columns;
  for (Index j = 0; j < a.cols(); ++j) {
    if (penalty.weights()[j / penalty.width()] < kInfinite) columns.push_back(j);
  }
  return columns;
}

bool PursuitProblem::offer_infeasible(Vector residual) {
  const std::vector<Index> columns = usable_columns();
  Vector norms(a.cols());
  for (const Index j : columns) norms[j] = matrix.norms()[j];
  const double enough = std::max(sigma, accuracy.residual_rounding * norm(b));
  least_squares_steps(a, norms, residual, enough, kMostLeastSquaresSteps);
  if (norm(residual) <= enough) return false;
  Vector proof = matrix.scaled().mapped(std::move(residual));
  PursuitEvidence evidence = check_infeasible(claim(), proof);
  if (evidence.passed && matrix.can_factor_in_double_double()) {
    // Columns that are nearly dependent may reach b after all, with large coefficients.
    if (!least_squares_ || penalty.is_nonnegative())
      least_squares_ = long_least_squares_residual(a, b, columns);
    proof = matrix.scaled().mapped(*least_squares_);
    evidence = check_infeasible(claim(), proof);
  }
  return accept_ray(proof, evidence);
}

bool PursuitProblem::offer_given_ray(In ray) {
  return penalty.is_nonnegative() ? accept_ray(ray, check_infeasible(claim(), ray))
                                  : offer_infeasible(b);
}

bool PursuitProblem::accept_ray(In ray, const PursuitEvidence& evidence) {
  if (!evidence.passed) return false;
  result_.status = Status::infeasible;
  result_.objective = PursuitResult{}.objective;
  result_.x.clear();
  result_.y = times(1 / norm(ray), ray);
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
