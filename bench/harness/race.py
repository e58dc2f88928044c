"""What all races share: their settings, the taking of turns, and the audit of our answers."""

import statistics
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from bench.harness.page import SPEED_UP, Figure, Section
from bench.harness.solvers import Run
from bench.problems.lp import DEFINITE, Problem, public_problems

SHIFT = 0.01
REPEATS = 3
SHORT_SECONDS = 2.0
"""A solver that takes less runs REPEATS times, and its best run counts."""


@dataclass(frozen=True)
class Settings:
    data: Path
    only: str
    dense_size: int
    limit: float
    """In seconds, for both sides of the races on hard models."""
    side_by_side: int = 1
    """How many models of a one-thread race on MIPLIB run at a time."""

    def problems(self, *prefixes: str) -> list[Problem]:
        return [p for p in public_problems(self.data / "lp", *prefixes) if self.only in p.name]


def shifted_geometric_mean(seconds: Sequence[float]) -> float:
    return statistics.geometric_mean(value + SHIFT for value in seconds) - SHIFT


def alternate(*solvers: Callable[[], Run], short_seconds: float = SHORT_SECONDS) -> list[list[Run]]:
    """Runs the solvers in turn, so that a drifting machine treats all alike."""
    runs = [[solver()] for solver in solvers]
    repeat_short(solvers, runs, short_seconds)
    return runs


def repeat_short(
    solvers: Sequence[Callable[[], Run]],
    runs: Sequence[list[Run]],
    short_seconds: float = SHORT_SECONDS,
) -> None:
    """Adds the later turns of those whose first run was short."""
    for _ in range(REPEATS - 1):
        for solver, own in zip(solvers, runs, strict=True):
            if (own[0].seconds or own[0].process_seconds) < short_seconds:
                own.append(solver())


def best(runs: Sequence[Run]) -> float:
    return min(result.seconds for result in runs)


def audit(problem: Problem, runs: Sequence[Run], section: Section) -> bool:
    """True if every one of our runs gave the right answer. Records why not."""
    for got in runs:
        if problem.contradicts(got.status, got.objective) or got.status in ("crashed", "refused"):
            section.faults.append(
                f"`{problem.name}` gave {got.status} {got.objective}, "
                f"not {problem.status} {problem.objective}."
            )
            return False
        if got.status not in DEFINITE:
            section.notes.append(f"infimum ends `{problem.name}` with `{got.status}`.")
            return False
    return True


def speed_up(work: str, ours: float, peer: str, theirs: float) -> Figure:
    return Figure(work, f"{ours:.3g} s", f"{peer} {theirs:.3g} s", theirs / ours, SPEED_UP)
