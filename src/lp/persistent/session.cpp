#include "lp/persistent/session.hpp"

#include <utility>

#include "infimum/error.hpp"
#include "lp/driver/driver.hpp"
#include "lp/driver/engines.hpp"
#include "lp/driver/method_choice.hpp"
#include "lp/model/conditions.hpp"
#include "lp/model/working_form.hpp"

namespace infimum {
namespace {

/// Up to this size, kept sparse factors beat a new tableau even on a dense model.
constexpr Index kMostDenseRows = 200;

bool suits_kept_engine(const LinearProgram& lp, const LpOptions& options) {
  if (options.device != "cpu" || !options.scaling) return false;
  if (options.method != LpMethod::automatic) return options.method == LpMethod::simplex;
  return lp.rows() <= kMostDenseRows || lp::choose_method(lp, options.method) == LpMethod::simplex;
}

}  // namespace

/// Lends the caller's limits and callbacks to the engine for one call.
class SimplexSolver::Session::Watch {
 public:
  Watch(Monitor& monitor, const Limits& limits, const Control& control) : monitor_(monitor) {
    monitor_ = Monitor(limits, control);
  }
  Watch(const Watch&) = delete;
  Watch& operator=(const Watch&) = delete;
  ~Watch() { monitor_ = Monitor(); }

 private:
  Monitor& monitor_;
};

void SimplexSolver::Session::require_valid(const LinearProgram& lp) {
  if (!is_valid_ || !std::isfinite(lp.offset)) validate(lp);
  is_valid_ = true;
}

lp::ScaledSimplex& SimplexSolver::Session::engine(const LinearProgram& lp) {
  require_valid(lp);
  if (!engine_) {
    engine_ = std::make_unique<lp::ScaledSimplex>(lp, std::exchange(carried_, {}), monitor_);
    engine_token_ = std::make_shared<bool>();
  }
  return *engine_;
}

lp::ScaledSimplex& SimplexSolver::Session::engine_to_solve(const LinearProgram& lp) {
  if (engine_ && !engine_->suits_costs()) release_engine();
  return engine(lp);
}

void SimplexSolver::Session::release_engine() {
  if (engine_) carried_ = engine_->carried();
  engine_.reset();
  engine_token_.reset();
}

LpResult SimplexSolver::Session::solve(const LinearProgram& lp, const LpOptions& options,
                                       const Control& control) {
  validate(options);
  if (options.cluster != nullptr && options.cluster->size() > 1)
    throw InputError(
        "a SimplexSolver runs in one process; call infimum::solve to use several ranks");
  const Watch watch(monitor_, options, control);
  require_valid(lp);
  if (options.device == "cpu") device_ = {};
  if (!options.relax && lp::is_discrete(lp)) return infimum::solve(lp, options, control);
  if (has_basis() && suits_kept_engine(lp, options) && !monitor_.expired())
    return check(lp, engine_to_solve(lp).run(lp, options, true), options);
  release_engine();
  return adopt(drive(lp, options), {});
}

lp::DriverResult SimplexSolver::Session::drive(const LinearProgram& lp, const LpOptions& options) {
  const Basis* start = has_basis() ? &carried_.basis : nullptr;
  try {
    return lp::drive(lp, start, options, monitor_, &device_);
  } catch (const DeviceError&) {
    // A connection that has lain idle may have been closed, or its board taken over.
    if (device_.is_lent || !std::exchange(device_, {}).was_open) throw;
  }
  return lp::drive(lp, start, options, monitor_, &device_);
}

LpResult SimplexSolver::Session::check(const LinearProgram& lp, Status status,
                                       const LpOptions& options) {
  LpSolution first = engine_->solution(status);
  const Basis reached = first.basis;
  return adopt(lp::check_and_repair(lp, std::move(first), options, monitor_), reached);
}

LpResult SimplexSolver::Session::adopt(lp::DriverResult driven, const Basis& reached) {
  if (!driven.basis.empty() && driven.basis != reached) set_basis(std::move(driven.basis));
  // The kept scaling may be why the first answer failed.
  if (driven.was_retried) {
    release_engine();
    carried_.factors = {};
  }
  // A new engine starts with its far bounds hidden, so it could not rest on them.
  owes_basis_ = !engine_ && is_definite(driven.result.status) &&
                (driven.result.basis.empty() || lp::reaches_far(driven.result));
  return std::move(driven.result);
}

ReoptimizeResult SimplexSolver::Session::reoptimize(const LinearProgram& lp,
                                                    const ReoptimizeOptions& options,
                                                    const Control& control) {
  LpOptions general{options};
  general.tolerance = options.tolerance;
  validate(general);
  if (options.cutoff && std::isnan(*options.cutoff)) throw InputError("the cutoff is NaN");
  const Watch watch(monitor_, options, control);
  lp::ScaledSimplex& simplex = engine_to_solve(lp);
  owes_basis_ = false;
  const Status status = simplex.run(lp, general, false, options.cutoff);
  const bool is_sure = status == Status::optimal ? simplex.engine().is_surely_optimal()
                       : status == Status::infeasible
                           ? simplex.engine().has_crossed_edit()
                           : status != Status::unbounded && status != Status::numerical_trouble;
  if (is_sure) return {status, simplex.bound(lp, status), monitor_.iterations()};
  const LpResult checked = check(lp, status, general);
  const double worst = lp::sense_sign(lp) * kInfinity;
  return {checked.status,
          checked.status == Status::optimal      ? checked.objective
          : checked.status == Status::infeasible ? worst
                                                 : -worst,
          checked.iterations};
}

lp::ScaledSimplex& SimplexSolver::Session::solved_engine(const LinearProgram& lp) {
  lp::ScaledSimplex& simplex = engine(lp);
  if (std::exchange(owes_basis_, false)) {
    const Watch watch(monitor_, {}, {});
    simplex.run(lp, {}, false);
  }
  return simplex;
}

void SimplexSolver::Session::update_cost(const LinearProgram& lp, Index col) {
  if (!std::isfinite(lp.cost[col])) {
    is_valid_ = false;
  } else if (engine_) {
    engine_->update_cost(lp, col);
  }
}

void SimplexSolver::Session::update_bounds(const LinearProgram& lp, Index variable) {
  if (const auto [lower, upper] = lp::bounds_of(lp, variable); !lp::usable_bounds(lower, upper)) {
    is_valid_ = false;
  } else if (engine_) {
    engine_->update_bounds(lp, variable);
  }
}

void SimplexSolver::Session::reshape() {
  release_engine();
  is_valid_ = false;
  matrix_token_.reset();
}

void SimplexSolver::Session::set_basis(Basis basis) {
  release_engine();
  if (basis.empty()) carried_ = {};
  carried_.basis = std::move(basis);
  owes_basis_ = false;
}

const SimplexSolver::Session::Token& SimplexSolver::Session::matrix_token() {
  if (!matrix_token_) matrix_token_ = std::make_shared<bool>();
  return matrix_token_;
}

void SimplexSolver::Session::restore(const lp::Reoptimizer::Saved& saved) {
  engine_->engine().restore(saved);
  owes_basis_ = false;
}

}  // namespace infimum
