"""The races on hard and on huge linear programs. All use two threads, unless ranks are compared."""

import gzip
import json
import os
import statistics
import subprocess
import tempfile
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from bench.harness.contest import cap_after, highs_order, highs_peer, hold_contest
from bench.harness.page import Figure, Section, table_head, table_row
from bench.harness.race import REPEATS, Settings, alternate, audit, best, speed_up
from bench.harness.solvers import Run, infimum, python_for, run, run_metered
from bench.problems.lp import ROOT, Problem
from bench.suites.barrier import HIGHS_HEADS, THREADS, row_of

HARD = ("hard/", "netlib/qap12", "netlib/qap15")
PDLP_VARIANTS = ("plain", "presolve", "polishing")
TOLERANCES = (1e-4, 1e-6)
BEYOND_CACHE = "energy-large/estd_be_12td"
TIMED_ITERATIONS = 400


def charged(result: Run, limit: float) -> float:
    return min(result.seconds, limit) if result.status == "optimal" else limit


def mean_figure(work: str, peer: str, times: Sequence[tuple[float, float]]) -> Figure:
    ours, theirs = (statistics.geometric_mean(column) for column in zip(*times, strict=True))
    return speed_up(work, ours, peer, theirs)


def race_hard(settings: Settings) -> Section:
    section = Section()
    rows = [table_head("Model", "infimum, s", "By", *HIGHS_HEADS)]
    times = []
    for problem in settings.problems(*HARD):
        flags = (f"--threads={THREADS}", f"--time-limit={settings.limit}")
        ours = partial(run, infimum(problem.path, *flags))
        peer = highs_peer(problem.path, THREADS)
        contest = hold_contest(ours, peer, highs_order, settings.limit, problem.status)
        audit(problem, contest.ours, section)
        our_time = min(charged(result, settings.limit) for result in contest.ours)
        times.append((our_time, charged(contest.peer, settings.limit)))
        rows.append(row_of(problem, contest))
    section.figures.append(mean_figure("Geometric mean", "HiGHS's best", times))
    section.notes[:0] = ["\n".join(rows), f"The limit was {settings.limit:g} s for both sides."]
    return section


def pdlp(model: Path, tolerance: float, *flags: str) -> list[str]:
    worker = ROOT / "bench" / "peers" / "pdlp_worker.py"
    return [python_for("ortools"), str(worker), str(model), f"--tolerance={tolerance}", *flags]


def race_pdlp(model: Path, tolerance: float, limit: float) -> tuple[float, str]:
    """Its best time and variant. Each variant is stopped once it cannot be the best."""
    seconds, winner = limit, "no answer"
    for variant in PDLP_VARIANTS:
        cap = min(limit, cap_after(seconds))
        flags = (f"--threads={THREADS}", f"--time-limit={cap}", f"--variant={variant}")
        if (taken := charged(run(pdlp(model, tolerance, *flags)), limit)) < seconds:
            seconds, winner = taken, variant
    return seconds, winner


def time_pdhg(model: Path, tolerance: float, limit: float, section: Section) -> float:
    """A point that took crossover counts, as the time that it took."""
    saved = model.with_suffix(".json")
    flags = ("--method=pdhg", "--no-crossover", f"--tolerance={tolerance}", f"--output={saved}")
    [runs] = alternate(
        partial(run, infimum(model, *flags, f"--threads={THREADS}", f"--time-limit={limit}"))
    )
    if "carry no digits" in runs[-1].report.get("evidence", {}).get("warning", ""):
        return limit
    if (
        runs[-1].status == "optimal"
        and run(pdlp(model, tolerance, f"--judge={saved}")).status != "optimal"
    ):
        section.faults.append(f"Our point for `{model.stem}` breaks the rule at {tolerance:g}.")
    return min(charged(result, limit) for result in runs)


def race_pdhg(settings: Settings) -> Section:
    section = Section()
    limit = settings.limit
    heads = [f"{side} at {t:.0e}, s" for t in TOLERANCES for side in ("infimum", "PDLP")]
    rows = [table_head("Model", *heads)]
    times: dict[float, list[tuple[float, float]]] = {tolerance: [] for tolerance in TOLERANCES}
    for problem in settings.problems(*HARD):
        cells = []
        with tempfile.TemporaryDirectory() as folder:
            model = Path(folder) / problem.path.stem
            model.write_bytes(gzip.decompress(problem.path.read_bytes()))
            ours, theirs, variant = 0.0, 0.0, ""
            for tolerance in TOLERANCES:
                # A side that ran out at one tolerance would run out at a tighter one.
                if ours < limit:
                    ours = time_pdhg(model, tolerance, limit, section)
                if theirs < limit:
                    theirs, variant = race_pdlp(model, tolerance, limit)
                times[tolerance].append((ours, theirs))
                cells += [
                    f"{ours:.3g}" + (", no answer" if ours == limit else ""),
                    f"{theirs:.3g}, {variant}",
                ]
        rows.append(table_row(f"`{problem.name.partition('/')[2]}`", *cells))
        print(rows[-1], flush=True)
    section.figures += [
        mean_figure(f"Geometric mean at {t:.0e}", "PDLP's best", times[t]) for t in TOLERANCES
    ]
    section.notes += ["\n".join(rows), f"The limit was {limit:g} s for both sides."]
    return section


def iterate_on(problem: Problem, threads: int, ranks: int = 1) -> Run:
    """Its time is that of one iteration."""
    flags = ("--method=pdhg", "--no-presolve", f"--max-iterations={TIMED_ITERATIONS}")
    # A launcher would answer the exit code of a limit by killing the ranks that are still measured.
    shell = ["sh", "-c", '"$@"; true', "sh"]
    result = run_metered([*shell, *infimum(problem.path, *flags, f"--threads={threads}")], ranks)
    usage = result.report["pdhg"]
    return replace(result, seconds=usage["iteration_seconds"] / usage["iterations"])


def race_iteration(settings: Settings) -> Section:
    section = Section()
    for problem in settings.problems(BEYOND_CACHE):
        ours = machine = 0.0
        for _ in range(REPEATS):
            result = iterate_on(problem, THREADS)
            size = result.report["pdhg"]["iteration_bytes"]
            ours = max(ours, size / result.seconds)
            reader = [str(ROOT / "build" / "read_bandwidth"), str(size)]
            machine = max(machine, float(subprocess.check_output(reader)))
        columns = (
            f"{size >> 20} MiB an iteration",
            f"{ours / 1e9:.1f} GB/s",
            f"reading alone {machine / 1e9:.1f} GB/s",
        )
        section.figures.append(Figure(*columns, 100 * ours / machine, "%"))

        runs = alternate(*(partial(iterate_on, problem, 1, ranks) for ranks in (1, 2)))
        times = [1000 * best(own) for own in runs]
        sizes = [own[0].report["pdhg"]["bytes"] / 2**20 for own in runs]
        for what, unit, (one, two) in (("time", "ms", times), ("memory", "MiB", sizes)):
            cells = (f"Two ranks, {what} of each", f"{two:.3g} {unit}", f"one {one:.3g} {unit}")
            section.figures.append(Figure(*cells, two / one, "of it"))
        sent = runs[1][0].report["pdhg"]["sent_bytes"]
        section.notes.append(
            f"A rank sends {sent / 1024:.0f} KiB in an iteration. "
            f"Rank 0 also holds the model, and peaks at {runs[1][0].peak_mib:.0f} MiB; "
            f"one process alone peaks at {runs[0][0].peak_mib:.0f} MiB."
        )
    return section


def race_pypsa(settings: Settings) -> Section:
    section = Section()
    models = [problem.path for problem in settings.problems("pypsa/lp_10x1460")]
    models += [
        Path(name) for name in os.environ.get("INFIMUM_LARGE_MODEL", "").split(os.pathsep) if name
    ]
    loose = ("--no-crossover", "--tolerance=1e-4")
    requests = {
        "A vertex": (),
        "No crossover, 1e-4": loose,
        "PDHG, 1e-4": ("--method=pdhg", *loose),
    }
    rows = [
        table_head(
            "Rows", "Request", "Status", "Seconds", "Of which crossover", "Iterations", "Peak MiB"
        )
    ]
    for model in models:
        for name, flags in requests.items():
            limit = [f"--time-limit={settings.limit}"] if "--method=pdhg" in flags else []
            result = run_metered(infimum(model, f"--threads={THREADS}", *flags, *limit))
            usage = result.report[result.report["method"]]
            figures = (
                f"{result.seconds:.3g}",
                f"{usage['crossover_seconds']:.3g}",
                f"{usage['iterations']:,}",
                f"{result.peak_mib:.0f}",
            )
            rows.append(
                table_row(
                    f"{result.report['model']['rows']:,}", name, f"`{result.status}`", *figures
                )
            )
            print(rows[-1], json.dumps(usage), flush=True)
    section.notes.append("\n".join(rows))
    return section
