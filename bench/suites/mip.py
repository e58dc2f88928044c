"""The races on models with integer columns."""

import statistics
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor

from bench.harness.page import Figure, Section, table_head, table_row
from bench.harness.race import Settings
from bench.harness.solvers import Run, highs, infimum, infimum_with_integers, run
from bench.problems.mip import IntegerProblem, integer_problems

ENERGY = ("mip/energy", "lp/energy")
MIPLIB = ("mip/miplib3", "mip/miplib2017")
DEFAULT_GAP = 1e-4
LARGE_TREES = (
    "10teams arki001 harp2 mas76 misc07 mod011 noswot pk1 qiu rout set1ch stein27 stein45 "
    "neos-3083819-nubu neos-3611689-kaihu neos-860300 neos17 pg"
)
"""The models that one thread solves in 120 s, with over 1,000 nodes."""
LONGEST_LIMIT = 120.0
SHIFT = 1.0
OVERRUN = 10.0
"""A peer can pass its own limit by far, so it is ended this many seconds later."""


def mean_seconds(runs: Sequence[Run], limit: float) -> float:
    charged = (min(r.seconds, limit) if r.status == "optimal" else limit for r in runs)
    return statistics.geometric_mean(seconds + SHIFT for seconds in charged) - SHIFT


def outcome(result: Run) -> str:
    if result.status == "optimal":
        return f"{result.seconds:.2f} s"
    gap = result.report.get("gap")
    if gap is None:
        return "no solution" if result.objective is None else "no finite gap"
    return f"gap {100 * gap:.3g}%"


def summary(runs: Sequence[Run], limit: float) -> str:
    solved = sum(result.status == "optimal" for result in runs)
    return f"{mean_seconds(runs, limit):.3g} s, {solved} solved"


class Race:
    """Runs each side on one model after another. The first side is held against the others."""

    def __init__(self, settings: Settings, gap: float, *sides: str) -> None:
        self.settings = settings
        self.gap = gap
        self.limit = min(settings.limit, LONGEST_LIMIT)
        self.runs: dict[str, list[Run]] = {side: [] for side in sides}
        self.rows = [table_head("Model", *sides)]
        self.section = Section()

    def problems(self, folders: Sequence[str]) -> list[IntegerProblem]:
        problems = integer_problems(self.settings.data, *folders)
        return [problem for problem in problems if self.settings.only in problem.name]

    def flags(self, threads: int) -> tuple[str, ...]:
        return (f"--gap={self.gap}", f"--threads={threads}", f"--time-limit={self.limit}")

    def ours(self, problem: IntegerProblem, threads: int) -> Run:
        result = run(infimum_with_integers(problem.path, *self.flags(threads)))
        if fault := problem.fault(result, self.gap):
            self.section.faults.append(f"On `{problem.name}`, {fault}.")
        return result

    def peer(self, command: Callable[..., list[str]], problem: IntegerProblem, threads: int) -> Run:
        return run(command(problem.path, *self.flags(threads)), self.limit + OVERRUN)

    def record(self, problem: IntegerProblem, *results: Run, is_listed: bool = True) -> None:
        for runs, result in zip(self.runs.values(), results, strict=True):
            runs.append(result)
        row = table_row(f"`{problem.name}`", *map(outcome, results))
        print(row, *(f"{r.report.get('nodes')} nodes" for r in results), flush=True)
        if is_listed:
            self.rows.append(row)

    def finish(self) -> Section:
        (_, first), *others = self.runs.items()
        for side, runs in others:
            if not runs:
                continue
            ratio = mean_seconds(first, self.limit) / mean_seconds(runs, self.limit)
            cells = summary(first, self.limit), f"{side} {summary(runs, self.limit)}"
            work = f"{len(runs)} models" if len(runs) > 1 else "One model"
            self.section.figures.append(Figure(work, *cells, ratio, "of its time"))
        self.section.notes += ["\n".join(self.rows), f"The limit was {self.limit:g} s for all."]
        return self.section


def race_energy(settings: Settings, gap: float) -> Section:
    race = Race(settings, gap, "infimum", "HiGHS")
    for problem in race.problems(ENERGY):
        race.record(problem, race.ours(problem, 2), race.peer(highs, problem, 2))
    return race.finish()


def race_miplib(settings: Settings, name: str, peer: Callable[..., list[str]]) -> Section:
    race = Race(settings, DEFAULT_GAP, "infimum", name)
    problems = race.problems(MIPLIB)

    def take_turns(problem: IntegerProblem) -> tuple[Run, Run]:
        return race.ours(problem, 1), race.peer(peer, problem, 1)

    with ThreadPoolExecutor(settings.side_by_side) as pool:
        for problem, runs in zip(problems, pool.map(take_turns, problems), strict=True):
            ours, theirs = (mean_seconds([result], race.limit) for result in runs)
            race.record(problem, *runs, is_listed=ours > 2 * theirs + SHIFT)
    section = race.finish()
    if settings.side_by_side > 1:
        section.notes[-1] += f" {settings.side_by_side} models ran at a time, each on one core."
    return section


def race_threads(settings: Settings) -> Section:
    race = Race(settings, DEFAULT_GAP, "Two threads", "One thread")
    for problem in race.problems(MIPLIB):
        if problem.name in LARGE_TREES.split():
            race.record(problem, race.ours(problem, 2), race.ours(problem, 1))
    return race.finish()


def race_relaxation(settings: Settings) -> Section:
    race = Race(settings, 1e-2, "With integers", "Relaxation")
    for problem in race.problems(["lp/energy-large"]):
        if problem.name == "GenX_1_three_zones":
            race.record(problem, race.ours(problem, 2), run(infimum(problem.path, "--threads=2")))
    return race.finish()
