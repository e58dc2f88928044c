"""What all solves report."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

Status: TypeAlias = Literal[
    "optimal",
    "infeasible",
    "unbounded",
    "feasible",
    "done",
    "time_limit",
    "iteration_limit",
    "node_limit",
    "interrupted",
    "numerical_trouble",
]


@dataclass(slots=True, eq=False)
class Result:
    status: Status
    iterations: int
    seconds: float


@dataclass(frozen=True, slots=True)
class Progress:
    """A snapshot of a running solve. A figure that the phase does not know is NaN."""

    phase: str
    iterations: int
    seconds: float
    objective: float
    primal_infeasibility: float
    dual_infeasibility: float
    bound: float = math.nan
    nodes: int = 0

    def __str__(self) -> str:
        figures = (
            ("obj", self.objective, ".8g"),
            ("bound", self.bound, ".8g"),
            ("pinf", self.primal_infeasibility, ".1e"),
            ("dinf", self.dual_infeasibility, ".1e"),
        )
        known = (
            f"  {name} {value:{form}}" for name, value, form in figures if not math.isnan(value)
        )
        return f"{self.seconds:.1f}s  {self.phase}  iter {self.iterations}{''.join(known)}"


Callback: TypeAlias = Callable[[Progress], object]
"""Called about ten times a second. Returning True ends the solve as `interrupted`."""


class StoppedError(RuntimeError):
    """Work that has no partial result ended early."""

    def __init__(self, status: Status) -> None:
        super().__init__(status)
        self.status = status


def listener(callback: Callback | None) -> Callable[..., object] | None:
    if callback is None:
        return None
    return lambda *fields: callback(Progress(*fields))


def require_done(fields: dict[str, Any]) -> dict[str, Any]:
    if fields["status"] != "done":
        raise StoppedError(fields["status"])
    return fields
