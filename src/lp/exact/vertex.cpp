#include "lp/exact/vertex.hpp"

#include <utility>

namespace infimum::lp::exact {
namespace {

std::vector<Index> basic_variables(const std::vector<BasisStatus>& statuses) {
  std::vector<Index> basis;
  for (Index v = 0; v < std::ssize(statuses); ++v) {
    if (statuses[v] == BasisStatus::basic) basis.push_back(v);
  }
  return basis;
}

}  // namespace

std::vector<BasisStatus> by_variable(const Basis& basis) {
  std::vector<BasisStatus> statuses = basis.cols;
  statuses.insert(statuses.end(), basis.rows.begin(), basis.rows.end());
  return statuses;
}

Vertex::Vertex(const Program& program, std::vector<BasisStatus> statuses, Effort& effort)
    : program_(program),
      effort_(effort),
      statuses_(std::move(statuses)),
      solver_(program, basic_variables(statuses_), effort),
      violations_(program.variables()) {
  for (Index v = 0; v < program.variables(); ++v) statuses_[v] = resting_place(v, statuses_[v]);
  for (const Index v : solver_.basis()) statuses_[v] = BasisStatus::basic;
  find_point();
  for (const Index v : solver_.basis()) {
    if (program.lower[v] && point_.compare(v, *program.lower[v]) < 0) violations_[v] = -1;
    if (program.upper[v] && point_.compare(v, *program.upper[v]) > 0) violations_[v] = 1;
    is_feasible_ = is_feasible_ && violations_[v] == 0;
  }
}

/// The wish if that bound exists, and otherwise the place nearest to zero.
BasisStatus Vertex::resting_place(Index v, BasisStatus wish) const {
  const Bound& lower = program_.lower[v];
  const Bound& upper = program_.upper[v];
  if ((wish == BasisStatus::at_lower && lower) || (wish == BasisStatus::at_upper && upper)) {
    return wish;
  }
  if (lower && lower->sign() >= 0) return BasisStatus::at_lower;
  return upper && upper->sign() <= 0 ? BasisStatus::at_upper : BasisStatus::at_zero;
}

void Vertex::find_point() {
  const auto rest = [this](Index v) -> const Bound* {
    if (statuses_[v] == BasisStatus::at_lower) return &program_.lower[v];
    return statuses_[v] == BasisStatus::at_upper ? &program_.upper[v] : nullptr;
  };
  std::vector<Fraction> rhs(program_.rows);
  for (Index v = 0; v < program_.variables(); ++v) {
    if (const Bound* bound = rest(v)) program_.matrix.subtract_column(v, **bound, rhs, effort_);
  }
  point_ = solver_.ftran(std::move(rhs));
  for (Index v = 0; v < program_.variables(); ++v) {
    if (const Bound* bound = rest(v)) point_.entries[v].add_product(point_.shared, **bound);
  }
}

void Vertex::price(bool phase_one) {
  std::vector<Fraction> violation_costs;
  if (phase_one) {
    for (const int violation : violations_) violation_costs.emplace_back(Integer(violation));
  }
  const std::vector<Fraction>& cost = phase_one ? violation_costs : program_.cost;
  duals_ = solver_.btran(cost);
  reduced_ = {std::vector<Fraction>(program_.variables()), duals_.shared};
  for (Index v = 0; v < program_.variables(); ++v) {
    if (statuses_[v] == BasisStatus::basic) continue;
    Fraction& reduced = reduced_.entries[v];
    reduced.add_product(duals_.shared, cost[v]);
    program_.matrix.subtract_dot(v, duals_.entries, reduced, effort_);
    // A fixed variable takes the bound that suits its reduced cost.
    const Bound& lower = program_.lower[v];
    if (can_improve(v) && lower && program_.upper[v] && compare(*lower, *program_.upper[v]) == 0) {
      statuses_[v] = reduced.sign() > 0 ? BasisStatus::at_lower : BasisStatus::at_upper;
    }
  }
}

bool Vertex::can_improve(Index v) const {
  const int sign = reduced_.entries[v].sign();
  return sign != 0 && statuses_[v] != (sign > 0 ? BasisStatus::at_lower : BasisStatus::at_upper);
}

FractionVector Vertex::edge(Index entering) const {
  const Fraction step(Integer(-reduced_.entries[entering].sign()));
  std::vector<Fraction> rhs(program_.rows);
  program_.matrix.subtract_column(entering, step, rhs, effort_);
  FractionVector edge = solver_.ftran(std::move(rhs));
  edge.entries[entering].add_product(edge.shared, step);
  return edge;
}

}  // namespace infimum::lp::exact
