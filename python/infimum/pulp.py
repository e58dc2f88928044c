"""`problem.solve(INFIMUM())` solves PuLP's problems in memory."""

from collections.abc import Iterator
from typing import Any

import pulp
import pulp.apis

from infimum import LpResult, Model
from infimum._plugin import console, parse_options, solve_with_log

__all__ = ["INFIMUM"]

STATUSES = {
    "optimal": (pulp.LpStatusOptimal, pulp.LpSolutionOptimal),
    "infeasible": (pulp.LpStatusInfeasible, pulp.LpSolutionInfeasible),
    "unbounded": (pulp.LpStatusUnbounded, pulp.LpSolutionUnbounded),
}
AT_A_LIMIT = {
    True: (pulp.LpStatusOptimal, pulp.LpSolutionIntegerFeasible),
    False: (pulp.LpStatusNotSolved, pulp.LpSolutionNoSolutionFound),
}
"""With a solution or without, as PuLP's other solvers report it."""
RENAMED = {"gapRel": "gap", "gapAbs": "absolute_gap", "maxNodes": "node_limit"}


def key_of(variable: Any) -> int:
    """PuLP 4 makes a new object each time that it hands out a variable."""
    return int(getattr(variable, "id", id(variable)))


def constraints_of(problem: Any) -> list[Any]:
    constraints = problem.constraints
    return list(constraints() if callable(constraints) else constraints.values())


def ordered_sets_of(problem: Any) -> Iterator[tuple[int, dict[Any, float]]]:
    by_kind = (
        problem._sos_dicts_for_xpress()
        if hasattr(problem, "has_sos")
        else (problem.sos1, problem.sos2)
    )
    for kind, sets in enumerate(by_kind, 1):
        yield from ((kind, weights) for weights in sets.values())


class INFIMUM(pulp.LpSolver):  # type: ignore[misc]
    """Takes PuLP's usual arguments, and any option of `Model.solve`.

    After a solve, the problem has the `Model` as `solverModel`.
    """

    name = "INFIMUM"

    def __init__(
        self,
        mip: bool = True,
        msg: bool = True,
        timeLimit: float | None = None,
        options: list[str] | None = None,
        **more: Any,
    ) -> None:
        super().__init__(mip=mip, msg=msg, options=options, timeLimit=timeLimit, **more)

    def available(self) -> bool:
        return True

    def copy(self) -> "INFIMUM":
        return type(self)(
            self.mip, self.msg, self.timeLimit, list(self.options), **self.optionsDict
        )

    def actualSolve(self, lp: Any, **more: Any) -> int:
        options = {
            RENAMED.get(name, name): value for name, value in (self.optionsDict | more).items()
        }
        options |= parse_options(" ".join(self.options))
        options = {"time_limit": self.timeLimit, "relax": not self.mip} | options
        options.pop("keepFiles", None)
        if hasattr(lp, "has_sos"):  # PuLP 4 expects a refusal, and PuLP 3 a solve.
            lp.checkDuplicateVars()
        constraints = constraints_of(lp)
        model, variables = self.read(lp, constraints)
        if options.pop("warmStart", False):
            values = enumerate(variable.varValue for variable in variables)
            options["start"] = {column: value for column, value in values if value is not None}
        lp.solverModel = model
        result = solve_with_log(model, options, console(self.msg), options.pop("logPath", None))
        self.load(result, variables, constraints)
        lp.assignStatus(*STATUSES.get(result.status, AT_A_LIMIT[result.has_solution]))
        return int(lp.status)

    @staticmethod
    def read(problem: Any, constraints: list[Any]) -> tuple[Model, list[Any]]:
        model = Model(problem.sense == pulp.LpMaximize, problem.objective.constant)
        sets = list(ordered_sets_of(problem))
        used = problem.exported_variables() if hasattr(problem, "has_sos") else problem.variables()
        variables = list({key_of(v): v for v in [*used, *(v for _, s in sets for v in s)]}.values())
        columns = {key_of(variable): column for column, variable in enumerate(variables)}
        model.add_columns(
            [0.0] * len(variables),
            [variable.lowBound for variable in variables],
            [variable.upBound for variable in variables],
            names=[variable.name for variable in variables],
            integer=[variable.cat == pulp.LpInteger for variable in variables],
        )
        for variable, cost in problem.objective.items():
            model.set_cost(columns[key_of(variable)], cost)
        for row in constraints:
            entries = {columns[key_of(variable)]: value for variable, value in row.items()}
            model.add_row(entries, row.getLb(), row.getUb(), row.name or "")
        for kind, weights in sets:
            model.add_sos(
                kind, [columns[key_of(v)] for v in sorted(weights, key=weights.__getitem__)]
            )
        return model, variables

    @staticmethod
    def load(result: LpResult, variables: list[Any], constraints: list[Any]) -> None:
        """The slack is the right-hand side less the activity, as from CBC."""
        if not result.has_solution:
            return
        assert result.x is not None and result.row_activity is not None
        for variable, value in zip(variables, result.x.tolist(), strict=True):
            variable.varValue = value
        for row, activity in zip(constraints, result.row_activity.tolist(), strict=True):
            row.slack = -row.constant - activity
        if result.y is not None and result.reduced_costs is not None:
            for variable, dual in zip(variables, result.reduced_costs.tolist(), strict=True):
                variable.dj = dual
            for row, dual in zip(constraints, result.y.tolist(), strict=True):
                row.pi = dual


# For getSolver("INFIMUM"). Before PuLP 4, the list of solvers has no public way in.
if hasattr(pulp.apis, "addSolver"):
    pulp.apis.addSolver(INFIMUM)
else:
    getattr(pulp.apis, "_all_solvers", []).append(INFIMUM)
