"""Runs OR-Tools' PDLP on an MPS file, or judges a saved answer of ours. Prints JSON.

Both sides are judged by PDLP's own componentwise rule, on the model as the file gives it.
"""

import argparse
import json
import time
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from ortools.pdlp import solve_log_pb2, solvers_pb2
from ortools.pdlp.python import pdlp

Vector = NDArray[np.float64]


def error_of(program: Any, x: Vector, y: Vector) -> float:
    """The largest of the relative residuals, row by row and column by column, and the gap."""
    matrix, cost = program.constraint_matrix, program.objective_vector
    lower = np.concatenate([program.variable_lower_bounds, program.constraint_lower_bounds])
    upper = np.concatenate([program.variable_upper_bounds, program.constraint_upper_bounds])
    values = np.concatenate([x, matrix @ x])
    duals = np.concatenate([cost - matrix.T @ y, y])
    sizes = np.maximum(*(np.where(np.isfinite(end), abs(end), 0) for end in (lower, upper)))
    primal = abs(values - np.clip(values, lower, upper)) / (1 + sizes)
    held = np.where(duals > 0, lower, upper)
    dual = np.where(np.isfinite(held), 0, abs(duals)) / (1 + abs(np.append(cost, 0 * y)))
    above = cost @ x + program.objective_offset
    below = duals @ np.where(np.isfinite(held), held, 0) + program.objective_offset
    return float(max(primal.max(), dual.max(), abs(above - below) / (1 + abs(above) + abs(below))))


def solve(program: Any, arguments: argparse.Namespace) -> tuple[Any, float]:
    parameters = solvers_pb2.PrimalDualHybridGradientParams()
    parameters.num_threads = arguments.threads
    parameters.presolve_options.use_glop = arguments.variant == "presolve"
    parameters.use_feasibility_polishing = arguments.variant == "polishing"
    # Its polishing needs this, and so does a dual residual that is the same for every solver.
    parameters.handle_some_primal_gradients_on_finite_bounds_as_residuals = False
    criteria = parameters.termination_criteria
    criteria.time_sec_limit = arguments.time_limit
    criteria.optimality_norm = solvers_pb2.OPTIMALITY_NORM_L_INF_COMPONENTWISE
    criteria.simple_optimality_criteria.eps_optimal_absolute = arguments.tolerance
    criteria.simple_optimality_criteria.eps_optimal_relative = arguments.tolerance
    start = time.perf_counter()
    result = pdlp.primal_dual_hybrid_gradient(program, parameters)
    return result, time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model")
    parser.add_argument("--tolerance", type=float, required=True)
    parser.add_argument("--judge", type=Path, help="our solution file, of a minimisation")
    parser.add_argument("--time-limit", type=float, default=float("inf"))
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--variant", default="plain", choices=("plain", "presolve", "polishing"))
    arguments = parser.parse_args()

    program = pdlp.read_quadratic_program_or_die(arguments.model, include_names=True)
    if arguments.judge:
        saved = json.loads(arguments.judge.read_text())
        x = np.array([saved["x"][name] for name in program.variable_names], dtype=float)
        y = np.array([saved["y"][name] for name in program.constraint_names], dtype=float)
        seconds = 0.0
    else:
        result, seconds = solve(program, arguments)
        if result.solve_log.termination_reason == solve_log_pb2.TERMINATION_REASON_TIME_LIMIT:
            print(json.dumps({"status": "time_limit", "seconds": seconds}))
            return
        x, y = result.primal_solution, result.dual_solution
    error = error_of(program, x, y)
    status = "optimal" if error <= arguments.tolerance else "failed"
    print(json.dumps({"status": status, "seconds": seconds, "error": error}))


if __name__ == "__main__":
    main()
