#include "mip/driver/reformulation.hpp"

#include <algorithm>

#include "infimum/lp_builder.hpp"
#include "lp/model/conditions.hpp"
#include "mip/domain/domain.hpp"

namespace infimum::mip {
namespace {

/// A larger M, over the row's largest entry, would let the row leak at every node.
constexpr double kLargestBigM = 1e7;

class Reformulator {
 public:
  explicit Reformulator(const LinearProgram& lp)
      : model_(integer_working_form(lp)), builder_(model_.lp) {
    const PropagationRows rows(model_);
    Domain domain(rows);
    domain.propagate();
    bounds_ = domain.bounds();
  }

  void add(const Semicontinuous& semi) {
    const Index on = add_binary();
    require_if(at_most(on, 0), {{semi.col}, {1}}, 0, 0);
    require_if(at_least(on, 1), {{semi.col}, {1}}, semi.lower, semi.upper);
  }

  /// A binary chooses each column of a set of type 1, and each pair of neighbours in one of type 2.
  void add(const OrderedSet& set) {
    if (std::ssize(set.cols) <= set.type) return;
    std::vector<Term> choices;
    while (choices.size() + set.type <= set.cols.size()) choices.push_back({add_binary(), 1});
    builder_.add_row(set.type == 1 ? -kInfinity : 1, choices, 1);
    for (std::size_t k = 0; k < set.cols.size(); ++k) {
      Index on = choices[std::min(k, choices.size() - 1)].col;
      if (set.type == 2 && k > 0 && k < choices.size()) {
        on = add_binary();
        builder_.add_row(0, {choices[k - 1], choices[k], {on, -1}}, 0);
      }
      require_if(at_most(on, 0), {{set.cols[k]}, {1}}, 0, 0);
    }
  }

  void add(const Indicator& indicator) {
    require_if(indicator.value ? at_least(indicator.col, 1) : at_most(indicator.col, 0),
               model_.inequality(indicator.row, 1), indicator.lower, indicator.upper);
  }

  Reformulation finish() && {
    return {integer_working_form(builder_.program()), std::move(disjunctions_)};
  }

 private:
  Index add_binary() {
    const Index col = builder_.add_column(0, 0, 1);
    builder_.set_integer(col);
    return col;
  }

  void require_if(Literal condition, const linalg::SparseRow& row, double lower, double upper) {
    for (const double sign : {1.0, -1.0}) {
      const double side = sign > 0 ? upper : -lower;
      if (side >= kInfiniteBound) continue;
      std::vector<Term> terms;
      double excess = -side;
      double largest = 0;
      for (Index k = 0; k < row.size(); ++k) {
        terms.push_back({row.index[k], sign * row.value[k]});
        excess -= std::abs(row.value[k]) * bounds_[side_of(row.index[k], sign * row.value[k] > 0)];
        largest = std::max(largest, std::abs(row.value[k]));
      }
      if (excess <= 0) continue;
      if (excess <= kLargestBigM * std::max(largest, 1.0)) {
        // The condition's side is at its value, or 1 below. A whole M adds no rounding.
        const double big = excess < 1 ? excess : std::ceil(excess);
        terms.push_back({condition.col(), big * sign_of(condition.side)});
        builder_.add_row(-kInfinity, terms, side + big * condition.value);
      } else {
        terms.push_back({builder_.add_column(0), -1});
        builder_.add_row(-kInfinity, terms, side);
        disjunctions_.push_back({condition, terms.back().col});
      }
    }
  }

  Model model_;
  LpBuilder builder_;
  std::vector<double> bounds_;  ///< By side, with what the rows imply.
  std::vector<Disjunction> disjunctions_;
};

}  // namespace

Reformulation reformulate(const LinearProgram& lp) {
  if (!lp::has_conditions(lp)) return {integer_working_form(lp), {}};
  Reformulator reformulator(lp);
  for (const Semicontinuous& semi : lp.semicontinuous) reformulator.add(semi);
  for (const OrderedSet& set : lp.ordered_sets) reformulator.add(set);
  for (const Indicator& indicator : lp.indicators) reformulator.add(indicator);
  return std::move(reformulator).finish();
}

}  // namespace infimum::mip
