"""`problem.solve(solver=INFIMUM())` solves CVXPY's linear and mixed-integer problems."""

from typing import Any

import cvxpy.settings as keys
import numpy as np
from cvxpy.reductions.solution import Solution, failure_solution
from cvxpy.reductions.solvers import utilities
from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver

from infimum import LpResult, Model
from infimum._arrays import Floats
from infimum._plugin import console, parse_options, solve_with_log

__all__ = ["INFIMUM"]

STATUSES = {"optimal": keys.OPTIMAL, "infeasible": keys.INFEASIBLE, "unbounded": keys.UNBOUNDED}


def has_same_matrix(first: Any, second: Any) -> bool:
    return bool(first.shape == second.shape and (first != second).nnz == 0)


class INFIMUM(ConicSolver):  # type: ignore[misc]
    """The options of `problem.solve` are those of `Model.solve`."""

    MIP_CAPABLE = True
    BOUNDED_VARIABLES = True
    MI_SUPPORTED_CONSTRAINTS = ConicSolver.SUPPORTED_CONSTRAINTS

    def name(self) -> str:
        return "INFIMUM"

    def import_solver(self) -> None:
        return None

    def cite(self, data: Any) -> str:
        return "@misc{infimum, title = {infimum: a solver for linear and mixed-integer programs}}"

    # CVXPY keeps a problem's compiled form for as long as the solver compares equal.
    def __eq__(self, other: object) -> bool:
        return type(other) is type(self)

    def __hash__(self) -> int:
        return hash(self.name())

    def apply(self, problem: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        data, inverse = super().apply(problem)
        data[keys.BOOL_IDX] = [int(place[0]) for place in problem.x.boolean_idx]
        data[keys.INT_IDX] = [int(place[0]) for place in problem.x.integer_idx]
        return data, inverse

    def solve_via_data(
        self,
        data: dict[str, Any],
        warm_start: bool,
        verbose: bool,
        solver_opts: dict[str, Any],
        solver_cache: dict[str, Any] | None = None,
    ) -> LpResult:
        """The rows are b - Ax = 0 and then b - Ax >= 0. With the same A, the last basis stays."""
        a, b, binary = data[keys.A], data[keys.B], data[keys.BOOL_IDX]
        cache = {} if solver_cache is None else solver_cache
        model, last_a, last_x = (
            cache.get(self.name(), (None, None, None)) if warm_start else (None,) * 3
        )
        if model is None or not has_same_matrix(a, last_a):
            model = Model()
            model.add_columns(data[keys.C])
            model.add_rows(a)
        for column in (*binary, *data[keys.INT_IDX]):
            model.set_integer(column)
        lower, upper = (
            np.full(a.shape[1], missing) if given is None else np.array(given, dtype=float)
            for given, missing in (
                (data[keys.LOWER_BOUNDS], -np.inf),
                (data[keys.UPPER_BOUNDS], np.inf),
            )
        )
        lower[binary], upper[binary] = np.maximum(lower[binary], 0), np.minimum(upper[binary], 1)
        model.cost = data[keys.C]
        model.column_bounds = lower, upper
        model.row_bounds = np.where(np.arange(len(b)) < data[self.DIMS].zero, b, -np.inf), b

        options = parse_options(solver_opts)
        options.pop("use_quad_obj", None)
        if last_x is not None and last_x.size == a.shape[1]:
            options.setdefault("start", last_x)
        result = solve_with_log(model, options, console(verbose), options.pop("log_file", None))
        cache[self.name()] = model, a, result.x if result.has_solution else None
        return result

    def invert(self, result: LpResult, inverse_data: Any) -> Any:
        def duals(multipliers: Floats | None) -> dict[int, Any]:
            if multipliers is None:
                return {}
            constraints = inverse_data[self.EQ_CONSTR] + inverse_data[self.NEQ_CONSTR]
            return dict(
                utilities.get_dual_values(-multipliers, utilities.extract_dual_value, constraints)
            )

        statistics = {
            keys.SOLVE_TIME: result.seconds,
            keys.NUM_ITERS: result.iterations,
            keys.EXTRA_STATS: result,
        }
        # CVXPY's status for a limit comes with a point, which may be infeasible.
        is_stopped = result.x is not None and result.status != "numerical_trouble"
        status = STATUSES.get(result.status, keys.USER_LIMIT if is_stopped else keys.SOLVER_ERROR)
        if status not in keys.SOLUTION_PRESENT:
            ray = result.ray if status == keys.INFEASIBLE else None
            return failure_solution(status, statistics, duals(ray))
        value = result.objective + inverse_data[keys.OFFSET]
        return Solution(
            status, value, {inverse_data[self.VAR_ID]: result.x}, duals(result.y), statistics
        )
