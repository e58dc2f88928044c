#include "lp/persistent/scaled_simplex.hpp"

#include <utility>

#include "lp/driver/engines.hpp"
#include "lp/model/renumbering.hpp"
#include "lp/model/start_basis.hpp"
#include "lp/model/working_form.hpp"
#include "lp/simplex/crash.hpp"

namespace infimum::lp {
namespace {

/// The costs' scale is looked at again once this share of their number has been edited.
constexpr double kEditedShare = 0.125;

}  // namespace

void CarriedState::renumber(const std::vector<Index>& rows, const std::vector<Index>& cols) {
  keep_numbered(rows, basis.rows, factors.row, row_weights);
  keep_numbered(cols, basis.cols, factors.col, col_weights);
}

ScaledSimplex::ScaledSimplex(const LinearProgram& lp, CarriedState carried, Monitor& monitor)
    : monitor_(monitor),
      cols_(lp.cols()),
      far_(lp),
      engine_(make_engine(lp, std::move(carried))),
      is_hidden_(lp.cols() + lp.rows()),
      nonzero_costs_(lp.cols() - static_cast<Index>(std::ranges::count(lp.cost, 0.0))) {
  for (Index v = 0; v < lp.cols() + lp.rows(); ++v) update_bounds(lp, v);
}

Reoptimizer ScaledSimplex::make_engine(const LinearProgram& lp, CarriedState carried) {
  LinearProgram model = working_form(lp);
  FarBounds(lp).remove_from(model);
  // Crossed bounds come back as edits.
  const auto higher = [](double a, double b) { return std::max(a, b); };
  std::ranges::transform(model.col_lower, model.col_upper, model.col_upper.begin(), higher);
  std::ranges::transform(model.row_lower, model.row_upper, model.row_upper.begin(), higher);

  std::vector<double> weights;
  if (std::optional<Scaling> kept = Scaling::extended(model, std::move(carried.factors))) {
    scaling_ = std::move(*kept);
    weights = std::move(carried.col_weights);
    weights.resize(lp.cols());
    weights.insert(weights.end(), carried.row_weights.begin(), carried.row_weights.end());
  } else {
    scaling_ = Scaling(model);
  }
  weights.resize(lp.cols() + lp.rows());
  objective_unit_ = sense_sign(lp) * scaling_.objective_factor();
  for (Index v = 0; v < lp.cols() + lp.rows(); ++v) tolerance_.units.push_back(std::abs(unit(v)));
  set_tolerance(LpOptions{}.tolerance);
  const Basis basis =
      carried.basis.empty() ? crash_basis(model) : fit_basis(model, std::move(carried.basis));
  return {std::move(model), basis, weights, tolerance_, monitor_};
}

CarriedState ScaledSimplex::carried() const {
  const SimplexState& s = engine_.last_state();
  CarriedState result{s.statuses(), scaling_.factors(), std::vector(s.cols, 0.0),
                      std::vector(s.rows, 0.0)};
  for (Index p = 0; p < s.rows; ++p) {
    const Index v = s.basis[p];
    (v < cols_ ? result.col_weights[v] : result.row_weights[v - cols_]) = s.basic[p].weight;
  }
  // The factor of an empty row or column says nothing about entries that it may get.
  const SparseMatrix& a = s.lp.matrix;
  std::ranges::fill(result.factors.row, 0.0);
  for (const Index i : a.index) result.factors.row[i] = scaling_.factors().row[i];
  for (Index j = 0; j < a.cols; ++j) {
    if (a.start[j] == a.start[j + 1]) result.factors.col[j] = 0;
  }
  return result;
}

/// Costs that are all tiny have been scaled up, and the tolerance is then relative to them.
void ScaledSimplex::set_tolerance(double tolerance) {
  tolerance_.primal = tolerance;
  tolerance_.objective = tolerance / std::max(std::abs(objective_unit_), 1.0);
}

bool ScaledSimplex::suits_costs() {
  if (static_cast<double>(cost_edits_) <= kEditedShare * nonzero_costs_) return true;
  cost_edits_ = 0;
  nonzero_costs_ = cols_ - static_cast<Index>(std::ranges::count(engine_.model().cost, 0.0));
  return Scaling::has_balanced_costs(engine_.model());
}

double ScaledSimplex::unit(Index variable) const {
  const Scaling::Factors& factors = scaling_.factors();
  return variable < cols_ ? factors.col[variable] : -1 / factors.row[variable - cols_];
}

void ScaledSimplex::update_cost(const LinearProgram& lp, Index col) {
  ++cost_edits_;
  engine_.set_cost(col, lp.cost[col] * unit(col) / objective_unit_);
}

void ScaledSimplex::set_bounds(const LinearProgram& lp, Index variable, bool may_hide) {
  const auto [lower, upper] = bounds_of(lp, variable);
  const bool hides = may_hide && lower <= upper;
  const auto working = [&](double outwards) {
    if (outwards >= kInfiniteBound) return kInfinity;
    if (!hides || !far_.is_far(variable, outwards)) return outwards / std::abs(unit(variable));
    if (!is_hidden_[variable]) hidden_.push_back(variable);
    is_hidden_[variable] = true;
    return kInfinity;
  };
  engine_.set_bounds(variable, -working(-lower), working(upper));
}

bool ScaledSimplex::reveal_bounds(const LinearProgram& lp, Status status, bool reveals_all) {
  if (hidden_.empty() || (status != Status::optimal && status != Status::unbounded)) return false;
  std::vector<double> moves;
  if (status == Status::unbounded)
    moves = with_activities(engine_.model(), engine_.solution(status).primal_ray);
  const auto matters = [&](Index v) {
    const auto [lower, upper] = bounds_of(lp, v);
    const double value = engine_.last_state().value(v) * unit(v);
    const double move = moves.empty() ? 0 : moves[v];
    return (far_.is_far(v, -lower) && is_met(lower, value, move)) ||
           (far_.is_far(v, upper) && is_met(upper, value, move));
  };
  if (std::ranges::none_of(hidden_, matters)) return false;
  std::erase_if(hidden_, [&](Index v) {
    if (!reveals_all && !matters(v)) return false;
    set_bounds(lp, v, false);
    is_hidden_[v] = false;
    return true;
  });
  return true;
}

Status ScaledSimplex::run(const LinearProgram& lp, const LpOptions& options, bool refines,
                          std::optional<double> cutoff) {
  set_tolerance(options.tolerance);
  EngineSettings settings = first_settings(options);
  settings.reoptimization = &tolerance_;
  settings.trusts_updates = trusts_updates_;
  if (cutoff) settings.cutoff = (*cutoff - lp.offset) / objective_unit_;
  monitor_.set_objective_factor(objective_unit_);
  engine_.set_offset(lp.offset / objective_unit_);
  for (int round = 1;; ++round) {
    const Status status = engine_.run(settings, refines);
    if (!reveal_bounds(lp, status, round >= kMostFarRounds)) return status;
  }
}

LpSolution ScaledSimplex::solution(Status status) {
  LpSolution solution = engine_.solution(status);
  scaling_.undo(solution);
  return solution;
}

double ScaledSimplex::value(Index variable) {
  return engine_.current_state().value(variable) * unit(variable) + 0.0;  // + 0.0 turns -0 into 0.
}

double ScaledSimplex::reduced_cost(Index variable) {
  const SimplexState& s = engine_.current_state();
  if (s.is_basic[variable]) return 0;
  return (s.cost[variable] - s.dot_column(variable, s.y)) * objective_unit_ / unit(variable) + 0.0;
}

std::vector<double> ScaledSimplex::values() {
  const SimplexState& s = engine_.current_state();
  std::vector<double> x(cols_);
  for (Index j = 0; j < cols_; ++j) x[j] = s.value(j) * unit(j);
  return x;
}

std::vector<double> ScaledSimplex::duals() {
  std::vector<double> y = engine_.current_state().y;
  for (std::size_t i = 0; i < y.size(); ++i) y[i] *= objective_unit_ * scaling_.factors().row[i];
  return y;
}

std::vector<double> ScaledSimplex::reduced_costs() {
  const SimplexState& s = engine_.current_state();
  std::vector<double> reduced(cols_);
  for (Index j = 0; j < cols_; ++j)
    reduced[j] = s.move[j] == Move::none ? 0 : s.reduced[j] * objective_unit_ / unit(j);
  return reduced;
}

linalg::SparseRow ScaledSimplex::inverse_row(Index variable) {
  SimplexState& s = engine_.current_state();
  rho_.assign_unit(s.position_of[variable]);
  s.lu.btran(rho_, rho_, rho_history_);
  linalg::SparseRow row;
  for (Index k = 0; k < rho_.count; ++k)
    row.add(rho_.index[k], rho_.value[k] * scaling_.factors().row[rho_.index[k]] * unit(variable));
  return row;
}

std::optional<std::vector<TableauEntry>> ScaledSimplex::tableau_row(Index variable) {
  SimplexState& s = engine_.current_state();
  if (!s.is_basic[variable]) return std::nullopt;
  std::vector<double> unit_row(s.rows);
  unit_row[s.position_of[variable]] = 1;
  std::vector<double> rho(s.rows);
  s.add_btran(unit_row, rho);
  std::vector<TableauEntry> entries;
  for (Index v = 0; v < s.variables(); ++v) {
    const double entry = s.is_basic[v] ? 0 : s.dot_column(v, rho);
    if (linalg::is_significant(entry)) entries.push_back({v, entry * unit(variable) / unit(v)});
  }
  return entries;
}

}  // namespace infimum::lp
