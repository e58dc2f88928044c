"""The races on models with integer columns."""

import statistics
from collections.abc import Sequence

from bench.harness.page import Figure, Section, table_head, table_row
from bench.harness.race import Settings
from bench.harness.solvers import Run, highs, infimum_with_integers, run
from bench.problems.mip import integer_problems

LONGEST_LIMIT = 120.0
SHIFT = 1.0
OVERRUN = 10.0
"""HiGHS can pass its own limit by far, so it is ended this many seconds later."""


def mean_seconds(runs: Sequence[Run], limit: float) -> float:
    charged = (min(r.seconds, limit) if r.status == "optimal" else limit for r in runs)
    return statistics.geometric_mean(seconds + SHIFT for seconds in charged) - SHIFT


def outcome(result: Run) -> str:
    if result.status == "optimal":
        return f"{result.seconds:.2f} s"
    gap = result.report.get("gap")
    return "no solution" if gap is None else f"gap {100 * gap:.3g}%"


def race(
    settings: Settings, folders: Sequence[str], gap: float, threads: int, lists_all: bool
) -> Section:
    section = Section()
    limit = min(settings.limit, LONGEST_LIMIT)
    flags = (f"--gap={gap}", f"--threads={threads}", f"--time-limit={limit}")
    rows = [table_head("Model", "infimum", "HiGHS")]
    sides: tuple[list[Run], list[Run]] = ([], [])
    for problem in integer_problems(settings.data, *folders):
        if settings.only not in problem.name:
            continue
        ours = run(infimum_with_integers(problem.path, *flags))
        peer = run(highs(problem.path, *flags), limit + OVERRUN)
        if fault := problem.fault(ours, gap):
            section.faults.append(f"On `{problem.name}`, {fault}.")
        sides[0].append(ours)
        sides[1].append(peer)
        row = table_row(f"`{problem.name}`", outcome(ours), outcome(peer))
        print(row, flush=True)
        if lists_all or mean_seconds([ours], limit) > 2 * mean_seconds([peer], limit) + 0.1:
            rows.append(row)
    means = [mean_seconds(runs, limit) for runs in sides]
    solved = [sum(result.status == "optimal" for result in runs) for runs in sides]
    cells = [f"{mean:.3g} s, {count} solved" for mean, count in zip(means, solved, strict=True)]
    work = f"{len(sides[0])} models"
    section.figures.append(
        Figure(work, cells[0], f"HiGHS {cells[1]}", means[0] / means[1], "of its time")
    )
    section.notes += ["\n".join(rows), f"The limit was {limit:g} s for both sides."]
    return section


def race_energy(settings: Settings, gap: float) -> Section:
    return race(settings, ("mip/energy", "lp/energy"), gap, threads=2, lists_all=True)


def race_miplib(settings: Settings) -> Section:
    return race(settings, ("mip/miplib3", "mip/miplib2017"), 1e-4, threads=1, lists_all=False)
