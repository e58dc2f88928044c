#include "l1/lasso/coordinate_engine.hpp"

#include "l1/lasso/candidates.hpp"
#include "l1/lasso/packed_lasso.hpp"
#include "l1/lasso/working_set.hpp"

namespace infimum::l1 {
namespace {

/// Beside the support, the set takes these shares of the number of violators and of the support.
constexpr double kViolatorShare = 1.5;
constexpr double kMarginShare = 1.0 / 16;
/// It takes at least the first number of them, and at most the second or as many as the support.
constexpr Index kFewestNewcomers = 128;
constexpr Index kMostNewcomers = 1024;
constexpr double kDenseBytes = sizeof(double);
constexpr double kSparseBytes = sizeof(double) + sizeof(Index);

Vector gathered(In values, std::span<const Index> columns) {
  Vector part(values.empty() ? 0 : columns.size());
  for (std::size_t k = 0; k < part.size(); ++k) part[k] = values[columns[k]];
  return part;
}

}  // namespace

CoordinateEngine::CoordinateEngine(L1Context& context, const LassoProblem& problem)
    : Engine(problem),
      context_(context),
      packed_(problem),
      x_(problem.a().cols()),
      residual_(times(1, problem.b())) {}

void CoordinateEngine::start_from(In x) {
  x_.assign(x.begin(), x.end());
  residual_ = problem().residual_of(x);
}

std::vector<Index> CoordinateEngine::working_set(In correlation, const Penalty& penalty) const {
  std::vector<Index> columns = support_of(x_);
  const auto support = static_cast<Index>(columns.size());
  const double above = count_violators(x_, correlation, penalty);
  const auto count =
      static_cast<Index>(std::clamp<double>(kViolatorShare * above + kMarginShare * support,
                                            kFewestNewcomers, std::max(support, kMostNewcomers)));
  for (const Index j : nearest_to_entry(x_, correlation, penalty, problem().given().norms, count))
    columns.push_back(j);
  return columns;
}

bool CoordinateEngine::advance(const Fit& fit, const Goal& goal) {
  std::vector<Index> columns = working_set(fit.correlation, goal.penalty);
  const double entry_bytes = problem().given().sparse != nullptr ? kSparseBytes : kDenseBytes;
  if (entry_bytes * packed_.entries_of(columns) > kWorkingSetShare * context_.memory())
    return false;
  packed_.pack(columns);
  Vector x = gathered(x_, columns);
  if (context_.is_root()) {
    PackedLasso lasso(packed_,
                      {gathered(goal.penalty.slopes, columns),
                       gathered(goal.penalty.ridges, columns), goal.penalty.is_nonnegative},
                      x, residual_, gathered(fit.correlation, columns));
    lasso.solve(goal.gap, goal.most_work, random_, context_.monitor());
    x = lasso.x();
    residual_ = lasso.residual();
    work_ += lasso.work();
  }
  context_.broadcast(x);
  context_.broadcast(residual_);
  context_.broadcast({&work_, 1});
  for (std::size_t k = 0; k < x.size(); ++k) x_[columns[k]] = x[k];
  return true;
}

}  // namespace infimum::l1
