"""A linear or mixed-integer program that can be edited, and solved again."""

import copy
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import inf
from typing import Any, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from infimum import _core
from infimum._arrays import (
    Floats,
    MatrixLike,
    StrPath,
    as_bounds,
    as_matrix,
    as_sparse,
    as_vector,
    bound_pair,
)
from infimum._explanation import Explanation
from infimum._results import Callback, Result, listener

Bounds: TypeAlias = ArrayLike | Sequence[float | None] | None


@dataclass(slots=True, eq=False)
class LpResult(Result):
    """What the status does not call for is None. After a limit, `x` is the last point."""

    method: str
    objective: float | None
    x: Floats | None
    row_activity: Floats | None
    y: Floats | None
    """The objective's change per unit of each row's bound."""
    reduced_costs: Floats | None
    ray: Floats | None
    """The proof: multipliers of the rows if infeasible, a direction in x if unbounded."""
    evidence: dict[str, Any]
    device: dict[str, Any] | None
    objective_exact: Fraction | None = None
    """This and the three below come with `exact=True`."""
    x_exact: list[Fraction] | None = None
    y_exact: list[Fraction] | None = None
    ray_exact: list[Fraction] | None = None
    bound: float | None = None
    """With integers: no solution is better. `x` is then the best one, after a limit too."""
    gap: float | None = None
    nodes: int | None = None
    has_solution: bool = False
    """`x` is an optimum, or the best solution of an integer model at a limit."""
    crossover_iterations: int = 0


@dataclass(frozen=True, slots=True, eq=False)
class Incumbent:
    """A solution with whole integers that is better than all before it."""

    x: Floats
    objective: float
    bound: float
    seconds: float


class Model:
    """Minimises or maximises cost @ x + offset, with bounds on x and on the rows of matrix @ x.

    Rows and columns count from 0, and None is no bound. Arrays that are read from a model are
    read-only copies. A copy or a pickle holds the whole model, but not its basis.
    """

    def __init__(self, maximize: bool = False, offset: float = 0.0) -> None:
        self._core = _core.Model()
        self.maximize = maximize
        self.offset = offset

    @classmethod
    def read(cls, path: StrPath) -> Self:
        """From an MPS, CPLEX LP or .nl file, plain or compressed."""
        model = cls()
        model._core = _core.Model.read(path)
        return model

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_core": self._core.state()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state, _core=_core.Model.from_state(state["_core"]))

    def copy(self) -> Self:
        return copy.copy(self)

    def write(self, path: StrPath) -> None:
        self._core.write(path)

    def solve(
        self,
        *,
        warm: bool = True,
        progress: Callback | None = None,
        start: ArrayLike | Mapping[int, float] | StrPath | None = None,
        on_incumbent: Callable[[Incumbent], object] | None = None,
        **options: Any,
    ) -> LpResult:
        """Goes on from the last basis and its factors, unless `warm` is false.

        With integers, `start` gives values for all columns or for some, or a file of them, and
        `on_incumbent` gets each better solution.
        Returning True from it ends the solve as `interrupted`.
        """
        values = (
            start
            if start is None or isinstance(start, str | os.PathLike)
            else self._start_values(start)
        )
        announce = on_incumbent and (lambda *fields: on_incumbent(Incumbent(*fields)))
        return LpResult(**self._core.solve(warm, options, listener(progress), values, announce))

    def explain(self, *, progress: Callback | None = None, **options: Any) -> Explanation:
        """Finds a conflict and the least relaxation if it is infeasible, or a ray if unbounded."""
        return Explanation.of(self._core.explain(options, listener(progress)))

    def _start_values(self, start: ArrayLike | Mapping[int, float]) -> Floats:
        if not isinstance(start, Mapping):
            return as_vector(start, "start", self._core.columns)
        values = np.full(self._core.columns, np.nan)
        values[list(start)] = list(start.values())
        return values

    def add_column(
        self,
        cost: float = 0.0,
        lower: float | None = 0.0,
        upper: float | None = inf,
        entries: Mapping[int, float] | None = None,
        name: str = "",
        integer: bool = False,
    ) -> int:
        """`entries` maps rows to coefficients. Returns the column's number."""
        entries = entries or {}
        names = [name] if name else []
        self._core.add_column(
            cost, *bound_pair(lower, upper), names, list(entries), list(entries.values())
        )
        if integer:
            self.set_integer(self._core.columns - 1)
        return self._core.columns - 1

    def add_row(
        self,
        entries: Mapping[int, float],
        lower: float | None = -inf,
        upper: float | None = inf,
        name: str = "",
    ) -> int:
        """`entries` maps columns to coefficients. Returns the row's number."""
        names = [name] if name else []
        self._core.add_row(*bound_pair(lower, upper), names, list(entries), list(entries.values()))
        return self._core.rows - 1

    def add_columns(
        self,
        cost: ArrayLike,
        lower: Bounds = 0.0,
        upper: Bounds = inf,
        matrix: MatrixLike | None = None,
        names: Sequence[str] = (),
        integer: ArrayLike = False,
    ) -> range:
        costs = as_vector(cost, "cost")
        marked = self._core.columns + np.flatnonzero(as_vector(integer, "integer", costs.size))
        lows, highs = as_bounds(lower, upper, costs.size)
        entries = None if matrix is None else as_matrix(matrix, "matrix")[0]
        self._core.add_columns(costs, lows, highs, list(names), entries)
        self._core.set_integer(marked.tolist(), True)
        return range(self._core.columns - costs.size, self._core.columns)

    def add_rows(
        self,
        matrix: MatrixLike,
        lower: Bounds = -inf,
        upper: Bounds = inf,
        names: Sequence[str] = (),
    ) -> range:
        entries, (count, _) = as_matrix(matrix, "matrix")
        lows, highs = as_bounds(lower, upper, count)
        self._core.add_rows(entries, lows, highs, list(names))
        return range(self._core.rows - count, self._core.rows)

    def remove(self, rows: Iterable[int] = (), columns: Iterable[int] = ()) -> None:
        """Those that follow move up."""
        self._core.remove(list(rows), list(columns))

    def set_cost(self, column: int, cost: float) -> None:
        self._core.set_cost(column, cost)

    def set_integer(self, column: int, integer: bool = True) -> None:
        self._core.set_integer([column], bool(integer))

    def make_semicontinuous(self, column: int) -> None:
        """The column may then be 0 as well as within its present bounds."""
        self._core.make_semicontinuous(column)

    def make_indicator(self, row: int, column: int, value: bool = True) -> None:
        """The row's present bounds then hold only if the binary column has this value."""
        self._core.make_indicator(row, column, bool(value))

    def add_sos(self, kind: int, columns: Iterable[int]) -> None:
        """At most `kind` of the columns, 1 or 2, are nonzero, and two must be neighbours."""
        self._core.add_ordered_set(kind, list(columns))

    def set_coefficient(self, row: int, column: int, value: float) -> None:
        self._core.set_entry(row, column, value)

    def set_column_bounds(self, column: int, lower: float | None, upper: float | None) -> None:
        self._core.set_column_bounds(column, *bound_pair(lower, upper))

    def set_row_bounds(self, row: int, lower: float | None, upper: float | None) -> None:
        self._core.set_row_bounds(row, *bound_pair(lower, upper))

    @property
    def maximize(self) -> bool:
        return self._core.maximize

    @maximize.setter
    def maximize(self, value: bool) -> None:
        self._core.maximize = bool(value)

    @property
    def offset(self) -> float:
        return self._core.offset

    @offset.setter
    def offset(self, value: float) -> None:
        self._core.offset = value

    @property
    def shape(self) -> tuple[int, int]:
        return self._core.rows, self._core.columns

    @property
    def cost(self) -> Floats:
        return self._field("cost")

    @cost.setter
    def cost(self, values: ArrayLike) -> None:
        self._core.set_all_costs(as_vector(values, "cost", self._core.columns))

    @property
    def integer(self) -> NDArray[np.bool_]:
        marks = self._core.integer().astype(bool)
        marks.flags.writeable = False
        return marks

    @property
    def column_bounds(self) -> tuple[Floats, Floats]:
        return self._field("column_lower"), self._field("column_upper")

    @column_bounds.setter
    def column_bounds(self, pair: tuple[Bounds, Bounds]) -> None:
        self._core.set_all_bounds(False, *as_bounds(*pair, self._core.columns))

    @property
    def row_bounds(self) -> tuple[Floats, Floats]:
        return self._field("row_lower"), self._field("row_upper")

    @row_bounds.setter
    def row_bounds(self, pair: tuple[Bounds, Bounds]) -> None:
        self._core.set_all_bounds(True, *as_bounds(*pair, self._core.rows))

    @property
    def matrix(self) -> Any:
        """As a `scipy.sparse.csc_array`."""
        return as_sparse(self._core.matrix())

    @property
    def column_names(self) -> list[str]:
        return self._core.names(False)

    @property
    def row_names(self) -> list[str]:
        return self._core.names(True)

    def _field(self, name: str) -> Floats:
        values = self._core.get(name)
        values.flags.writeable = False
        return values


def solve_all(models: Iterable[Model], *, warm: bool = True, **options: Any) -> list[LpResult]:
    """Solves many small models side by side, each on one thread. A limit holds for each.

    If `device` lists accelerators, they share the models out.
    """
    cores = [model._core for model in models]
    if len(set(map(id, cores))) < len(cores):
        raise _core.InputError("a model appears twice; pass a copy of it")
    return [LpResult(**fields) for fields in _core.solve_all(cores, warm, options)]
