#include "lp/simplex/state.hpp"

#include <numeric>

#include "lp/simplex/row_kernels.hpp"

namespace infimum::lp {
namespace {

constexpr double kCarefulPivotThreshold = 0.5;
constexpr double kPivotThresholdStep = 1.5;
/// A solve with more failures than this, and than it has rows, is going round in circles.
constexpr std::int64_t kMostFailures = 300;
constexpr std::int64_t kFreeFailures = 5;
/// Rounding errors reach about this share of the largest value in a solve.
constexpr double kSolveRounding = 1e-14;
/// The work of recomputing values and reduced costs, in entries of a solve.
constexpr std::int64_t kWorkPerVariable = 6;
/// In about nanoseconds for each entry.
constexpr double kCostOfLuWork = 2;
constexpr double kCostOfPricing = 3;

}  // namespace

SimplexState::SimplexState(const LinearProgram& model, const EngineSettings& engine_settings,
                           Monitor& run_monitor)
    : lp(model),
      settings(engine_settings),
      monitor(run_monitor),
      rows(model.rows()),
      cols(model.cols()),
      primal_tolerance(settings.primal_tolerance),
      dual_tolerance(settings.dual_tolerance),
      lu(model.matrix),
      pricer(model.matrix),
      pivot_threshold_(settings.careful ? kCarefulPivotThreshold
                                        : linalg::SparseLu::kDefaultThreshold) {
  cost.resize(variables());
  lower.resize(variables());
  upper.resize(variables());
  reduced.resize(variables() + kRowPadding);
  move.resize(variables() + kRowPadding, Move::none);
  is_basic.resize(variables());
  position_of.resize(variables());
  basic.resize(rows);
  y.resize(rows);
}

void SimplexState::take_basis(const Basis& start) {
  basis.clear();
  for (Index v = 0; v < variables(); ++v) {
    const BasisStatus status = v < cols ? start.cols[v] : start.rows[v - cols];
    is_basic[v] = status == BasisStatus::basic;
    position_of[v] = static_cast<Index>(basis.size());
    if (is_basic[v]) basis.push_back(v);
    const BasisStatus at_top = v < cols ? BasisStatus::at_upper : BasisStatus::at_lower;
    move[v] = status == at_top ? Move::down : Move::up;
  }
  restore_costs();
  restore_bounds();
}

void SimplexState::load_basis(const Basis& start) {
  take_basis(start);
  refactor();
}

void SimplexState::restore(const SimplexIterate& iterate, const linalg::LuFactors& factors) {
  for (Index j = 0; j < cols; ++j) update_pricer(j, iterate.move[j]);
  SimplexIterate::operator=(iterate);
  lu.restore(factors);
}

void SimplexState::update_pricer(Index v, Move new_move) {
  if ((move[v] == Move::none) == (new_move == Move::none)) return;
  if (new_move == Move::none) {
    pricer.exclude(v);
  } else {
    pricer.include(v);
  }
}

void SimplexState::begin_run() {
  primal_tolerance = settings.primal_tolerance;
  dual_tolerance = settings.dual_tolerance;
  proved_bound = -kInfinity;
  is_cycling = false;
  cycles_ = {};
  failures_ = 0;
}

void SimplexState::restore_costs() {
  std::fill(std::copy(lp.cost.begin(), lp.cost.end(), cost.begin()), cost.end(), 0.0);
}

void SimplexState::restore_bounds() {
  std::copy(lp.col_lower.begin(), lp.col_lower.end(), lower.begin());
  std::copy(lp.col_upper.begin(), lp.col_upper.end(), upper.begin());
  for (Index i = 0; i < rows; ++i) {
    lower[cols + i] = -lp.row_upper[i];
    upper[cols + i] = -lp.row_lower[i];
  }
  for (const auto [v, value] : bound_shifts) {
    lower[v] = std::min(lower[v], value);
    upper[v] = std::max(upper[v], value);
  }
  bounds_changed = false;
  adopt_bounds();
}

void SimplexState::shift_bound(Index position, double amount) {
  const BasicVariable b = basic[position];
  const double bound = b.value > b.upper ? b.upper + amount : b.lower - amount;
  bound_shifts.push_back({basis[position], bound});
  set_basic_bounds(position, std::min(b.lower, bound), std::max(b.upper, bound));
}

void SimplexState::set_basic_bounds(Index position, double new_lower, double new_upper) {
  lower[basis[position]] = basic[position].lower = new_lower;
  upper[basis[position]] = basic[position].upper = new_upper;
  bounds_changed = true;
}

void SimplexState::rest_on_bound(Index v, Move wish) {
  const Move allowed = allowed_move(v, wish);
  update_pricer(v, allowed);
  move[v] = allowed;
}

Move SimplexState::allowed_move(Index v, Move wish) const {
  if (lower[v] == upper[v]) return Move::none;
  if (lower[v] == -kInfinity) return upper[v] == kInfinity ? Move::either : Move::down;
  return wish == Move::down && upper[v] < kInfinity ? Move::down : Move::up;
}

void SimplexState::adopt_bounds() {
  for (Index v = 0; v < variables(); ++v) {
    move[v] = is_basic[v] ? Move::none : allowed_move(v, move[v]);
  }
  for (Index p = 0; p < rows; ++p) {
    basic[p].lower = lower[basis[p]];
    basic[p].upper = upper[basis[p]];
  }
  pricer.rebuild(move);
}

void SimplexState::refactor() {
  old_basis_ = basis;
  TaskPool pool(settings.threads, monitor);
  lu.factor(basis, pool, pivot_threshold_);
  old_basic_.resize(rows);
  old_basic_.swap(basic);
  bool repaired = false;
  for (Index p = 0; p < rows; ++p) {
    const Index old_position = lu.old_position()[p];
    basic[p] = old_basic_[old_position];
    position_of[basis[p]] = p;
    const Index dependent = old_basis_[old_position];
    if (basis[p] == dependent) continue;
    const BasicVariable& b = basic[p];
    move[dependent] = b.upper - b.value < b.value - b.lower ? Move::down : Move::up;
    is_basic[dependent] = false;
    is_basic[basis[p]] = true;
    basic[p] = {};
    repaired = true;
  }
  if (!repaired) return;
  adopt_bounds();
  raise_pivot_threshold();
  count_numerical_failure();
}

void SimplexState::count_numerical_failure() {
  monitor.halt_if_expired();
  if (++failures_ > kMostFailures + rows) throw Halt{Status::numerical_trouble};
  if (failures_ <= kFreeFailures) return;
  double largest_value = 0;
  double largest_dual = 0;
  for (const BasicVariable& b : basic) largest_value = std::max(largest_value, std::abs(b.value));
  for (const double dual : y) largest_dual = std::max(largest_dual, std::abs(dual));
  if (primal_tolerance < kSolveRounding * largest_value) primal_tolerance *= 2;
  if (dual_tolerance < kSolveRounding * largest_dual) dual_tolerance *= 2;
}

void SimplexState::raise_pivot_threshold() {
  pivot_threshold_ = std::min(pivot_threshold_ * kPivotThresholdStep, kCarefulPivotThreshold);
}

bool SimplexState::needs_refactor() const {
  constexpr Index kMostCarefulUpdates = 50;
  return lu.needs_refactor(kWorkPerVariable * variables() + lp.matrix.nonzeros()) ||
         (settings.careful && lu.updates() >= kMostCarefulUpdates);
}

void SimplexState::exchange(Index position, Index entering, double pivot, bool leaves_at_upper) {
  const Index leaving = basis[position];
  lu.update(position, pivot);
  basis[position] = entering;
  position_of[entering] = position;
  basic[position].lower = lower[entering];
  basic[position].upper = upper[entering];
  is_basic[entering] = true;
  is_basic[leaving] = false;
  move[entering] = Move::none;
  move[leaving] = allowed_move(leaving, leaves_at_upper ? Move::down : Move::up);
  pricer.exclude(entering);
  if (move[leaving] != Move::none) pricer.include(leaving);
  monitor.count_iteration();
  if (cycles_.returns_after(entering, leaving)) is_cycling = true;
}

void SimplexState::append_column(Index v, double scale, linalg::PackedVector& target) const {
  if (v >= cols) {
    target.push(v - cols, scale);
    return;
  }
  const SparseMatrix& a = lp.matrix;
  const Index begin = a.start[v];
  const Index length = a.start[v + 1] - begin;
  const Index count = target.count;
  target.reserve(count + length);
  for (Index k = 0; k < length; ++k) {
    target.index[count + k] = a.index[begin + k];
    target.value[count + k] = scale * a.value[begin + k];
  }
  target.count = count + length;
}

double SimplexState::work() const {
  return kCostOfLuWork * static_cast<double>(lu.work()) +
         kCostOfPricing * static_cast<double>(pricer.work());
}

void SimplexState::poll() {
  const double before = std::exchange(counted_work_, work());
  monitor.count_work(counted_work_ - before);
  if (const auto status = monitor.stop_before_step()) throw Halt{*status};
}

void SimplexState::before_step(std::string_view phase) {
  poll();
  if (settings.stop_callback != nullptr && settings.stop_callback->should_stop(*this)) {
    throw Halt{Status::numerical_trouble};
  }
  if (!monitor.progress_due()) return;
  Progress progress{.phase = phase,
                    .primal_infeasibility = primal_infeasibility().sum,
                    .dual_infeasibility = dual_infeasibility().sum};
  if (!phase.ends_with("phase 1")) {
    const std::vector<double> values = point();
    progress.objective =
        std::inner_product(lp.cost.begin(), lp.cost.end(), values.begin(), lp.offset);
  }
  monitor.report(progress);
}

}  // namespace infimum::lp
