"""SciPy's `linprog`."""

import warnings
from collections.abc import Mapping
from fractions import Fraction
from math import inf
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from infimum import _core
from infimum._arrays import Floats, MatrixLike, NotNumbersError, as_floats, as_matrix, as_vector
from infimum._core import InputError
from infimum._results import Callback, listener

INFINITE_BOUND = 1e20
METHODS = {
    "highs": "auto",
    "highs-ds": "simplex",
    "revised simplex": "simplex",
    "highs-ipm": "barrier",
    "interior-point": "barrier",
}
TOLERANCES = (
    "tol",
    "primal_feasibility_tolerance",
    "dual_feasibility_tolerance",
    "ipm_optimality_tolerance",
)
IGNORED = (
    "simplex_dual_edge_weight_strategy",
    "autoscale",
    "bland",
    "rr",
    "rr_method",
    "sparse",
    "lstsq",
    "sym_pos",
    "cholesky",
    "pc",
    "ip",
    "permc_spec",
    "alpha0",
    "beta",
    "maxupdate",
    "mast",
    "pivot",
)
"""They tune SciPy's own engines."""
SWITCHES = ("disp", "presolve")
PAGE_AND_FILES = (
    "report",
    "watch",
    "watch_port",
    "output",
    "write_solution",
    "ranging",
    "read_basis",
    "write_basis",
)
RENAMED = {
    "maxiter": "max_iterations",
    "mip_rel_gap": "gap",
    "mip_abs_gap": "absolute_gap",
    "mip_max_nodes": "node_limit",
}
VERDICTS = {
    "optimal": (0, "Optimization terminated successfully."),
    "iteration_limit": (1, "Iteration limit reached."),
    "node_limit": (1, "Node limit reached."),
    "time_limit": (1, "Time limit reached."),
    "interrupted": (1, "Stopped by the callback."),
    "infeasible": (2, "The problem is infeasible."),
    "unbounded": (3, "The problem is unbounded."),
    "numerical_trouble": (4, "Numerical difficulties encountered."),
}


class Fields(dict[str, Any]):
    """A dictionary whose keys are attributes too, as SciPy's OptimizeResult."""

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(name) from None

    def __setattr__(self, name: str, value: Any) -> None:
        self[name] = value


class Sensitivity(Fields):
    residual: Floats | None
    marginals: Floats | None


class LinprogResult(Fields):
    """SciPy's fields, and the check's `evidence`. Without a solution, the arrays are None."""

    x: Floats | None
    fun: float | None
    slack: Floats | None
    con: Floats | None
    success: bool
    status: int
    message: str
    nit: int
    crossover_nit: int
    ineqlin: Sensitivity
    eqlin: Sensitivity
    lower: Sensitivity
    upper: Sensitivity
    evidence: dict[str, Any]
    fun_exact: Fraction | None
    x_exact: list[Fraction] | None
    mip_node_count: int | None
    mip_dual_bound: float | None
    mip_gap: float | None


def column_bounds(bounds: Any, count: int) -> tuple[Floats, Floats]:
    """None and NaN are no bound."""
    if bounds is None or (
        type(bounds) is tuple and len(bounds) == 2 and bounds[1] is None and type(bounds[0]) is int
    ):
        return np.full(count, 0.0 if bounds is None else float(bounds[0])), np.full(count, inf)
    if hasattr(bounds, "lb"):
        bounds = np.column_stack(np.broadcast_arrays(bounds.lb, bounds.ub))
    pairs = as_floats(bounds, "bounds")
    if pairs.size == 0:
        return column_bounds(None, count)
    if pairs.shape != (count, 2):
        if pairs.size != 2:
            raise InputError(f"bounds must be one pair or {count}, but its shape is {pairs.shape}")
        pairs = pairs.reshape(1, 2).repeat(count, axis=0)
    return np.fmax(pairs[:, 0], -inf), np.fmin(pairs[:, 1], inf)


def add_constraints(model: _core.Model, a: Any, b: ArrayLike | None, kind: str) -> Floats:
    """Returns the right-hand sides."""
    if a is None and b is None:
        return np.empty(0)
    sides = as_vector(() if b is None else b, f"b_{kind}")
    if sides.size == 0 and (a is None or 0 in np.shape(a)):
        return sides
    entries, shape = as_matrix(a, f"A_{kind}")
    if shape != (sides.size, model.columns):
        raise InputError(
            f"A_{kind} has the shape {shape}, but b_{kind} has {sides.size} entries "
            f"and c has {model.columns}"
        )
    model.add_rows(entries, sides if kind == "eq" else np.full(sides.size, -inf), sides, [])
    return sides


def warn_of_option(text: str, category: type[Warning] | None) -> None:
    if category is None:
        try:
            from scipy.optimize import OptimizeWarning

            category = OptimizeWarning
        except ImportError:
            category = UserWarning
    warnings.warn(text, category, stacklevel=4)


def translated(
    method: str, options: Mapping[str, Any], category: type[Warning] | None = None
) -> dict[str, Any]:
    """As SciPy does, it warns of an unknown option or a bad value, and goes on without it."""
    keywords: dict[str, Any] = {"method": METHODS.get(method.lower(), method.lower())}
    for name, value in options.items():
        if name in IGNORED:
            warn_of_option(f"option {name} has no effect on infimum", category)
        elif name in SWITCHES and value not in (None, False, True):
            warn_of_option(f"option {name} takes True or False, so it is ignored", category)
        elif name in PAGE_AND_FILES:
            keywords[name] = value
        elif name != "disp" and value is not None:
            own = "tolerance" if name in TOLERANCES else RENAMED.get(name, name)
            if name in TOLERANCES and isinstance(value, Real) and float(value) >= 0:
                value = min(max(float(value), 1e-12), keywords.get("tolerance", 1e-2))
            try:
                _core.check_options({own: value})
                keywords[own] = value
            except InputError as error:
                warn_of_option(f"{name} is ignored: {error}", category)
    return keywords


def model_of(
    cost: Floats, lower: Floats, upper: Floats, integrality: ArrayLike | None
) -> _core.Model:
    """SciPy's codes are 1 for an integer, 2 for a semi-continuous column, and 3 for both."""
    if cost.size == 0:
        raise InputError("c has no entries")
    if lower.max() >= INFINITE_BOUND or upper.min() <= -INFINITE_BOUND:
        # For SciPy, a bound that is infinite on the wrong side is no error, but infeasible.
        is_empty = (lower >= INFINITE_BOUND) | (upper <= -INFINITE_BOUND)
        lower, upper = np.where(is_empty, 1.0, lower), np.where(is_empty, 0.0, upper)
    model = _core.Model()
    model.add_columns(cost, lower, upper, [], None)
    if integrality is not None and np.any(integrality):
        given = np.ravel(integrality)
        codes = as_vector(given[0] if given.size == 1 else given, "integrality", cost.size)
        if not np.isin(codes, (0, 1, 2, 3)).all():
            raise InputError("integrality must hold only 0, 1, 2 and 3")
        model.set_integer(np.flatnonzero(codes % 2).tolist(), True)
        for column in np.flatnonzero(codes >= 2).tolist():
            model.make_semicontinuous(column)
    return model


def search_fields(solved: Mapping[str, Any]) -> dict[str, Any]:
    return {
        "mip_node_count": solved["nodes"],
        "mip_dual_bound": solved["bound"],
        "mip_gap": solved["gap"],
    }


def linprog(
    c: ArrayLike,
    A_ub: MatrixLike | None = None,
    b_ub: ArrayLike | None = None,
    A_eq: MatrixLike | None = None,
    b_eq: ArrayLike | None = None,
    bounds: Any = (0, None),
    method: str = "auto",
    callback: Callback | None = None,
    options: Mapping[str, Any] | None = None,
    x0: ArrayLike | None = None,
    integrality: ArrayLike | None = None,
) -> LinprogResult:
    """Minimises c @ x, with A_ub @ x <= b_ub, A_eq @ x == b_eq and the bounds on x.

    `method` and `options` take SciPy's names and infimum's. `callback` gets a `Progress`. `x0` is
    ignored, as by SciPy's default method.
    """
    if c is None:
        raise NotNumbersError("c must be an array of numbers, not None")
    cost = as_vector(c, "c")
    lower, upper = column_bounds(bounds, cost.size)
    model = model_of(cost, lower, upper, integrality)
    limits, targets = (
        add_constraints(model, A_ub, b_ub, "ub"),
        add_constraints(model, A_eq, b_eq, "eq"),
    )
    if options and options.get("disp"):
        callback = callback or print
    solved = model.solve(False, translated(method, options or {}), listener(callback), None, None)

    status, message = VERDICTS[solved["status"]]
    x = fun = slack = con = None
    sides: list[tuple[Floats | None, Floats | None]] = [(None, None)] * 4
    count = limits.size
    if solved["has_solution"]:
        x, fun, activity = solved["x"], solved["objective"], solved["row_activity"]
        slack, con = limits - activity[:count], targets - activity[count:]
    if x is not None and solved["y"] is not None:
        y, reduced = solved["y"], solved["reduced_costs"]
        # At a vertex, the reduced cost of a column off its bound is mere rounding.
        is_vertex = not solved["evidence"]["relative"]
        sides = [
            (slack, y[:count]),
            (con, y[count:]),
            (x - lower, np.where(is_vertex & (x > lower), 0, np.maximum(reduced, 0))),
            (upper - x, np.where(is_vertex & (x < upper), 0, np.minimum(reduced, 0))),
        ]
    ineqlin, eqlin, low, high = (Sensitivity(residual=r, marginals=m) for r, m in sides)
    return LinprogResult(
        x=x,
        fun=fun,
        slack=slack,
        con=con,
        success=status == 0,
        status=status,
        message=message,
        nit=solved["iterations"],
        crossover_nit=solved["crossover_iterations"],
        ineqlin=ineqlin,
        eqlin=eqlin,
        lower=low,
        upper=high,
        evidence=solved["evidence"],
        fun_exact=solved.get("objective_exact") if status == 0 else None,
        x_exact=solved.get("x_exact") if status == 0 else None,
        **search_fields(solved),
    )
