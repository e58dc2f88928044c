#include "lp/fpga/fpga_engine.hpp"

#include "lp/fpga/fpga_form.hpp"
#include "lp/model/start_basis.hpp"
#include "lp/simplex/simplex.hpp"

namespace infimum::lp {
namespace {

using device::Outcome;

/// Errors grow with every pivot, so a tableau is renewed after this many, or one for each row.
constexpr std::int64_t kLeastPivotsPerLoad = 300;
/// Runs that end without settling the model, and pivots for each row and column, before the chip
/// is given up.
constexpr int kMostFailures = 12;
constexpr std::int64_t kMostPivotsPerLine = 20;
constexpr device::Word kStallLimit = 100;

/// Tolerances, as multiples of the format's resolution. A float keeps small numbers well, so once
/// the chip has claimed an answer, the few pivots that are left may be as strict as the host.
device::Settings tolerances_for(const device::NumberFormat& format, bool is_near_the_end) {
  const double unit = format.resolution();
  const double noise = format.is_float && is_near_the_end ? unit / 16 : 8 * unit;
  return {.cost_limit = format.encode(-4 * noise),
          .pivot_tolerance = format.encode(std::sqrt(unit) / 2),
          .rhs_tolerance = format.encode(noise),
          .feasibility_tolerance = format.encode(8 * noise),
          .stall_limit = kStallLimit};
}

/// Moves `basis` along, and returns how the last run ended. Throws Halt.
Outcome pivot_on_fpga(SimplexState& state, device::Accelerator& chip, Basis& basis) {
  const device::NumberFormat& format = chip.shape().format;
  Outcome outcome = Outcome::idle;
  const std::int64_t most_pivots = chip.usage().steps + kMostPivotsPerLine * state.variables();
  for (int failures = 0; failures < kMostFailures && chip.usage().steps <= most_pivots;) {
    state.load_basis(basis);
    state.compute_primal();
    state.compute_dual();
    if (outcome == Outcome::optimal && state.primal_infeasibility().count == 0 &&
        state.dual_infeasibility().count == 0) {
      break;
    }
    const FpgaForm form(state);
    if (form.cols() == 0 || state.monitor.stop_before_step()) break;
    static_cast<void>(
        device::TableauLayout(form.rows(), form.cols(), chip.shape()));  // Is there room?

    const device::TableauImage image = form.image(state, format);
    device::Settings settings = tolerances_for(format, outcome == Outcome::optimal);
    settings.step_limit = static_cast<device::Word>(std::min(
        std::max<std::int64_t>(kLeastPivotsPerLoad, state.rows), state.monitor.iterations_left()));
    device::load_tableau(chip, image, settings);
    const device::RunState run =
        chip.run(image.objective.empty() ? device::Task::simplex : device::Task::phase_one);
    basis = fit_basis(state.lp,
                      form.basis_for(chip.read(device::Target::column_labels, 0, form.cols())));
    const bool is_confirmed =
        run.steps == 0 && (run.outcome != Outcome::optimal || outcome == Outcome::optimal);
    outcome = run.outcome;
    if (is_confirmed) break;
    if (outcome != Outcome::limit) ++failures;
  }
  return outcome;
}

}  // namespace

LpSolution solve_on_fpga(const LinearProgram& lp, const EngineSettings& settings, Monitor& monitor,
                         device::Accelerator& chip) {
  Basis basis = settings.start != nullptr ? *settings.start : fit_basis(lp, {});
  EngineSettings repair = settings;
  repair.start = &basis;
  repair.variant = SimplexVariant::automatic;
  try {
    SimplexState state(lp, settings, monitor);
    if (pivot_on_fpga(state, chip, basis) == Outcome::infeasible)
      repair.variant = SimplexVariant::primal;
  } catch (const Halt&) {
    // The sparse simplex meets the same limit, and reports the last basis.
  }
  return solve_simplex(lp, repair, monitor);
}

}  // namespace infimum::lp
