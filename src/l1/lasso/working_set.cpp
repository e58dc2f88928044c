#include "l1/lasso/working_set.hpp"

#include <utility>

#include "l1/lasso/active_set.hpp"
#include "l1/lasso/candidates.hpp"

namespace infimum::l1 {
namespace {

/// The set holds the support, and this share of it more; never fewer than this many more.
constexpr double kSpareShare = 0.5;
constexpr Index kFewestSpares = 64;
/// Their products with each other may take about a quarter as long as a pass.
constexpr double kEntriesPerPassColumn = 2;
/// A second solve from the true correlations removes the rounding errors of the Gram matrix.
constexpr int kRefinements = 2;

}  // namespace

WorkingSet::WorkingSet(L1Context& context, const Design& a, In b, In norms, double bytes)
    : context_(context),
      b_(b.begin(), b.end()),
      norms_(norms),
      pool_(a, bytes),
      x_(a.cols()),
      residual_(b_) {}

Vector WorkingSet::by_place(In by_column, double vacant) const {
  Vector values(pool_.places(), vacant);
  for (Index place = 0; place < pool_.places(); ++place) {
    const Index column = pool_.column_at(place);
    if (column != ColumnPool::kVacant) values[place] = by_column[column];
  }
  return values;
}

void WorkingSet::start_from(In x) {
  std::vector<Index> missing;
  for (Index j = 0; j < std::ssize(x); ++j) {
    const Index place = pool_.place_of(j);
    if (x[j] != 0 && place == ColumnPool::kVacant) missing.push_back(j);
    if (x[j] == 0 && place != ColumnPool::kVacant) pool_.release(place);
  }
  pool_.add(std::move(missing));
  x_.assign(x.begin(), x.end());
  residual_ = combined(b_, -1, pool_.multiply(by_place(x_, 0)));
  factor_support();
}

void WorkingSet::factor_support() {
  if (!context_.is_root()) return;
  std::vector<Index> support = support_of(x_);
  for (Index& member : support) member = pool_.place_of(member);
  factor_.clear();
  factor_.append(pool_.gram(), support);
}

bool WorkingSet::grow(In correlation, const Penalty& penalty, double pass_columns) {
  Index support = 0;
  for (Index place = 0; place < pool_.places(); ++place)
    support +=
        pool_.column_at(place) != ColumnPool::kVacant && x_[pool_.column_at(place)] != 0 ? 1 : 0;
  // s spares add s (s + support) entries to the Gram matrix.
  const double entries = kEntriesPerPassColumn * pass_columns;
  const double affordable = (std::sqrt(1.0 * support * support + 4 * entries) - support) / 2;
  const Index most =
      std::max(kFewestSpares,
               static_cast<Index>(std::max(
                   kSpareShare * support, std::min(affordable, 1.0 * pool_.capacity() - support))));
  std::vector<Index> spares = nearest_to_entry(x_, correlation, penalty, norms_, most);
  const Index room = pool_.capacity() - support;
  if (4 * room < std::ssize(spares)) return false;
  if (room < std::ssize(spares)) spares = nearest_to_entry(x_, correlation, penalty, norms_, room);

  std::vector<bool> stays(pool_.places());
  std::vector<Index> missing;
  for (const Index j : spares) {
    if (pool_.place_of(j) == ColumnPool::kVacant) {
      missing.push_back(j);
    } else {
      stays[pool_.place_of(j)] = true;
    }
  }
  for (Index place = 0; place < pool_.places(); ++place) {
    const Index j = pool_.column_at(place);
    if (j != ColumnPool::kVacant && x_[j] == 0 && !stays[place]) pool_.release(place);
  }
  pool_.add(std::move(missing));
  return true;
}

void WorkingSet::solve(const Penalty& penalty, In correlation) {
  if (penalty.ridges != pool_.ridges()) {
    pool_.set_ridges(penalty.ridges);
    factor_support();
  }
  const Vector ridges = penalty.ridges.empty() ? Vector() : by_place(penalty.ridges, 0);
  SmallLasso small{.gram = pool_.gram(),
                   .most_independent = static_cast<Index>(b_.size() + ridges.size()),
                   .penalty = by_place(penalty.slopes, kInfinite),
                   .x = by_place(x_, 0),
                   .is_nonnegative = penalty.is_nonnegative};
  for (int round = 0; round < (correlation.empty() ? kRefinements : 1); ++round) {
    small.correlation =
        correlation.empty() ? pool_.multiply_transposed(residual_) : by_place(correlation, 0);
    for (std::size_t k = 0; k < ridges.size(); ++k) small.correlation[k] -= ridges[k] * small.x[k];
    small.noise = kCorrelationNoise * norm(residual_);
    Vector change =
        context_.is_root() ? solve_small_lasso(small, factor_, context_.monitor()) : small.x;
    context_.broadcast(change);
    context_.broadcast(small.x);
    add(residual_, -1, pool_.multiply(change));
  }
  for (Index place = 0; place < pool_.places(); ++place) {
    if (pool_.column_at(place) != ColumnPool::kVacant) x_[pool_.column_at(place)] = small.x[place];
  }
}

WorkingSet::Direction WorkingSet::match_on_support(In y, In target) const {
  Direction direction{Vector(x_.size()), Vector(b_.size())};
  const Vector goal = by_place(target, 0);
  for (int round = 0; round < kRefinements; ++round) {
    const Vector present = pool_.multiply_transposed(combined(y, 1, direction.image));
    Vector shortfall;
    for (const Index place : factor_.members()) shortfall.push_back(goal[place] - present[place]);
    factor_.solve(shortfall);
    Vector step(pool_.places());
    for (Index k = 0; k < factor_.size(); ++k) step[factor_.members()[k]] = shortfall[k];
    context_.broadcast(step);
    add(direction.image, 1, pool_.multiply(step));
    for (Index place = 0; place < pool_.places(); ++place) {
      if (step[place] != 0) direction.x[pool_.column_at(place)] += step[place];
    }
  }
  return direction;
}

}  // namespace infimum::l1
