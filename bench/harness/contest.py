"""A race against the best of a peer's methods, model by model."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from bench.harness.race import SHORT_SECONDS, repeat_short
from bench.harness.solvers import Run, highs, run
from bench.problems.lp import DEFINITE

HIGHS_METHODS = {"simplex": "simplex", "ipx": "IPX", "hipo": "HiPO"}
"""The values of its option `solver`, and their names."""
NOISE_SHARE, NOISE_SECONDS = 0.25, 0.02
"""How much longer than its best a short run may take by chance."""

Peer = Callable[[str, float], Run]
"""Runs a method for at most so many seconds."""


@dataclass(frozen=True)
class Contest:
    ours: list[Run]
    theirs: dict[str, Run]
    """Each method's best run. One that was stopped is charged the time that it was given."""
    winner: str
    """The quickest method that answers, or else the one that gives up first."""

    @property
    def peer(self) -> Run:
        return self.theirs[self.winner]

    def cell(self, method: str) -> str:
        result = self.theirs[method]
        if result.status == "time_limit":
            return f"over {result.seconds:.3g}"
        return f"{result.seconds:.3g}" + ("" if result.status in DEFINITE else ", no answer")


def cap_after(seconds: float) -> float:
    """A method that needs longer cannot beat this time, even in the repeats of a short run."""
    return seconds * (1 + NOISE_SHARE) + NOISE_SECONDS if seconds < SHORT_SECONDS else seconds


def hold_contest(
    ours: Callable[[], Run],
    peer: Peer,
    methods: Callable[[Run], Sequence[str]],
    limit: float,
    status: str = "optimal",
) -> Contest:
    """`methods` orders the peer's from our first run. That changes only how long this takes.

    An answer of the peer's counts if it has the right `status`, which may be `unknown`.
    """

    def answers(result: Run) -> bool:
        return result.status in DEFINITE and status in (result.status, "unknown")

    def attempt(method: str, cap: float) -> Run:
        result = peer(method, cap)
        # Neither has a time of its own.
        return (
            replace(result, seconds=cap) if result.status in ("time_limit", "crashed") else result
        )

    own = [ours()]
    runs: dict[str, list[Run]] = {}
    cap = limit
    for method in methods(own[0]):
        runs[method] = [result := attempt(method, cap)]
        if answers(result):
            cap = min(cap, cap_after(result.seconds))
    close = [m for m, [first] in runs.items() if answers(first) and first.seconds <= cap]
    repeat_short(
        [ours, *(partial(attempt, m, limit) for m in close)], [own, *(runs[m] for m in close)]
    )

    def rank(result: Run) -> tuple[bool, float]:
        return not answers(result), result.seconds

    theirs = {method: min(results, key=rank) for method, results in runs.items()}
    return Contest(own, theirs, min(theirs, key=lambda method: rank(theirs[method])))


def highs_order(ours: Run) -> Sequence[str]:
    """Where we kept to the sparse simplex, that is likeliest to be HiGHS's best too."""
    interior = ("ipx", "hipo")
    is_simplex = "simplex" in ours.report.get("method", "simplex")
    return ("simplex", *interior) if is_simplex else (*interior, "simplex")


def highs_peer(model: Path, threads: int, runner: Callable[[Sequence[str]], Run] = run) -> Peer:
    def attempt(method: str, limit: float) -> Run:
        flags = (f"--threads={threads}", f"--solver={method}", f"--time-limit={limit}")
        result = runner(highs(model, *flags))
        if result.status == "refused" or (result.status, method) == ("crashed", "simplex"):
            raise SystemExit(f"HiGHS cannot run {method} on {model}")
        return result

    return attempt


def describe_winners(winners: Sequence[str], names: dict[str, str]) -> str:
    return ", ".join(f"{name} on {winners.count(method)}" for method, name in names.items())
