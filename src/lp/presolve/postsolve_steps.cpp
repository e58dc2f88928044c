// After each step the answer fits the model as it was before that step: a nonbasic variable is at
// a bound of that model, on the side that the sign of its dual calls for, even if it is fixed.
#include "lp/presolve/postsolve_steps.hpp"

namespace infimum::lp::presolve {
namespace {

using enum BasisStatus;

/// The side of ratio × v when v is at `side`.
BasisStatus scaled(BasisStatus side, double ratio) {
  if (ratio > 0 || side == basic || side == at_zero) return side;
  return side == at_lower ? at_upper : at_lower;
}

BasisStatus side_for(double dual) {
  return dual < 0 ? at_upper : at_lower;
}

bool is_among(BasisStatus side, Ends ends) {
  return (side == at_lower && ends.lower) || (side == at_upper && ends.upper);
}

struct Place {
  double value;
  BasisStatus status;
};

Place at_side(Interval bounds, BasisStatus side) {
  return {side == at_lower ? bounds.lower : bounds.upper, side};
}

Place at_rest(Interval bounds) {
  if (bounds.is_free()) return {0, at_zero};
  return at_side(bounds, bounds.rest() == bounds.lower ? at_lower : at_upper);
}

class StepPostsolver {
 public:
  StepPostsolver(const PostsolveStack& stack, Goal goal, Answer& answer)
      : reader_(stack),
        goal_(goal),
        dust_(goal == Goal::primal_ray || goal == Goal::dual_ray ? kCancellation
                                                                 : kValueCancellation),
        x_(answer.x),
        y_(answer.y),
        cols_(answer.basis.cols),
        rows_(answer.basis.rows),
        reduced_cost_(x_.size(), 0.0) {}

  bool run() {
    while (!reader_.done()) {
      dispatch<FixColumn, PriceColumn, BoundFromRow, Substitute, MakeEquality, ForceRow,
               AbsorbSlack, YieldRow, MergeRows, MergeColumns, AddEquality>(reader_.kind());
    }
    return keeps_basis_;
  }

 private:
  template <class... Steps>
  void dispatch(StepKind kind) {
    (void)((kind == Steps::kKind && (postsolve(reader_.step<Steps>()), true)) || ...);
  }

  [[nodiscard]] double cost(double value) const {
    return goal_ == Goal::optimum || goal_ == Goal::interior ? value : 0;
  }
  [[nodiscard]] double bound(double value) const {
    return goal_ == Goal::primal_ray && is_finite(value) ? 0 : value;
  }
  [[nodiscard]] Interval bounds(Interval ends) const {
    return {bound(ends.lower), bound(ends.upper)};
  }
  [[nodiscard]] BasisStatus side(BasisStatus status, double dual) const {
    if (goal_ != Goal::dual_ray && goal_ != Goal::interior) return status;
    return dual == 0 ? basic : side_for(dual);
  }

  /// An interior point is on no bound, whatever the signs of its duals.
  [[nodiscard]] BasisStatus held(BasisStatus status) const {
    return goal_ == Goal::interior ? basic : status;
  }

  /// start - Σ value × by[index] over the next terms of the postsolve stack.
  double remainder(double start, Index terms, const std::vector<double>& by) {
    long double total = start;
    double magnitude = std::abs(start);
    for (const StackTerm& term : reader_.terms(terms)) {
      total -= static_cast<long double>(term.value) * by[term.index];
      magnitude += std::abs(term.value * by[term.index]);
    }
    const auto result = static_cast<double>(total);
    return std::abs(result) <= dust_ * magnitude ? 0 : result;
  }

  void put(Index col, Place place) {
    x_[col] = place.value;
    cols_[col] = place.status;
  }

  /// Splits total = u + ratio × v so that no more of u and v are basic than of the total.
  [[nodiscard]] std::pair<Place, Place> split(Place total, Interval u_bounds, double ratio,
                                              Interval v_bounds) const {
    if (total.status == at_zero) return {at_rest(u_bounds), at_rest(v_bounds)};
    if (total.status != basic) {
      return {at_side(u_bounds, total.status), at_side(v_bounds, scaled(total.status, ratio))};
    }
    const Place v = at_rest(v_bounds);
    const double wanted = clean_sum(total.value, -ratio * v.value, dust_);
    if (wanted >= u_bounds.lower && wanted <= u_bounds.upper) return {{wanted, basic}, v};
    const Place u = at_side(u_bounds, wanted < u_bounds.lower ? at_lower : at_upper);
    return {u, {clean_sum(total.value, -u.value, dust_) / ratio, basic}};
  }

  void postsolve(const PriceColumn& step) {
    reduced_cost_[step.col] = remainder(cost(step.cost), step.terms, y_);
  }

  void postsolve(const FixColumn& step) {
    const double dual = reduced_cost_[step.col] = remainder(cost(step.cost), step.terms, y_);
    put(step.col, {bound(step.value), step.status == basic ? side_for(dual) : step.status});
  }

  void postsolve(const BoundFromRow& step) {
    double& dual = reduced_cost_[step.col];
    const BasisStatus at = side(cols_[step.col], dual);
    if (!is_among(at, step.tightened)) return;
    y_[step.row] = dual / step.coefficient;
    rows_[step.row] = scaled(at, step.coefficient);
    cols_[step.col] = basic;
    dual = 0;
  }

  /// The row gets the smallest dual that gives each column's reduced cost the right sign.
  void postsolve(const ForceRow& step) {
    const auto terms = reader_.terms(step.terms);
    double dual = 0;
    Index entering = -1;
    for (const StackTerm& term : terms) {
      const double needed = reduced_cost_[term.index] / term.value;
      if (step.direction * needed <= step.direction * dual) continue;
      dual = needed;
      entering = term.index;
    }
    if (entering < 0) return;
    for (const StackTerm& term : terms) {
      reduced_cost_[term.index] = clean_sum(reduced_cost_[term.index], -term.value * dual, dust_);
    }
    reduced_cost_[entering] = 0;
    cols_[entering] = basic;
    y_[step.row] = dual;
    rows_[step.row] = side_for(dual);
  }

  void postsolve(const MakeEquality& step) {
    if (rows_[step.row] == basic) return;
    rows_[step.row] = step.side == basic ? side_for(y_[step.row]) : step.side;
  }

  /// The row stood for side - pivot × column, so the column inherits its status and its dual.
  void postsolve(const Substitute& step) {
    const double shift = remainder(cost(step.cost), step.col_terms, y_) / step.pivot;
    const double value = remainder(bound(step.side), step.row_terms, x_) / step.pivot;
    const BasisStatus status = scaled(held(rows_[step.row]), -step.pivot);
    const bool at_bound = status == at_lower || status == at_upper;
    put(step.col, at_bound ? at_side(bounds(step.bounds), status) : Place{value, status});
    reduced_cost_[step.col] = -step.pivot * y_[step.row];
    y_[step.row] = clean_sum(y_[step.row], shift, dust_);
    rows_[step.row] = side_for(y_[step.row]);
  }

  /// The rest of the row is its whole activity - coefficient × column.
  void postsolve(const AbsorbSlack& step) {
    const Place rest{-remainder(0, step.terms, x_), held(rows_[step.row])};
    const auto [row, col] = split(rest, bounds(step.sides), -step.coefficient, bounds(step.bounds));
    rows_[step.row] = row.status;
    put(step.col, col);
    reduced_cost_[step.col] = -step.coefficient * y_[step.row];
  }

  /// The steps of one column are adjacent, and the last row to move it is the one that is tight.
  void postsolve(const YieldRow& step) {
    const Interval sides = bounds(step.sides);
    const BasisStatus status = is_finite(sides.lower) ? at_lower : at_upper;
    const double room = sides.is_free() ? 0 : at_side(sides, status).value;
    const double needed = remainder(room, step.terms, x_);
    const double present = step.coefficient * x_[step.col];
    if (sides.is_free() || (status == at_lower ? present >= needed : present <= needed)) return;
    if (cols_[step.col] == basic) rows_[tight_row_] = basic;
    put(step.col, {needed / step.coefficient, basic});
    rows_[step.row] = status;
    tight_row_ = step.row;
  }

  void postsolve(const MergeRows& step) {
    const BasisStatus at = side(rows_[step.kept], y_[step.kept]);
    if (!is_among(at, step.tightened)) return;
    y_[step.dropped] = y_[step.kept] / step.ratio;
    rows_[step.dropped] = scaled(at, step.ratio);
    y_[step.kept] = 0;
    rows_[step.kept] = basic;
  }

  void postsolve(const MergeColumns& step) {
    const auto [kept, dropped] =
        split({x_[step.kept], held(cols_[step.kept])}, bounds(step.kept_bounds), step.ratio,
              bounds(step.dropped_bounds));
    put(step.kept, kept);
    put(step.dropped, dropped);
    reduced_cost_[step.dropped] = step.ratio * reduced_cost_[step.kept];
  }

  void postsolve(const AddEquality& step) {
    y_[step.row] = clean_sum(y_[step.row], step.multiple * y_[step.target], dust_);
    if (rows_[step.row] != basic) {
      rows_[step.row] = side_for(y_[step.row]);
    } else if (rows_[step.target] != basic) {
      keeps_basis_ = false;
    }
  }

  PostsolveStack::Reader reader_;
  Goal goal_;
  double dust_;
  std::vector<double>& x_;
  std::vector<double>& y_;
  std::vector<BasisStatus>& cols_;
  std::vector<BasisStatus>& rows_;
  std::vector<double> reduced_cost_;
  Index tight_row_ = 0;
  bool keeps_basis_ = true;
};

}  // namespace

void postsolve(const PostsolveStack& stack, Goal goal, Answer& answer) {
  answer.is_basis_kept = StepPostsolver(stack, goal, answer).run();
}

}  // namespace infimum::lp::presolve
