#include "lp/fpga/fpga_engine.hpp"

#include "lp/fpga/kept_device.hpp"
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
/// A tableau that has stayed on the chip gets this many runs to reach the optimum in one solve.
constexpr int kMostRestarts = 2;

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

/// Moves a basis along on the chip. Its functions throw Halt.
class ChipPivots {
 public:
  /// `resident` is null if no tableau is to stay on the chip.
  ChipPivots(SimplexState& state, device::Accelerator& chip, Basis& basis,
             std::optional<ResidentTableau>* resident)
      : state_(state), chip_(chip), basis_(basis), resident_(resident) {}

  /// Returns how the last run ended.
  Outcome run() {
    const std::int64_t most_pivots = chip_.usage().steps + kMostPivotsPerLine * state_.variables();
    int restarts_left = 0;
    if (resident_ != nullptr && *resident_ && (*resident_)->suits(state_, basis_)) {
      adopt((*resident_)->form, (*resident_)->run);
      restarts_left = kMostRestarts;
    }
    for (int failures = 0; failures < kMostFailures && chip_.usage().steps <= most_pivots;) {
      state_.load_basis(basis_);
      state_.compute_primal();
      state_.compute_dual();
      if (is_settled() || state_.monitor.stop_before_step()) break;
      if (restarts_left == kMostRestarts && wants_other_form(**resident_)) restarts_left = 0;
      std::optional<device::TableauRun> run = restarts_left-- > 0 ? restart() : std::nullopt;
      const bool is_fresh = !run;
      if (is_fresh) run = load_and_run();
      if (!run) break;
      // Errors of an old tableau may look like any other ending, so a fresh one has to confirm it.
      if (is_fresh || run->outcome != Outcome::optimal) restarts_left = 0;
      const bool is_confirmed =
          run->steps == 0 &&
          (run->outcome == Outcome::optimal ? outcome_ == Outcome::optimal : is_fresh);
      outcome_ = run->outcome;
      if (is_confirmed) break;
      if (outcome_ != Outcome::limit) ++failures;
    }
    return outcome_;
  }

 private:
  [[nodiscard]] bool is_settled() const {
    return outcome_ == Outcome::optimal && state_.primal_infeasibility().count == 0 &&
           state_.dual_infeasibility().count == 0;
  }

  [[nodiscard]] device::Settings settings() const {
    device::Settings chosen = tolerances_for(chip_.shape().format, outcome_ == Outcome::optimal);
    chosen.step_limit =
        static_cast<device::Word>(std::min(std::max<std::int64_t>(kLeastPivotsPerLoad, state_.rows),
                                           state_.monitor.iterations_left()));
    return chosen;
  }

  /// Whether the basis suits the dual method, which is empty if it suits both or neither.
  [[nodiscard]] std::optional<bool> suits_dual() const {
    const bool is_dual_feasible = state_.dual_infeasibility().count == 0;
    if (is_dual_feasible == (state_.primal_infeasibility().count == 0)) return std::nullopt;
    return is_dual_feasible;
  }

  /// The dual form where the basis suits it, unless only the primal one has room on the chip.
  [[nodiscard]] FpgaForm best_form() const {
    FpgaForm primal(state_, false);
    if (suits_dual() != true || primal.cols() == 0) return primal;
    FpgaForm dual(state_, true);
    const auto room = [&](const FpgaForm& form) {
      return room_for(form.rows(), form.cols(), chip_.shape());
    };
    return room(dual) != device::Room::none && room(dual) >= room(primal) ? dual : primal;
  }

  bool wants_other_form(ResidentTableau& tableau) const {
    if (!suits_dual()) return false;
    const bool is_misfit =
        suits_dual() != tableau.form.is_dual() && best_form().is_dual() != tableau.form.is_dual();
    tableau.misfits = is_misfit ? tableau.misfits + 1 : 0;
    return tableau.misfits > 1;
  }

  void take(const FpgaForm& form, device::TableauRun& run) {
    run.outcome = form.meaning_of(run.outcome);
    chip_.usage().outcome = device::kOutcomeNames[static_cast<device::Word>(run.outcome)];
    adopt(form, run);
  }

  void adopt(const FpgaForm& form, const device::TableauRun& run) {
    basis_ = fit_basis(state_.lp, form.basis_for(run.column_labels));
  }

  /// Empty if there is nothing to pivot on.
  std::optional<device::TableauRun> load_and_run() {
    FpgaForm form = best_form();
    if (form.cols() == 0) return std::nullopt;
    static_cast<void>(
        device::TableauLayout(form.rows(), form.cols(), chip_.shape()));  // Is there room?
    const device::TableauImage image = form.image(state_, chip_.shape().format);
    device::TableauRun run = device::run_tableau(chip_, image, settings(), resident_ != nullptr);
    take(form, run);
    if (resident_ != nullptr) {
      const int misfits = *resident_ ? 0 : 1;
      resident_->emplace(state_, std::move(form), run).misfits = misfits;
    }
    return run;
  }

  /// Empty if the tableau is gone.
  std::optional<device::TableauRun> restart() {
    std::optional<ResidentTableau> tableau = std::exchange(*resident_, std::nullopt);
    if (tableau->run.outcome == Outcome::overflow) return std::nullopt;
    const auto changes = tableau->form.changes(state_, tableau->run, chip_.shape().format);
    auto run = device::restart_tableau(chip_, tableau->run, changes, settings());
    if (!run) return std::nullopt;
    take(tableau->form, *run);
    tableau->run = *run;
    *resident_ = std::move(tableau);
    return run;
  }

  SimplexState& state_;
  device::Accelerator& chip_;
  Basis& basis_;
  std::optional<ResidentTableau>* resident_;
  Outcome outcome_ = Outcome::idle;
};

}  // namespace

LpSolution solve_on_fpga(const LinearProgram& lp, const EngineSettings& settings, Monitor& monitor,
                         device::Accelerator& chip, KeptDevice* kept) {
  const bool keeps = kept != nullptr && !kept->is_lent && chip.shape().has_extensions;
  Basis basis = settings.start != nullptr ? *settings.start : fit_basis(lp, {});
  if (keeps && settings.start == nullptr) kept->tableau.reset();
  EngineSettings repair = settings;
  repair.start = &basis;
  repair.variant = SimplexVariant::automatic;
  try {
    SimplexState state(lp, settings, monitor);
    if (ChipPivots(state, chip, basis, keeps ? &kept->tableau : nullptr).run() ==
        Outcome::infeasible)
      repair.variant = SimplexVariant::primal;
  } catch (const Halt&) {
    // The sparse simplex meets the same limit, and reports the last basis.
  }
  LpSolution solution = solve_simplex(lp, repair, monitor);
  if (keeps && kept->tableau) kept->tableau->answer = solution.basis;
  return solution;
}

}  // namespace infimum::lp
