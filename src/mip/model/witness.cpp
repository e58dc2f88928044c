#include "mip/model/witness.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "lp/driver/driver.hpp"
#include "lp/model/working_form.hpp"

namespace infimum::mip {
namespace {

/// The witness itself meets the rows only to a tolerance, which a cut may magnify.
constexpr double kWitnessError = 1e-5;

}  // namespace

Witness::Witness(const Model& model, const Frame& frame, const Solution& known,
                 const Monitor& monitor) {
  LinearProgram fixed = model.lp;
  for (Index j = 0; j < model.cols(); ++j) {
    if (model.is_integer[j] == 0) continue;
    const double value = std::rint(known.x[frame.origin[j]]);
    if (value < fixed.col_lower[j] || value > fixed.col_upper[j]) return;
    fixed.col_lower[j] = fixed.col_upper[j] = value;
  }
  clear_slacks(model.disjunctions, known.x, fixed.col_upper);
  Monitor own = monitor.branch();
  LpResult result = lp::drive(fixed, nullptr, {}, own).result;
  if (result.status != Status::optimal) return;
  x_ = std::move(result.x);
  objective_ = result.objective;
}

void Witness::require(bool holds, double cutoff, std::string_view source) const {
  if (holds || objective_ + kTolerance * (1 + std::abs(objective_)) > cutoff) return;
  throw std::logic_error(fmt::format("{} has cut off the known solution", source));
}

bool Witness::is_within(std::span<const double> bounds) const {
  for (Index side = 0; side < std::ssize(bounds); ++side) {
    if (!Literal{side, bounds[side]}.holds_at(x_)) return false;
  }
  return true;
}

void Witness::check_cut(const Inequality& cut, double cutoff, std::string_view source) const {
  if (!is_active()) return;
  require(cut.activity(x_) <= cut.rhs + kWitnessError * (1 + std::abs(cut.rhs)), cutoff, source);
}

void Witness::check_clause(std::span<const Literal> clause, double cutoff,
                           std::string_view source) const {
  if (!is_active()) return;
  const auto holds = [this](Literal literal) { return literal.holds_at(x_); };
  require(std::ranges::any_of(clause, holds), cutoff, source);
}

void Witness::check_region(std::span<const double> bounds, double bound,
                           std::string_view source) const {
  if (is_active()) require(!is_within(bounds), bound, source);
}

void Witness::check_deduction(std::span<const double> bounds, Literal literal, double cutoff,
                              std::string_view source) const {
  if (is_active()) require(literal.holds_at(x_) || !is_within(bounds), cutoff, source);
}

}  // namespace infimum::mip
