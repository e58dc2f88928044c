"""Importing this makes `solver_name="infimum"` work in linopy and PyPSA.

linopy has no registry of solvers, so this changes its private state, and refuses versions that
it was not tested with.
"""

import enum
import re
from pathlib import Path
from typing import Any, ClassVar

import linopy
import numpy as np

from infimum import Model

__all__ = ["Infimum"]

TESTED_VERSIONS = ("0.9", "0.10")
if ".".join(linopy.__version__.split(".")[:2]) not in TESTED_VERSIONS:
    raise ImportError(
        f"infimum.linopy works with linopy {' and '.join(TESTED_VERSIONS)}, not with "
        f"{linopy.__version__}. Install one of those, or call infimum.linopy_public.solve(model) "
        "or infimum.linopy_public.optimize(network), which need only linopy's public calls."
    )

from linopy import solvers  # noqa: E402

from infimum.linopy_public import Translation, result_of, run  # noqa: E402

FEATURES = (
    "INTEGER_VARIABLES",
    "DIRECT_API",
    "READ_MODEL_FROM_FILE",
    "SOLUTION_FILE_NOT_NEEDED",
    "IIS_COMPUTATION",
    "SOS_CONSTRAINTS",
    "INDICATOR_CONSTRAINTS",
    "SEMI_CONTINUOUS_VARIABLES",
    "MIP_DUAL_BOUND_REPORT",
)


def labels_of(names: list[str]) -> Any:
    """linopy's files have the label as a name's last number. Other files get positions."""
    found = [re.fullmatch(r"(?:[xc]|.*#)(\d+)", name) for name in names]
    return np.array(
        [int(own[1]) for own in found if own] if all(found) else range(len(names)), dtype=int
    )


class Infimum(solvers.Solver):  # type: ignore[misc]
    """Solves in memory, whatever `io_api` says. `solver_model` is an `infimum.Model`."""

    display_name: ClassVar[str] = "infimum"
    features: ClassVar[frozenset[Any]] = frozenset(solvers.SolverFeature[name] for name in FEATURES)
    supports_persistent_update: ClassVar[bool] = True

    @classmethod
    def is_available(cls) -> bool:
        return True

    def _build(self, **arguments: Any) -> None:
        self._problem_fn = arguments.get("problem_fn")  # linopy removes it afterwards.
        self.io_api = "direct"
        super()._build(**arguments)

    def _build_direct(self, **_: Any) -> None:
        self.solver_model = Translation(self.model).model
        self.sense = self.model.sense
        self._cache_model_labels(self.model)

    def _run_file(self, **files: Any) -> Any:
        assert self._problem_fn is not None
        self.solver_model = model = Model.read(self._problem_fn)
        self._problem_fn = None
        self._vlabels, self._clabels = labels_of(model.column_names), labels_of(model.row_names)
        self._n_vars, self._n_cons = (
            own.max(initial=-1) + 1 for own in (self._vlabels, self._clabels)
        )
        return self._run_direct(**files)

    def _run_direct(
        self,
        solution_fn: Path | None = None,
        log_fn: Path | None = None,
        warmstart_fn: Path | None = None,
        basis_fn: Path | None = None,
        **_: Any,
    ) -> Any:
        files = {"write_solution": solution_fn, "write_basis": basis_fn}
        if warmstart_fn is not None:
            files["start" if warmstart_fn.suffix == ".sol" else "read_basis"] = warmstart_fn
        # linopy names a file for the solution only if it is to keep its files.
        if solution_fn is not None and self._problem_fn is not None:
            self.model.to_file(self._problem_fn, progress=False)
        solved = run(self.solver_model, files | self.options, log_fn)
        result = result_of(solved, (self._vlabels, self._clabels), (self._n_vars, self._n_cons))
        return self._make_result(result.status, result.solution, self.solver_model, result.report)

    def conflicting_labels(self) -> list[int]:
        """linopy lists constraints alone, so the bounds of variables are left out."""
        limits = {name: self.options.get(name) for name in ("time_limit", "threads", "tolerance")}
        explanation = self.solver_model.explain(relaxation=False, **limits)
        if explanation.conflict is None:
            raise RuntimeError(f"infimum found no conflict; the status is {explanation.status}")
        rows = (bound.index for bound in explanation.conflict.rows)
        return sorted({int(self._clabels[row]) for row in rows if row < len(self._clabels)})

    # A solver that tracks updates edits its model in place, and keeps the basis.

    def _validate_update(self, diff: Any) -> None:
        super()._validate_update(diff)
        if (
            diff.var_type_positions.size
            or len(self.model.variables.semi_continuous)
            or len(self.model.indicator_constraints)
        ):
            raise solvers.UnsupportedUpdate("infimum builds such a model anew")

    def _apply_var_bounds(self, model: Model, columns: Any, lower: Any, upper: Any) -> None:
        for change in zip(columns.tolist(), lower, upper, strict=True):
            model.set_column_bounds(*change)

    def _apply_con_rhs(self, model: Model, diff: Any) -> None:
        for change in zip(diff.con_rhs_indices.tolist(), *diff.con_rhs_as_bounds(), strict=True):
            model.set_row_bounds(*change)

    def _apply_con_coefs(self, model: Model, rows: Any, columns: Any, values: Any) -> None:
        for change in zip(rows.tolist(), columns.tolist(), values.tolist(), strict=True):
            model.set_coefficient(*change)

    def _apply_obj_linear(self, model: Model, columns: Any, costs: Any) -> None:
        for change in zip(columns.tolist(), costs.tolist(), strict=True):
            model.set_cost(*change)

    def _apply_obj_sense(self, model: Model, sense: str) -> None:
        model.maximize = sense == "max"


def register() -> None:
    names = {member.name: member.value for member in solvers.SolverName} | {"Infimum": "infimum"}
    solvers.SolverName = enum.Enum("SolverName", names, module=solvers.__name__)  # type: ignore[misc]
    solvers.Infimum = Infimum
    solvers._SOLVER_PROBE_ORDER += ("infimum",)  # Last, as the first is linopy's default.
    for listed in (solvers.available_solvers, solvers.licensed_solvers):
        listed.refresh()
    others = linopy.Model.compute_infeasibilities

    def compute_infeasibilities(model: Any) -> Any:
        is_ours = isinstance(model.solver, Infimum) and model.solver_model is not None
        return model.solver.conflicting_labels() if is_ours else others(model)

    compute_infeasibilities.__doc__ = others.__doc__
    linopy.Model.compute_infeasibilities = compute_infeasibilities


if "infimum" not in solvers._SOLVER_PROBE_ORDER:
    register()
