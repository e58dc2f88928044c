#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "infimum/control.hpp"
#include "infimum/device.hpp"
#include "infimum/linear_program.hpp"
#include "infimum/lp_check.hpp"
#include "infimum/lp_options.hpp"
#include "infimum/lp_solution.hpp"

namespace infimum {

struct LpSize {
  Index rows = 0;
  Index cols = 0;
  Index nonzeros = 0;
};

/// Seconds by phase.
struct LpTimings {
  double presolve = 0;
  double engine = 0;
  double postsolve = 0;
  double check = 0;
  double total = 0;
  double exact = 0;  ///< In rational arithmetic.
};

/// What the barrier method did.
struct BarrierUsage {
  std::int64_t iterations = 0;
  std::int64_t crossover_pivots = 0;  ///< With those of the simplex method that finished the basis.
  bool is_augmented = false;          ///< Or else it factored the normal equations.
  bool is_dissected = false;          ///< Or else it ordered by minimum degree.
  std::int64_t factor_entries = 0;
  double factor_flops = 0;  ///< Of one factorisation, without those spent on stored zeros.
  std::int64_t factorisations = 0;
  double analysis_seconds = 0;
  double factor_seconds = 0;
  double crossover_seconds = 0;
  std::int64_t cg_iterations = 0;  ///< Of conjugate gradients, in place of factorisations.
};

/// What the first-order method did. Bytes are those of the rank that has the most.
struct PdhgUsage {
  std::int64_t iterations = 0;  ///< With those of polishing.
  std::int64_t polishing_iterations = 0;
  std::int64_t restarts = 0;
  std::int64_t crossover_pivots = 0;  ///< With those of the simplex method that finished the basis.
  std::string device;                 ///< The OpenCL device's name, if there was one.
  int grid_rows = 1;                  ///< Of the ranks.
  int grid_cols = 1;
  std::int64_t bytes = 0;            ///< Of the matrix and the vectors.
  std::int64_t iteration_bytes = 0;  ///< Read or written in one iteration.
  std::int64_t sent_bytes = 0;       ///< To other ranks, in one iteration.
  double setup_seconds = 0;
  double iteration_seconds = 0;
  double crossover_seconds = 0;
};

/// A status of optimal, infeasible or unbounded always comes with evidence that passed.
struct LpResult : LpSolution {
  LpEvidence evidence;
  LpMethod method = LpMethod::simplex;  ///< The engine that did the work; never `automatic`.
  std::int64_t iterations = 0;
  LpSize reduced;  ///< The model after presolve.
  LpTimings seconds;
  std::optional<DeviceUsage> device;
  std::optional<BarrierUsage> barrier;
  std::optional<PdhgUsage> pdhg;
  bool is_dualised = false;  ///< The engine solved the dual of the presolved model.
};

/// Solves `lp` and checks the answer against it. Integer columns are respected, unless
/// LpOptions::relax is set. Throws InputError for an invalid model or option.
[[nodiscard]] LpResult solve(const LinearProgram& lp, const LpOptions& options = {},
                             const Control& control = {});

/// The same from a starting basis, without presolve. The basis may be singular, or stem from the
/// model before an edit: missing rows start basic and missing columns at a bound. With integer
/// columns it starts the root's relaxation.
[[nodiscard]] LpResult solve_from(const LinearProgram& lp, const Basis& start,
                                  const LpOptions& options = {}, const Control& control = {});

}  // namespace infimum
