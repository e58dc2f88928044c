// The row of costs and the column of right-hand sides. The tableau's entries depend on the basis
// alone, so these are all that new costs and bounds change.
#include "lp/fpga/fpga_form.hpp"

namespace infimum::lp {
namespace {

using device::Kind;

/// In fixed point, costs and right-hand sides start at this share of the range, with room to grow.
constexpr double kStartingShare = 1.0 / 128;

double starting_scale(const device::NumberFormat& format, double largest) {
  return format.is_float || largest == 0 ? 1 : kStartingShare * format.largest() / largest;
}

/// The reduced cost along a distance, or else its value.
double measure(const SimplexState& state, Index v, double sign, bool is_cost) {
  if (is_cost) return sign * state.reduced[v];
  return sign * (state.value(v) - (sign > 0 ? state.lower[v] : state.upper[v]));
}

/// A free variable never has to leave the basis, nor a fixed one to enter it.
bool is_settled(const SimplexState& state, Index v, bool is_free) {
  return state.is_basic[v] ? is_free : state.range(v) == 0;
}

}  // namespace

device::TableauImage FpgaForm::changes(SimplexState& state, const device::TableauRun& last,
                                       const device::NumberFormat& format) {
  device::TableauImage image{.rows = {device::Words(cols_)},
                             .row_labels = last.row_labels,
                             .column_labels = last.column_labels};
  set_margins(state, format, image);
  if (image.row_labels == last.row_labels) image.row_labels.clear();
  if (image.column_labels == last.column_labels) image.column_labels.clear();
  return image;
}

void FpgaForm::set_margins(SimplexState& state, const device::NumberFormat& format,
                           device::TableauImage& image) {
  std::vector<double> costs(cols_);
  double largest = 0;
  for (std::size_t j = 0; j < cols_; ++j) {
    device::Word& label = image.column_labels[j];
    const Distance& own = distances_[id_in(label)];
    if (is_settled(state, own.variable, own.is_free))
      label = device::make_label(Kind::passive, id_in(label));
    if (device::kind_of(label) == Kind::passive) continue;
    costs[j] = own.unit * measure(state, own.variable, own.sign, !is_dual_);
    largest = std::max(largest, std::abs(costs[j]));
  }
  const double scale = starting_scale(format, largest);
  for (std::size_t j = 0; j < cols_; ++j) image.rows[0][j] = format.encode(scale * costs[j]);

  const std::vector<Weight> weights = set_rows(state, format, image);
  if (weights.empty()) return;
  for (const double cost : phase_one_costs(state, weights, image.column_labels))
    image.objective.push_back(format.encode(cost));
}

std::vector<FpgaForm::Weight> FpgaForm::set_rows(const SimplexState& state,
                                                 const device::NumberFormat& format,
                                                 device::TableauImage& image) {
  const double tolerance = is_dual_ ? state.dual_tolerance : state.primal_tolerance;
  std::vector<Weight> weights;
  std::vector<double> values(rows());
  std::vector<bool> negates(rows());
  double largest = 0;
  bool is_feasible = true;
  for (std::size_t i = 1; i < rows(); ++i) {
    device::Word& label = image.row_labels[i];
    Distance& own = distances_[id_in(label)];
    if (is_settled(state, own.variable, own.is_free))
      label = device::make_label(Kind::passive, id_in(label));
    if (device::kind_of(label) == Kind::passive) continue;
    const double value = measure(state, own.variable, own.sign, is_dual_);
    const bool was_negated = own.is_negated && device::kind_of(label) != Kind::plain;
    own.is_negated = value < -tolerance;
    negates[i] = own.is_negated != was_negated;
    const Kind kind = own.is_pinned ? Kind::pinned : own.is_negated ? Kind::mirrored : Kind::plain;
    label = device::make_label(kind, id_in(label));
    const double scale = own.unit > 0 ? 1 / own.unit : 1;
    if (own.is_negated || value > (own.is_pinned ? tolerance : 0))
      values[i] = scale * std::abs(value);
    if (own.unit > 0) largest = std::max(largest, values[i]);
    if (kind == Kind::plain) continue;
    weights.push_back({&own, own.is_negated ? -scale : scale});
    is_feasible = is_feasible && values[i] == 0;
  }
  const double scale = starting_scale(format, largest);
  const double least = format.is_float ? std::numeric_limits<float>::min() : format.resolution();
  for (std::size_t i = 0; i < rows(); ++i) {
    const double value = scale * values[i];
    image.rhs.push_back(format.encode(negates[i] ? -std::max(value, least) : value));
  }
  if (is_feasible) weights.clear();
  return weights;
}

std::vector<double> FpgaForm::phase_one_costs(SimplexState& state,
                                              const std::vector<Weight>& weights,
                                              const device::Words& column_labels) const {
  std::vector<double> by_variable(state.variables());
  for (const auto& [distance, value] : weights)
    by_variable[distance->variable] += value * distance->sign;
  if (is_dual_) {
    // The weights are a step of the nonbasic variables, and the rates are how far each one falls.
    linalg::PackedVector step;
    linalg::SolveHistory history;
    for (Index v = 0; v < state.variables(); ++v) {
      if (by_variable[v] != 0)
        state.append_column(v, std::exchange(by_variable[v], -by_variable[v]), step);
    }
    state.lu.ftran(step, step, history);
    for (Index k = 0; k < step.count; ++k) by_variable[state.basis[step.index[k]]] = step.value[k];
  } else {
    // The weights are costs, and the rates are their reduced costs.
    std::vector<double> by_position(state.rows);
    for (Index p = 0; p < state.rows; ++p) by_position[p] = by_variable[state.basis[p]];
    std::vector<double> y(state.rows);
    state.add_btran(by_position, y);
    for (Index v = 0; v < state.variables(); ++v) by_variable[v] -= state.dot_column(v, y);
  }
  std::vector<double> costs;
  for (const device::Word label : column_labels) {
    const Distance& own = distances_[id_in(label)];
    const bool is_passive = device::kind_of(label) == Kind::passive;
    costs.push_back(is_passive ? 0 : own.unit * own.sign * by_variable[own.variable]);
  }
  return costs;
}

}  // namespace infimum::lp
