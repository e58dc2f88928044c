#include "sdp/solver/termination.hpp"

#include "base/option_ranges.hpp"
#include "sdp/magnitudes.hpp"

namespace infimum {

void validate(const SdpOptions& options) {
  require_options_in_range(options);
  SdpOptions::describe(options, [&]<class Value>(const OptionInfo& info, const Value& value) {
    if constexpr (std::is_same_v<Value, std::string>) {
      const bigfloat::Real number = sdp::parse_option(info, value, options.working_precision());
      const bool is_reduction = &value == &options.step_reduction;
      const bool is_open = is_reduction || &value == &options.initial_primal_scale ||
                           &value == &options.initial_dual_scale;
      if (is_open ? number > info.lowest && number < info.highest
                  : number >= info.lowest && number <= info.highest) {
        return;
      }
      throw InputError(fmt::format("option {} is {:.40}, but must lie {}between {} and {}",
                                   info.name, value, is_open ? "strictly " : "", info.lowest,
                                   info.highest));
    }
  });
}

namespace sdp {

TerminationCriteria::TerminationCriteria(const SdpOptions& options, int precision)
    : options_(options),
      gap_(Real::parse(options.gap_threshold, precision)),
      primal_error_(Real::parse(options.primal_error_threshold, precision)),
      dual_error_(Real::parse(options.dual_error_threshold, precision)),
      feasible_centering_(Real::parse(options.feasible_centering, precision)),
      infeasible_centering_(Real::parse(options.infeasible_centering, precision)),
      step_reduction_(Real::parse(options.step_reduction, precision)),
      max_complementarity_(Real::parse(options.max_complementarity, precision)),
      least_steps_{Real::parse(options.min_primal_step, precision),
                   Real::parse(options.min_dual_step, precision)} {}

bool TerminationCriteria::is_feasible(const Metrics& figures) const {
  return figures.primal_error() < primal_error_ && figures.dual_error < dual_error_;
}

bool TerminationCriteria::confirms(const Termination& ending, const Metrics& figures) const {
  return (!ending.claims_primal || figures.primal_error() < primal_error_) &&
         (!ending.claims_dual || figures.dual_error < dual_error_) &&
         (ending.status != Status::optimal || figures.gap < gap_);
}

std::optional<Termination> TerminationCriteria::ending(const Metrics& figures, const Steps& last,
                                                       std::int64_t steps_done,
                                                       double seconds) const {
  const bool has_stepped = steps_done > 0 && last.primal > 0.0;
  const std::pair<bool, Termination> in_order[] = {
      {true, {Status::optimal, "found primal-dual optimal solution", true, true}},
      {options_.find_dual_feasible,
       {Status::feasible, "found dual feasible solution", false, true}},
      {options_.find_primal_feasible, {Status::feasible, "found primal feasible solution", true}},
      {options_.detect_dual_jump && last.dual == 1.0,
       {Status::feasible, "dual feasible jump detected"}},
      {options_.detect_primal_jump && last.primal == 1.0,
       {Status::feasible, "primal feasible jump detected"}},
      {steps_done >= options_.max_iterations, {Status::iteration_limit, "maxIterations exceeded"}},
      {seconds >= options_.time_limit, kOutOfTime},
      {has_stepped && last.primal < least_steps_.primal,
       {Status::numerical_trouble, "primal step too small"}},
      {has_stepped && last.dual < least_steps_.dual,
       {Status::numerical_trouble, "dual step too small"}}};
  for (const auto& [applies, candidate] : in_order) {
    if (applies && confirms(candidate, figures)) return candidate;
  }
  return std::nullopt;
}

Real TerminationCriteria::predictor_centering(bool is_feasible) const {
  return is_feasible ? Real() : infeasible_centering_;
}

Real TerminationCriteria::corrector_centering(bool is_feasible, const Real& shrinkage) const {
  const Real wanted = shrinkage < 1.0 ? shrinkage * shrinkage : shrinkage;
  if (!is_feasible) return std::max(infeasible_centering_, wanted);
  return std::min(Real(1, wanted.precision()), std::max(feasible_centering_, wanted));
}

Steps TerminationCriteria::steps(bool is_feasible, const Steps& eigenvalues) const {
  const auto length = [this](const Real& eigenvalue) {
    return harmless_eigenvalue() / std::min(eigenvalue, harmless_eigenvalue());
  };
  Steps lengths{length(eigenvalues.primal), length(eigenvalues.dual)};
  if (is_feasible) lengths.primal = lengths.dual = Real(std::min(lengths.primal, lengths.dual));
  return lengths;
}

}  // namespace sdp
}  // namespace infimum
