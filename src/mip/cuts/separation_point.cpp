#include "mip/cuts/separation_point.hpp"

#include <algorithm>

namespace infimum::mip {
namespace {

/// A steeper bound would spoil the cuts that use it.
constexpr double kSteepestBound = 1e7;

}  // namespace

std::vector<VariableBound> find_variable_bounds(const Domain& domain,
                                                std::span<const Implication> implications) {
  const Model& model = domain.model();
  std::vector<VariableBound> found;
  for (Index i = 0; i < model.rows(); ++i) {
    if (model.by_row.length(i) != 2) continue;
    for (const double sign : {1.0, -1.0}) {
      const Inequality row = model.inequality(i, sign);
      for (const int k : {0, 1}) {
        const Index col = row.index[1 - k];
        if (row.rhs == kInfinity || model.is_integral[row.index[k]] != 0 ||
            model.is_integral[col] == 0)
          continue;
        const double weight = std::abs(row.value[k]);
        found.push_back({side_of(row.index[k], row.value[k] > 0), col, row.value[1 - k] / weight,
                         -row.rhs / weight});
      }
    }
  }
  for (const auto& [decision, consequence] : implications) {
    const double base = domain.bound(consequence.side);
    const double rise = consequence.value - base;
    if (rise <= kTolerance || base == -kInfinity || domain.is_fixed(decision.col())) continue;
    found.push_back({consequence.side, decision.col(), rise * sign_of(decision.side),
                     base - rise * (decision.value - 1)});
  }
  std::erase_if(found, [](const VariableBound& b) { return std::abs(b.slope) > kSteepestBound; });
  return found;
}

SeparationPoint::SeparationPoint(const Domain& domain, const LinearProgram& relaxation,
                                 std::vector<double> x,
                                 std::span<const VariableBound> variable_bounds)
    : model(domain.model()),
      lp(relaxation),
      by_row(transpose(lp.matrix)),
      values(std::move(x)),
      bounds(domain.global_bounds()),
      is_integral(model.is_integral) {
  for (Index i = 0; i < lp.rows(); ++i) {
    double activity = 0;
    double least = 0;
    double most = 0;
    bool is_whole_row = true;
    for_each_entry(by_row, i, [&](Index j, double value) {
      activity += value * values[j];
      least += std::abs(value) * bounds[side_of(j, value < 0)];
      most -= std::abs(value) * bounds[side_of(j, value > 0)];
      is_whole_row = is_whole_row && is_integral[j] != 0 && is_whole(value, 0);
    });
    values.push_back(activity);
    is_integral.push_back(is_whole_row ? 1 : 0);
    for (const double bound : {std::max(lp.row_lower[i], least), -std::min(lp.row_upper[i], most)})
      bounds.push_back(is_whole_row ? std::ceil(bound - kTolerance) : bound);
  }
  best.resize(bounds.size());
  for (const VariableBound& bound : variable_bounds) {
    const double level = bound.at(values);
    if (is_integral[col_of(bound.side)] != 0 || level < bounds[bound.side] - kTolerance) continue;
    const VariableBound*& held = best[bound.side];
    // Among equals, a fractional integer is the one that a cut can round.
    const auto merit = [&](const VariableBound& b) {
      return b.at(values) + kTolerance * distance_to_whole(values[b.col]);
    };
    if (held == nullptr || merit(bound) > merit(*held)) held = &bound;
  }
}

double SeparationPoint::slack(Index side) const {
  return best[side] == nullptr ? plain_slack(side)
                               : value_of(side, values) - best[side]->at(values);
}

}  // namespace infimum::mip
