"""Why a model has no optimum."""

from dataclasses import dataclass, field
from typing import Any, Literal, Self

from infimum._arrays import Floats
from infimum._results import Result


@dataclass(frozen=True, slots=True)
class Bound:
    """One bound of a row or of a column."""

    index: int
    name: str
    side: Literal["lower", "upper"]


@dataclass(frozen=True, slots=True)
class MovedBound(Bound):
    old: float
    new: float


@dataclass(frozen=True, slots=True)
class Conflict:
    """Bounds that no point meets together, with all other bounds taken away."""

    rows: list[Bound]
    columns: list[Bound]
    irreducible: bool
    """Without any one of them, the rest are feasible."""
    needs_integers: bool


@dataclass(frozen=True, slots=True)
class Relaxation:
    """Moves of bounds that make the model feasible. `total` is the sum of their distances."""

    rows: list[MovedBound]
    columns: list[MovedBound]
    total: float
    least: bool


@dataclass(slots=True, eq=False)
class Explanation(Result):
    """It prints as the command's summary. The status `optimal` leaves nothing to explain."""

    text: str = field(repr=False)
    ray: Floats | None
    conflict: Conflict | None = None
    relaxation: Relaxation | None = None

    def __str__(self) -> str:
        return self.text

    @classmethod
    def of(cls, fields: dict[str, Any]) -> Self:
        if "conflict" in fields:
            rows, columns, *rest = fields["conflict"]
            fields["conflict"] = Conflict(
                [Bound(*b) for b in rows], [Bound(*b) for b in columns], *rest
            )
        if "relaxation" in fields:
            rows, columns, *rest = fields["relaxation"]
            fields["relaxation"] = Relaxation(
                [MovedBound(*b) for b in rows], [MovedBound(*b) for b in columns], *rest
            )
        return cls(**fields)
