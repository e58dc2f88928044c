"""The races on energy models, which `auto` may give to the barrier method. All use two threads."""

import subprocess
from collections.abc import Callable, Sequence
from functools import partial

from bench.harness.contest import HIGHS_METHODS, Contest, highs_order, highs_peer, hold_contest
from bench.harness.page import Figure, Section, table_head, table_row
from bench.harness.race import REPEATS, Settings, audit, best, shifted_geometric_mean, speed_up
from bench.harness.solvers import Run, infimum, run, run_metered
from bench.problems.lp import DEFINITE, ROOT, Problem

THREADS = 2
TIME_LIMIT = 600
FLAGS = (f"--threads={THREADS}", f"--time-limit={TIME_LIMIT}")
HIGHS_HEADS = [f"HiGHS {name}, s" for name in HIGHS_METHODS.values()]
GENX_PEER_LIMIT, ENERGYSCOPE_PEER_LIMIT = 100, 45
"""For each method. A peer that runs out is charged no more, so a limit can only hide a lead."""


def describe(result: Run) -> str:
    usage = result.report.get("barrier")
    if usage is None:
        return "simplex"
    return (
        f"barrier, {usage['iterations']} iterations; crossover {usage['crossover_seconds']:.2g} s"
    )


def contest_on(problem: Problem, limit: float, runner: Callable[[Sequence[str]], Run]) -> Contest:
    ours = partial(runner, infimum(problem.path, *FLAGS))
    peer = highs_peer(problem.path, THREADS, runner)
    return hold_contest(ours, peer, highs_order, limit, problem.status)


def row_of(problem: Problem, contest: Contest) -> str:
    ours = (f"{best(contest.ours):.3g}", contest.ours[0].report["method"])
    name = f"`{problem.name.partition('/')[2]}`"
    row = table_row(name, *ours, *map(contest.cell, HIGHS_METHODS))
    print(row, flush=True)
    return row


def race_energy(settings: Settings) -> Section:
    section = Section()
    rows = [table_head("Model", "infimum, s", "By", *HIGHS_HEADS)]
    times: list[tuple[float, float]] = []
    for problem in settings.problems("energy/"):
        contest = contest_on(problem, TIME_LIMIT, run)
        if not audit(problem, contest.ours, section) or contest.peer.status != problem.status:
            section.faults.append(f"`{problem.name}` was not solved by both sides.")
            continue
        times.append((best(contest.ours), contest.peer.seconds))
        rows.append(row_of(problem, contest))
    mean, peer = (shifted_geometric_mean(column) for column in zip(*times, strict=True))
    section.figures.append(speed_up("Energy models", mean, "HiGHS's best", peer))
    section.notes.append("\n".join(rows))
    return section


def race_energy_large(settings: Settings) -> Section:
    section = Section()
    rows = [table_head("Model", "infimum, s", "By", *HIGHS_HEADS)]
    for problem in settings.problems("energy-large/"):
        is_genx = "GenX" in problem.name
        name = f"`{problem.name.removeprefix('energy-large/')}`"
        limit = GENX_PEER_LIMIT if is_genx else ENERGYSCOPE_PEER_LIMIT
        contest = contest_on(problem, limit, run_metered)
        if not audit(problem, contest.ours, section):
            continue
        ours, theirs = contest.ours[0], contest.peer
        peer = "HiGHS, unfinished,"
        if theirs.status in DEFINITE:
            peer = f"HiGHS {HIGHS_METHODS[contest.winner]}, in {theirs.peak_mib:.0f} MiB,"
        if is_genx:
            section.figures.append(speed_up(name, ours.seconds, peer, theirs.seconds))
        rows.append(row_of(problem, contest))
        section.notes.append(
            f"{name}: {ours.objective:.10g} in {ours.peak_mib:.0f} MiB ({describe(ours)})."
        )
    section.notes.insert(0, "\n".join(rows))
    return section


def race_factor(settings: Settings) -> Section:
    section = Section()
    for problem in settings.problems("netlib/qap15"):
        ours = machine = 0.0
        for _ in range(REPEATS):
            result = run(infimum(problem.path, *FLAGS, "--method=barrier"))
            if not audit(problem, [result], section):
                return section
            usage = result.report["barrier"]
            flops = usage["factor_flops"] * usage["factorisations"]
            ours = max(ours, flops / usage["factor_seconds"])
            rate = subprocess.check_output([ROOT / "build" / "blas_rate", "dsyrk", str(THREADS)])
            machine = max(machine, float(rate))
        columns = ("`qap15`", f"{ours / 1e9:.1f} Gflop/s", f"dsyrk {machine / 1e9:.1f} Gflop/s")
        section.figures.append(Figure(*columns, 100 * ours / machine, "%"))
        section.notes.append(f"The whole solve takes {result.seconds:.1f} s ({describe(result)}).")
    return section


def race_growth(settings: Settings) -> Section:
    section = Section()
    head = ("Rows", "Iterations", "Factor entries", "Barrier, s", "MiB", "`auto`, s", "MiB")
    rows = [table_head("Hours", *head)]
    for hours in (24, 168, 672):
        for problem in settings.problems(f"energy/Tulipa_1_EU_investment_simple_{hours}h"):
            runs = [
                run_metered(infimum(problem.path, *FLAGS, f"--method={method}"))
                for method in ("barrier", "auto")
            ]
            if audit(problem, runs, section):
                usage = runs[0].report["barrier"]
                sizes = (
                    runs[0].report["model"]["rows"],
                    usage["iterations"],
                    usage["factor_entries"],
                )
                costs = [cell for r in runs for cell in (f"{r.seconds:.3g}", f"{r.peak_mib:.0f}")]
                rows.append(table_row(str(hours), *(f"{size:,}" for size in sizes), *costs))
    section.notes.append("\n".join(rows))
    return section
