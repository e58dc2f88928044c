// Ratio tests on the scaled optimal basis: one row of the tableau for each basic column's cost, and
// one column for each binding row's right-hand side.
#include <algorithm>
#include <cmath>

#include "infimum/error.hpp"
#include "infimum/lp_ranging.hpp"
#include "lp/check/integers.hpp"
#include "lp/driver/driver.hpp"
#include "lp/model/conditions.hpp"
#include "lp/model/working_form.hpp"
#include "lp/persistent/scaled_simplex.hpp"

namespace infimum {
namespace diagnosis {
namespace {

/// A smaller entry of the scaled tableau is rounding, and must not end a range.
constexpr double kLeastTableauEntry = 1e-10;

/// The steps t for which some conditions hold. It always has 0.
struct Steps {
  double down = -kInfinity;
  double up = kInfinity;

  /// room + rate × t >= 0.
  void require(double room, double rate) {
    room = std::max(room, 0.0);
    if (rate > 0) down = std::max(down, -room / rate);
    if (rate < 0) up = std::min(up, -room / rate);
  }
  void apply(double unit, Sensitivity& to) const {
    to.lowest = to.current + unit * (unit > 0 ? down : up) + 0.0;
    to.highest = to.current + unit * (unit > 0 ? up : down) + 0.0;
  }
};

class Ranger {
 public:
  Ranger(const LinearProgram& lp, lp::ScaledSimplex& simplex)
      : lp_(lp), simplex_(simplex), s_(simplex.engine().current_state()) {}

  Sensitivity of_column(Index j) {
    Sensitivity result{simplex_.value(j), simplex_.reduced_cost(j), lp_.cost[j]};
    Steps steps;
    if (s_.is_basic[j]) {
      vector_.assign_unit(s_.position_of[j]);
      s_.lu.btran(vector_, vector_, row_history_);
      s_.pricer.price(vector_, s_.move, row_);
      row_.pack();
      for (Index k = 0; k < row_.packed.count; ++k)
        keep_dual_sign(row_.packed.index[k], -row_.packed.value[k], steps);
    } else {
      keep_dual_sign(j, 1, steps);
    }
    steps.apply(simplex_.objective_unit() / simplex_.unit(j), result);
    return result;
  }

  Sensitivity of_row(Index i) {
    const Index v = lp_.cols() + i;
    const auto [lower, upper] = lp::bounds_of(lp_, v);
    Sensitivity result{simplex_.value(v), simplex_.reduced_cost(v)};
    const bool is_upper = !(result.value - lower < upper - result.value);
    result.current = is_upper ? upper : lower;
    if (std::isinf(result.current)) {
      result.lowest = result.value;
    } else if (s_.is_basic[v]) {
      if (is_upper || lower == upper) result.lowest = std::min(result.value, result.current);
      if (!is_upper || lower == upper) result.highest = std::max(result.value, result.current);
    } else {
      steps_of_slack(v).apply(1, result);
      if (lower < upper && is_upper) result.lowest = std::max(result.lowest, lower);
      if (lower < upper && !is_upper) result.highest = std::min(result.highest, upper);
    }
    return result;
  }

 private:
  /// The reduced cost of v changes at this rate.
  void keep_dual_sign(Index v, double rate, Steps& steps) const {
    const lp::Move move = s_.move[v];
    if (move == lp::Move::none || std::abs(rate) < kLeastTableauEntry) return;
    if (move != lp::Move::down) steps.require(s_.reduced[v], rate);
    if (move != lp::Move::up) steps.require(-s_.reduced[v], -rate);
  }

  /// In the user's units and with the user's bounds, as the engine hides far ones.
  Steps steps_of_slack(Index v) {
    vector_.assign_unit(v - lp_.cols());
    s_.lu.ftran(vector_, vector_, column_history_);
    Steps steps;
    for (Index k = 0; k < vector_.count; ++k) {
      if (std::abs(vector_.value[k]) < kLeastTableauEntry) continue;
      const Index basic = s_.basis[vector_.index[k]];
      const double value = s_.basic[vector_.index[k]].value * simplex_.unit(basic);
      const double rate = -vector_.value[k] * simplex_.unit(basic) / simplex_.unit(v);
      const auto [lower, upper] = lp::bounds_of(lp_, basic);
      steps.require(value - lower, rate);
      steps.require(upper - value, -rate);
    }
    return steps;
  }

  const LinearProgram& lp_;
  lp::ScaledSimplex& simplex_;
  lp::SimplexState& s_;
  linalg::PackedVector vector_;
  lp::TableauRow row_;
  linalg::SolveHistory row_history_;
  linalg::SolveHistory column_history_;
};

Ranging ranges_of(const LinearProgram& lp, Basis basis, Monitor& monitor) {
  const LpOptions options;
  if (basis.empty()) basis = lp::drive(lp, nullptr, options, monitor).basis;
  lp::ScaledSimplex simplex(lp, {.basis = std::move(basis)}, monitor);
  const Status status = simplex.run(lp, options, true);
  monitor.halt_if_expired();
  if (status != Status::optimal)
    throw InputError("there are no ranges, as the simplex method finds no optimal basis");
  Ranger ranger(lp, simplex);
  Ranging ranges;
  for (Index v = 0; v < lp.cols() + lp.rows(); ++v) {
    monitor.halt_if_expired();
    v < lp.cols() ? ranges.cols.push_back(ranger.of_column(v))
                  : ranges.rows.push_back(ranger.of_row(v - lp.cols()));
  }
  return ranges;
}

}  // namespace
}  // namespace diagnosis

Ranging ranging(const LinearProgram& lp, const LpSolution& solution, const StopToken* stop) {
  validate(lp);
  const bool is_integer = solution.search && lp::is_discrete(lp);
  if (is_integer ? std::ssize(solution.x) != lp.cols() || solution.status == Status::unbounded
                 : solution.status != Status::optimal)
    throw InputError("only an optimum, or a solution of an integer model, has ranges");
  LinearProgram model = lp::working_form(is_integer ? lp::with_choices_fixed(lp, solution.x) : lp);
  model.sense = lp.sense;
  model.cost = lp.cost;
  Monitor monitor({}, {.stop = stop});
  try {
    return diagnosis::ranges_of(model, solution.basis, monitor);
  } catch (const Halt& halt) {
    if (halt.status == Status::interrupted) throw Interrupted();
    throw InputError("there are no ranges, as the optimal basis cannot be factored");
  }
}

}  // namespace infimum
