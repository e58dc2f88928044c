#include "lp/crossover/crossover.hpp"

#include "lp/crossover/first_basis.hpp"
#include "lp/model/working_form.hpp"
#include "lp/simplex/simplex.hpp"

namespace infimum::lp {
namespace {

/// Smaller entries never block a push.
constexpr double kLeastPushPivot = 1e-5;
/// How far a push may take other variables past their limits, for the sake of a larger pivot.
constexpr double kPushTolerance = 1e-9;
/// The pivot is known from its row and from its column, which must agree this well.
constexpr double kPivotAgreement = 1e-6;
/// Cancellation leaves rounding errors of up to about this size, which would make every solve
/// dense.
constexpr double kPushZero = 1e-11;
/// A variable whose distance and dual both vanish is on its bound, but the first to leave it.
constexpr double kVanishingDistance = 1e-10;
constexpr double kVanishingDual = 1e-9;
/// The repair is slow once it has taken as much work as the pushes, and this many nanoseconds.
constexpr double kLeastRepairWork = 2e7;
/// A repaired basis calls for more pushes.
constexpr int kMostPushRounds = 3;

/// The entry of `rates` that stops a step of 1, or -1, by Harris's two passes. room(index, rate) is
/// how far that variable can go in the direction of `rate`. `length` becomes the step's.
template <class Room>
Index blocking_entry(const linalg::PackedVector& rates, double scale, double& length,
                     std::vector<Index>& candidates, const Room& room) {
  double longest = 1;
  candidates.clear();
  for (Index k = 0; k < rates.count; ++k) {
    const double rate = scale * rates.value[k];
    const double space = room(rates.index[k], rate);
    if (space > longest * std::abs(rate) || std::abs(rates.value[k]) < kLeastPushPivot) continue;
    candidates.push_back(k);
    longest = std::min(longest, (space + kPushTolerance) / std::abs(rate));
  }
  length = 1;
  Index best = -1;
  for (const Index k : candidates) {
    if (longest == 1 || (best >= 0 && std::abs(rates.value[k]) < std::abs(rates.value[best])))
      continue;
    const double rate = scale * rates.value[k];
    const double ratio = room(rates.index[k], rate) / std::abs(rate);
    if (ratio > longest) continue;
    best = k;
    length = ratio;
  }
  return best;
}

class Crossover {
 public:
  Crossover(const LinearProgram& lp, const Interior& interior, const EngineSettings& settings,
            Monitor& monitor)
      : state_(lp, settings, monitor), freedom_(interior.freedom) {
    state_.lu.set_zero(kPushZero);
    TaskPool pool(settings.threads, monitor);
    state_.load_basis(first_basis(lp.matrix, freedom_, pool));

    value_ = interior.x;
    value_.resize(state_.variables());
    dual_.resize(state_.variables());
    for (Index j = 0; j < state_.cols; ++j) {
      for (Index k = lp.matrix.start[j]; k < lp.matrix.start[j + 1]; ++k) {
        value_[state_.cols + lp.matrix.index[k]] -= lp.matrix.value[k] * value_[j];
      }
    }
    for (Index v = 0; v < state_.variables(); ++v) {
      const bool is_loose = freedom_[v] > kLooseFreedom;
      value_[v] = is_loose ? within_bounds(v, value_[v]) : nearest_bound(v);
      if (!is_loose)
        dual_[v] = with_allowed_sign(v, state_.cost[v] - state_.dot_column(v, interior.y));
    }
  }

  [[nodiscard]] double work() const { return state_.work(); }

  Basis run() {
    for (int round = 0; round < kMostPushRounds; ++round) {
      const auto duals = pending([&](Index v) { return state_.is_basic[v] && dual_[v] != 0; });
      for (auto v = duals.rbegin(); v != duals.rend(); ++v) push_dual(*v);
      const auto primals =
          pending([&](Index v) { return !state_.is_basic[v] && value_[v] != nearest_bound(v); });
      push_primals(primals);
      if (duals.empty() && primals.empty()) break;
    }
    for (Index v = 0; v < state_.variables(); ++v) {
      if (state_.move[v] == Move::up || state_.move[v] == Move::down) {
        state_.move[v] = nearest_bound(v) == state_.upper[v] ? Move::down : Move::up;
      }
    }
    return state_.statuses();
  }

 private:
  [[nodiscard]] double within_bounds(Index v, double value) const {
    return std::min(std::max(value, state_.lower[v]), state_.upper[v]);
  }
  /// Zero for a free variable.
  [[nodiscard]] double nearest_bound(Index v) const {
    const double bound = value_[v] - state_.lower[v] <= state_.upper[v] - value_[v]
                             ? state_.lower[v]
                             : state_.upper[v];
    return std::isfinite(bound) ? bound : 0;
  }
  [[nodiscard]] bool allows_dual(Index v, double sign) const {
    return value_[v] == (sign > 0 ? state_.lower[v] : state_.upper[v]);
  }
  [[nodiscard]] double with_allowed_sign(Index v, double dual) const {
    return allows_dual(v, dual) ? dual : 0;
  }

  /// The least free first.
  template <class IsPending>
  std::vector<Index> pending(const IsPending& is_pending) const {
    std::vector<Index> variables;
    for (Index v = 0; v < state_.variables(); ++v) {
      if (is_pending(v)) variables.push_back(v);
    }
    std::ranges::stable_sort(variables, {}, [&](Index v) { return freedom_[v]; });
    return variables;
  }

  void poll() {
    state_.poll();
    if (state_.monitor.progress_due()) state_.monitor.report({.phase = "crossover"});
  }

  const linalg::PackedVector& column_of(Index v) {
    column_.clear();
    state_.append_column(v, 1, column_);
    return column_;
  }

  /// False, with fresh factors, if the pivot's row and column disagree on it.
  bool is_confirmed(double from_row, double from_column) {
    if (std::abs(from_row - from_column) <= kPivotAgreement * std::abs(from_row)) return true;
    if (state_.lu.updates() > 0) refactor();
    return false;
  }

  void exchange(Index position, Index entering, double pivot) {
    state_.exchange(position, entering, pivot, false);
    if (state_.needs_refactor()) refactor();
  }

  void push_dual(Index v) {
    for (int attempt = 0; attempt < 2 && state_.is_basic[v]; ++attempt) {
      poll();
      state_.lu.btran_row(state_.position_of[v], rho_, row_history_);
      state_.pricer.price(rho_, state_.move, row_);
      row_.pack();
      const linalg::PackedVector& rates = row_.packed;
      double length = 0;
      const Index entry =
          blocking_entry(rates, -dual_[v], length, candidates_, [&](Index j, double rate) {
            return allows_dual(j, rate) ? kInfinity : std::abs(dual_[j]);
          });
      const Index entering = entry < 0 ? -1 : rates.index[entry];
      const double pivot = entering < 0 ? 0 : state_.lu.prepare_entering(column_of(entering));
      if (entering >= 0 && !is_confirmed(rates.value[entry], pivot)) continue;
      const double step = length * dual_[v];
      for (Index k = 0; k < rates.count && step != 0; ++k) {
        const Index j = rates.index[k];
        dual_[j] = j == entering ? 0 : with_allowed_sign(j, dual_[j] - step * rates.value[k]);
      }
      dual_[v] -= step;
      if (entering >= 0) exchange(state_.position_of[v], entering, pivot);
      return;
    }
  }

  void push_primal(Index v) {
    for (int attempt = 0; attempt < 2 && !state_.is_basic[v]; ++attempt) {
      poll();
      state_.lu.ftran_entering(column_of(v), rates_, column_history_);
      const double target = nearest_bound(v);
      const double change = target - value_[v];
      BasicVariable* const basic = state_.basic.data();
      double length = 0;
      const Index entry =
          blocking_entry(rates_, -change, length, candidates_, [basic](Index p, double rate) {
            const std::array rooms{basic[p].value - basic[p].lower,
                                   basic[p].upper - basic[p].value};
            return rooms[rate > 0 ? 1 : 0];
          });
      const Index position = entry < 0 ? -1 : rates_.index[entry];
      if (position >= 0 &&
          !is_confirmed(state_.lu.prepare_leaving(position, row_history_), rates_.value[entry]))
        continue;
      const double step = length * change;
      for (Index k = 0; k < rates_.count && step != 0; ++k) {
        BasicVariable& b = basic[rates_.index[k]];
        b.value = std::min(std::max(b.value - step * rates_.value[k], b.lower), b.upper);
      }
      value_[v] = position < 0 ? target : value_[v] + step;
      if (position < 0) return;
      const Index leaving = state_.basis[position];
      value_[leaving] = std::exchange(basic[position].value, value_[v]);
      value_[leaving] = nearest_bound(leaving);
      exchange(position, v, rates_.value[entry]);
    }
  }

  void push_primals(const std::vector<Index>& variables) {
    has_basic_values_ = true;
    move_values(true);
    for (const Index v : variables) push_primal(v);
    move_values(false);
    has_basic_values_ = false;
  }

  /// During primal pushes, the values of basic variables lie beside their bounds, by position.
  void move_values(bool to_basis) {
    for (Index p = 0; p < state_.rows && has_basic_values_; ++p) {
      double& by_variable = value_[state_.basis[p]];
      to_basis ? state_.basic[p].value = by_variable : by_variable = state_.basic[p].value;
    }
  }

  /// It may replace dependent variables.
  void refactor() {
    move_values(false);
    state_.refactor();
    move_values(true);
  }

  SimplexState state_;
  const std::vector<double>& freedom_;
  std::vector<double> value_;
  bool has_basic_values_ = false;
  std::vector<double> dual_;
  linalg::PackedVector rates_;
  linalg::PackedVector column_;
  linalg::PackedVector rho_;
  TableauRow row_;
  std::vector<Index> candidates_;
  linalg::SolveHistory column_history_;
  linalg::SolveHistory row_history_;
};

class WorkLimit final : public StopCallback {
 public:
  explicit WorkLimit(double work) : work_(work) {}
  bool should_stop(const SimplexState& state) override {
    return is_reached_ = state.work() > work_;
  }
  [[nodiscard]] bool is_reached() const { return is_reached_; }

 private:
  double work_;
  bool is_reached_ = false;
};

}  // namespace

Interior with_freedom(const LinearProgram& lp, std::vector<double> x, std::vector<double> y) {
  const SparseMatrix& a = lp.matrix;
  std::vector<double> values = x;
  values.resize(a.cols + a.rows);
  std::vector<double> duals = lp.cost;
  duals.insert(duals.end(), y.begin(), y.end());
  for (Index j = 0; j < a.cols; ++j) {
    for (Index k = a.start[j]; k < a.start[j + 1]; ++k) {
      values[a.cols + a.index[k]] += a.value[k] * x[j];
      duals[j] -= a.value[k] * y[a.index[k]];
    }
  }
  for (Index v = 0; v < std::ssize(values); ++v) {
    const auto [lower, upper] = bounds_of(lp, v);
    const double distance = std::max(std::min(values[v] - lower, upper - values[v]), 0.0);
    values[v] = lower == upper
                    ? 0
                    : (distance + kVanishingDistance) / (std::abs(duals[v]) + kVanishingDual);
  }
  return {std::move(x), std::move(y), std::move(values)};
}

std::optional<LpSolution> try_crossover(const LinearProgram& lp, Interior interior,
                                        const EngineSettings& settings, Monitor& monitor,
                                        double patience) {
  LpSolution solution;
  try {
    monitor.claim_race();
    std::optional<Crossover> pushes(std::in_place, lp, interior, settings, monitor);
    const Basis basis = pushes->run();
    WorkLimit limit(std::max({patience, pushes->work(), kLeastRepairWork}));
    pushes.reset();
    EngineSettings finish = settings;
    finish.start = &basis;
    finish.is_nearly_optimal = true;
    finish.stop_callback = &limit;
    solution = solve_simplex(lp, finish, monitor);
    if (limit.is_reached()) return std::nullopt;
  } catch (const Halt& halt) {
    solution.status = halt.status;
  }
  if (!is_definite(solution.status)) solution.x = std::move(interior.x);
  return solution;
}

LpSolution cross_over(const LinearProgram& lp, Interior interior, const EngineSettings& settings,
                      Monitor& monitor) {
  return try_crossover(lp, std::move(interior), settings, monitor, kInfinity)
      .value_or(LpSolution{});
}

}  // namespace infimum::lp
