#include "l1/lasso/dual_active_set.hpp"

#include <utility>

#include "l1/extended/nearest_doubles.hpp"
#include "l1/lasso/lasso_check.hpp"

namespace infimum::l1 {
namespace {

/// A correlation this little above its limit, relatively, costs the gap no more than that.
constexpr double kHarmlessExcess = 4 * kEpsilon;
/// A pass offers as many columns as there are members, and never fewer than this.
constexpr Index kFewestOffers = 8;
/// Rounding x to doubles aims to cost no more than this share of the tolerance.
constexpr double kRoundingCost = 1e-3;

}  // namespace

DualActiveSet::DualActiveSet(L1Context& context, const GivenLasso& given, LongMatrix a,
                             std::span<const Index> free, In guess)
    : context_(context), given_(given), basis_(std::move(a)) {
  const std::vector<Index> support = support_of(guess);
  const std::size_t needed =
      std::min<std::size_t>(support.size() + free.size(), basis_.matrix().rows());
  if (std::cmp_greater(needed, LongBasis::capacity(basis_.matrix())))
    throw Halt{Status::numerical_trouble};
  dependents_ = basis_.append_spanning(free);
  signs_.resize(basis_.size());
  basis_.append_spanning(support);
  for (const Index j : std::span(basis_.members()).subspan(signs_.size()))
    signs_.push_back(std::copysign(1.0, guess[j]));
}

void DualActiveSet::solve(Vector slopes) {
  penalties_ = std::move(slopes);
  for (const Index j : dependents_.columns) penalties_[j] = kInfinite;
  // Each admission raises the objective of the dual, so only rounding could reach this bound.
  const std::int64_t most_passes =
      100 + 20 * std::int64_t{std::min(basis_.matrix().rows(), given_.a.cols())};
  bool has_moved = true;
  for (std::int64_t pass = 0; has_moved && pass < most_passes; ++pass) {
    context_.begin_iteration();
    solve_face();
    context_.report("double-double");
    if (long_norm(theta_).high <= kLongRounding * given_.b_size) return;  // An exact fit.
    has_moved = false;
    for_each_column(*given_.matrix, most_violated(),
                    [&](Index j, In column) { has_moved |= admit(j, column); });
  }
}

/// Solves RᵀR x = Aᵀb − signs × penalties on the members, and drops them until all signs agree.
void DualActiveSet::solve_face() {
  for (Index before = -1; before != basis_.size();) {
    before = basis_.size();
    LongVector pull(before);
    for (Index k = 0; k < before; ++k)
      pull[k].high = signs_[k] == 0 ? 0 : signs_[k] * penalties_[basis_.members()[k]];
    pull = basis_.solve_transposed(pull);
    LongBasis::Split b = basis_.split(given_.plain_b);
    long_add(b.parts, {-1}, pull);
    x_ = basis_.solve(std::move(b.parts));
    theta_ = std::move(b.rest);
    basis_.add_image(theta_, pull);
    for (Index k = before; k-- > 0;) {
      if (signs_[k] * x_[k].high < 0) remove(k);
    }
  }
}

std::vector<Index> DualActiveSet::most_violated() const {
  Vector penalties = penalties_;
  for (const Index j : basis_.members()) {
    if (j != kIntercept) penalties[j] = kInfinite;
  }
  const Correlations found = correlations_with(given_, basis_.matrix(), penalties, theta_);
  const auto excess = [&](Index j) {
    return (found.values[j] - (1 + kHarmlessExcess) * found.limits[j]) / given_.norms[j];
  };
  std::vector<Index> columns;
  for (Index j = 0; j < given_.a.cols(); ++j) {
    if (!given_.is_free(j) && excess(j) > 0) columns.push_back(j);
  }
  std::ranges::stable_sort(columns, std::greater(), excess);
  columns.resize(std::min<std::size_t>(columns.size(), std::max(kFewestOffers, basis_.size())));
  return columns;
}

/// Moves x[j] from zero, and the members so that their correlations hold, until column j meets its
/// penalty. A member that reaches zero on the way leaves. False if nothing changed.
bool DualActiveSet::admit(Index j, In column) {
  const DoubleDouble correlation = long_dot(basis_.matrix().column(j, column), theta_);
  const double sign = given_.is_nonnegative ? 1 : std::copysign(1.0, correlation.high);
  DoubleDouble excess = sign * correlation - DoubleDouble{penalties_[j]};
  if (!(excess.high > kHarmlessExcess * penalties_[j])) return false;
  for (DoubleDouble travelled;;) {
    LongBasis::Split split = basis_.split(column, j);
    const LongVector rates = basis_.solve(split.parts);
    DoubleDouble step{kInfinite};
    if (basis_.dependence(split) != LongBasis::Dependence::exact)
      step = excess / split.length / split.length;
    Index blocking = -1;
    for (Index k = 0; k < basis_.size(); ++k) {
      if (!(signs_[k] * sign * rates[k].high > 0)) continue;
      const DoubleDouble reach = sign * (x_[k] / rates[k]);
      if (!(reach.high < step.high)) continue;
      step = reach;
      blocking = k;
    }
    if (!std::isfinite(step.high)) return travelled.high != 0;
    travelled = travelled + step;
    long_add(x_, -sign * step, rates);
    long_add(theta_, -sign * step, split.rest);
    excess = excess - step * split.length * split.length;
    if (blocking < 0) {
      basis_.append(j, std::move(split));
      signs_.push_back(sign);
      x_.push_back(sign * travelled);
      return true;
    }
    remove(blocking);
  }
}

void DualActiveSet::remove(Index position) {
  basis_.remove(position);
  signs_.erase(signs_.begin() + position);
  x_.erase(x_.begin() + position);
}

DoubleDouble DualActiveSet::lower_bound() const {
  return lasso_lower_bound(given_, basis_.matrix(), penalties_, theta_);
}

DualActiveSet::Point DualActiveSet::point() const {
  // At the optimum, a change d of x raises the objective by ½‖R d‖².
  const double enough = std::sqrt(kRoundingCost * given_.tolerance) * long_norm(theta_).high;
  const Vector values = nearest_doubles(basis_, x_, enough);
  Point point{Vector(given_.a.cols())};
  for (Index k = 0; k < basis_.size(); ++k) {
    const Index j = basis_.members()[k];
    (j == kIntercept ? point.intercept : point.x[j]) =
        given_.is_nonnegative && j != kIntercept ? std::max(values[k], 0.0) : values[k];
  }
  return point;
}

}  // namespace infimum::l1
