"""Solves linopy models and PyPSA networks through their public calls alone.

`infimum.linopy` is more convenient, but works only with the versions that it was tested with.
"""

from typing import Any

import numpy as np
from linopy.constants import (
    Result,
    Solution,
    SolverReport,
    SolverStatus,
    Status,
    TerminationCondition,
)

from infimum import InputError, LpResult, Model
from infimum._arrays import Floats
from infimum._plugin import console, describe, parse_options, solve_with_log

__all__ = ["optimize", "solve"]

CONDITIONS = {
    "node_limit": "terminated_by_limit",
    "interrupted": "user_interrupt",
    "numerical_trouble": "internal_solver_error",
}
"""The other statuses have the same names in linopy."""


def add_rows(model: Model, a: Any, sense: Any, b: Floats) -> range:
    if a is None:
        return range(0)
    return model.add_rows(a, np.where(sense == "<", -np.inf, b), np.where(sense == ">", np.inf, b))


def add_ordered_sets(model: Model, source: Any, labels: Any) -> None:
    """Each line along a variable's `sos_dim` is a set, ordered by that coordinate."""
    column_of = np.zeros(labels.max(initial=0) + 1, dtype=int)
    column_of[labels] = np.arange(labels.size)
    for name in source.variables.sos:
        variable = source.variables[name]
        lines = variable.labels.transpose(..., variable.attrs["sos_dim"])
        weights = lines.coords[variable.attrs["sos_dim"]].values
        order = np.argsort(weights) if np.issubdtype(weights.dtype, np.number) else slice(None)
        for line in lines.values.reshape(-1, weights.size)[:, order]:
            model.add_sos(int(variable.attrs["sos_type"]), column_of[line[line >= 0]].tolist())


class Translation:
    """A linopy model as ours, with the label of each column and row."""

    def __init__(self, source: Any) -> None:
        if source.is_quadratic:
            raise InputError("infimum takes linear models only, but the objective is quadratic")
        matrices = source.matrices
        self.column_labels, self.row_labels = matrices.vlabels, matrices.clabels
        self.model = model = Model(maximize=source.sense == "max")
        kinds = matrices.vtypes
        model.add_columns(matrices.c, matrices.lb, matrices.ub, integer=np.isin(kinds, ("B", "I")))
        for column in np.flatnonzero(kinds == "S").tolist():
            model.make_semicontinuous(column)
        add_rows(model, matrices.A, matrices.sense, matrices.b)
        if getattr(matrices, "indicator_A", None) is not None:
            rows = add_rows(
                model, matrices.indicator_A, matrices.indicator_sense, matrices.indicator_b
            )
            for row, column, value in zip(
                rows, matrices.indicator_binvar, matrices.indicator_binval, strict=True
            ):
                model.make_indicator(row, int(column), value)
        if len(source.variables.sos):
            add_ordered_sets(model, source, self.column_labels)


def by_label(values: Floats | None, labels: Any, count: int) -> Floats:
    """NaN for the labels that are masked."""
    if values is None:
        return np.empty(0)
    spread = np.full(count, np.nan)
    spread[labels] = values[: len(labels)]
    return spread


def run(model: Model, options: dict[str, Any], log_file: Any = None) -> LpResult:
    keywords = parse_options(options)
    is_shown = keywords.pop("log_to_console", True)
    return solve_with_log(model, keywords, console(is_shown), keywords.pop("log_file", log_file))


def result_of(result: LpResult, labels: tuple[Any, Any], counts: tuple[int, int]) -> Any:
    """`labels` and `counts` are of the variables and of the constraints."""
    status = Status.from_termination_condition(
        TerminationCondition(CONDITIONS.get(result.status, result.status))
    )
    status.legacy_status = describe(result)
    solution = Solution()
    if result.has_solution:
        primal, dual = map(by_label, (result.x, result.y), labels, counts)
        solution = Solution(primal, dual, result.objective)
    elif status.is_ok:
        status.status = SolverStatus.warning  # PyPSA would go on to read a solution.
    report = SolverReport(runtime=result.seconds, mip_gap=result.gap, dual_bound=result.bound)
    return Result(status, solution, solver_name="infimum", report=report)


def solve(model: Any, **options: Any) -> tuple[str, str]:
    """As `model.solve`, with the options of `infimum.Model.solve`."""
    model.reset_solution()
    model.constraints.sanitize_infinities()
    own = Translation(model)
    counts = tuple(
        max((part[name].range[1] for name in part), default=0)
        for part in (model.variables, model.constraints)
    )
    result = result_of(
        run(own.model, options), (own.column_labels, own.row_labels), (counts[0], counts[1])
    )
    status, condition = model.assign_result(result)
    return status, condition


def optimize(network: Any, **options: Any) -> tuple[str, str]:
    """As PyPSA's `network.optimize()`."""
    status, condition = solve(network.optimize.create_model(), **options)
    if status == "ok":
        network.optimize.assign_solution()
        network.optimize.assign_duals()
        network.optimize.post_processing()
    return status, condition
