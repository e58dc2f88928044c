"""SciPy's `milp`."""

from collections.abc import Mapping, Sized
from math import inf
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from infimum._arrays import Floats, NotNumbersError, as_matrix, as_vector
from infimum._core import InputError
from infimum._linprog import VERDICTS, Fields, model_of, search_fields, translated
from infimum._results import listener


class MilpResult(Fields):
    """SciPy's fields, and the check's `evidence`. After a limit, `x` is the best solution."""

    x: Floats | None
    fun: float | None
    success: bool
    status: int
    message: str
    mip_node_count: int | None
    mip_dual_bound: float | None
    mip_gap: float | None
    evidence: dict[str, Any]


def constraint_list(constraints: Any) -> list[tuple[Any, Any, Any]]:
    """Each is a `LinearConstraint`, or a tuple of its arguments."""
    if constraints is None:
        return []

    def is_one(item: Any) -> bool:
        return hasattr(item, "A") and hasattr(item, "lb")

    def is_matrix(item: Any) -> bool:
        try:
            return not is_one(item) and np.ndim(item) in (1, 2) and not isinstance(item, tuple)
        except ValueError:
            return False

    if not is_one(constraints) and not isinstance(constraints, Sized):
        raise NotNumbersError("constraints must be a LinearConstraint, a tuple, or a list of them")
    if is_one(constraints) or (len(constraints) == 3 and is_matrix(constraints[0])):
        constraints = [constraints]
    found = []
    for item in constraints:
        parts = (item.A, item.lb, item.ub) if is_one(item) else tuple(item)
        if not 1 <= len(parts) <= 3:
            raise InputError("a constraint must be a LinearConstraint or a tuple (A, lb, ub)")
        defaults: tuple[Any, ...] = (None, -inf, inf)
        a, lower, upper = parts + defaults[len(parts) :]
        found.append((a if hasattr(a, "tocsc") else np.atleast_2d(a), lower, upper))
    return found


def spread(values: ArrayLike, name: str, count: int) -> Floats:
    return as_vector(np.ravel(values)[0] if np.size(values) == 1 else values, name, count)


def milp(
    c: ArrayLike,
    *,
    integrality: ArrayLike | None = None,
    bounds: Any = None,
    constraints: Any = None,
    options: Mapping[str, Any] | None = None,
) -> MilpResult:
    """Minimises c @ x. `bounds` is a `Bounds` or a pair (lb, ub), and by default x >= 0.

    `integrality` is 0 for a continuous column, 1 for an integer, 2 for a semi-continuous one and 3
    for a semi-integer. `options` takes SciPy's names and infimum's.
    """
    cost = as_vector(c, "c")
    ends: Any = (0.0, inf) if bounds is None else bounds
    if not hasattr(ends, "lb") and not (isinstance(ends, Sized) and len(ends) == 2):
        raise NotNumbersError("bounds must be a Bounds or a pair (lb, ub)")
    lower, upper = (ends.lb, ends.ub) if hasattr(ends, "lb") else ends
    model = model_of(
        cost, spread(lower, "lb", cost.size), spread(upper, "ub", cost.size), integrality
    )
    for a, low, high in constraint_list(constraints):
        entries, (count, _) = as_matrix(a, "A")
        model.add_rows(entries, spread(low, "lb", count), spread(high, "ub", count), [])
    show = print if options and options.get("disp") else None
    solved = model.solve(
        False, translated("auto", options or {}, RuntimeWarning), listener(show), None, None
    )

    status, message = VERDICTS[solved["status"]]
    return MilpResult(
        x=solved["x"] if solved["has_solution"] else None,
        fun=solved["objective"] if solved["has_solution"] else None,
        success=status == 0,
        status=status,
        message=message,
        evidence=solved["evidence"],
        **search_fields(solved),
    )
