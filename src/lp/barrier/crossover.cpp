#include "lp/barrier/crossover.hpp"

#include "lp/barrier/first_basis.hpp"
#include "lp/simplex/state.hpp"

namespace infimum::lp::barrier {
namespace {

/// Smaller entries never block a push.
constexpr double kLeastPushPivot = 1e-5;
/// How far a push may take other variables past their limits, for the sake of a larger pivot.
constexpr double kPushTolerance = 1e-9;
/// The pivot is known from its row and from its column, which must agree this well.
constexpr double kPivotAgreement = 1e-6;
/// A repaired basis calls for more pushes.
constexpr int kMostPushRounds = 3;

/// The entry of `rates` that stops a step of 1, or -1, by Harris's two passes. room(index, rate) is
/// how far that variable can go in the direction of `rate`. `length` becomes the step's.
template <class Room>
Index blocking_entry(const linalg::PackedVector& rates, double scale, double& length,
                     const Room& room) {
  double longest = 1;
  for (Index k = 0; k < rates.count; ++k) {
    if (std::abs(rates.value[k]) < kLeastPushPivot) continue;
    const double rate = scale * rates.value[k];
    longest = std::min(longest, (room(rates.index[k], rate) + kPushTolerance) / std::abs(rate));
  }
  length = 1;
  Index best = -1;
  double largest = kLeastPushPivot;
  for (Index k = 0; k < rates.count && longest < 1; ++k) {
    if (std::abs(rates.value[k]) < largest) continue;
    const double rate = scale * rates.value[k];
    const double ratio = room(rates.index[k], rate) / std::abs(rate);
    if (ratio > longest) continue;
    best = k;
    largest = std::abs(rates.value[k]);
    length = ratio;
  }
  return best;
}

class Crossover {
 public:
  Crossover(const LinearProgram& lp, const Interior& interior, const EngineSettings& settings,
            Monitor& monitor)
      : state_(lp, settings, monitor), freedom_(interior.freedom) {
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

  Basis run() {
    for (int round = 0; round < kMostPushRounds; ++round) {
      const auto duals = pending([&](Index v) { return state_.is_basic[v] && dual_[v] != 0; });
      for (auto v = duals.rbegin(); v != duals.rend(); ++v) push_dual(*v);
      const auto primals =
          pending([&](Index v) { return !state_.is_basic[v] && value_[v] != nearest_bound(v); });
      for (const Index v : primals) push_primal(v);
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
    if (const auto status = state_.monitor.stop_before_step()) throw Halt{*status};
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
    if (state_.lu.updates() > 0) state_.refactor();
    return false;
  }

  void exchange(Index position, Index entering, double pivot) {
    state_.exchange(position, entering, pivot, false);
    if (state_.needs_refactor()) state_.refactor();
  }

  void push_dual(Index v) {
    for (int attempt = 0; attempt < 2 && state_.is_basic[v]; ++attempt) {
      poll();
      state_.lu.btran_row(state_.position_of[v], rho_, row_history_);
      state_.pricer.price(rho_, state_.move, row_);
      row_.pack();
      const linalg::PackedVector& rates = row_.packed;
      double length = 0;
      const Index entry = blocking_entry(rates, -dual_[v], length, [&](Index j, double rate) {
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
      double length = 0;
      const Index entry = blocking_entry(rates_, -change, length, [&](Index p, double rate) {
        const BasicVariable& b = state_.basic[p];
        return rate > 0 ? b.upper - value_[state_.basis[p]] : value_[state_.basis[p]] - b.lower;
      });
      const Index position = entry < 0 ? -1 : rates_.index[entry];
      if (position >= 0) state_.lu.btran_row(position, rho_, row_history_);
      if (position >= 0 && !is_confirmed(state_.lu.prepare_entering(column_), rates_.value[entry]))
        continue;
      for (Index k = 0; k < rates_.count && length != 0; ++k) {
        const Index basic = state_.basis[rates_.index[k]];
        value_[basic] = within_bounds(basic, value_[basic] - length * change * rates_.value[k]);
      }
      value_[v] = position < 0 ? target : value_[v] + length * change;
      if (position < 0) return;
      value_[state_.basis[position]] = nearest_bound(state_.basis[position]);
      exchange(position, v, rates_.value[entry]);
    }
  }

  SimplexState state_;
  const std::vector<double>& freedom_;
  std::vector<double> value_;
  std::vector<double> dual_;
  linalg::PackedVector rates_;
  linalg::PackedVector column_;
  linalg::PackedVector rho_;
  TableauRow row_;
  linalg::SolveHistory column_history_;
  linalg::SolveHistory row_history_;
};

}  // namespace

Basis cross_over(const LinearProgram& lp, const Interior& interior, const EngineSettings& settings,
                 Monitor& monitor) {
  return Crossover(lp, interior, settings, monitor).run();
}

}  // namespace infimum::lp::barrier
