"""The races of `explain`, and of the plug-in for PyPSA."""

import math
import os
import statistics
import sys
from functools import partial
from pathlib import Path

from bench.harness.contest import HIGHS_METHODS
from bench.harness.page import SPEED_UP, Figure, Section
from bench.harness.race import Settings, alternate
from bench.harness.solvers import COMMAND, Run, python_for, run
from bench.problems.lp import ROOT

PEERS = ROOT / "bench" / "peers"
LONGEST_SEARCH = 60.0
START_SECONDS = 0.5
"""For a peer's process to start and to read."""
REPEATED_SECONDS = 15.0
"""A call of `optimize` that takes less is repeated."""
CONFLICTS = {
    "plant": "One plant's least output",
    "peak": "One step's demand",
    "emissions": "The year's emissions",
}


def best_iis_seconds(model: Path, limit: float) -> float:
    """The second strategy is stopped once it cannot win."""
    for priority in ("rows", "columns"):
        result = run(
            [sys.executable, str(PEERS / "iis_worker.py"), str(model), priority],
            limit + START_SECONDS,
        )
        limit = min(limit, result.seconds) if result.status == "infeasible" else limit
    return limit


def race_conflicts(settings: Settings) -> Section:
    section, limit = Section(), min(settings.limit, LONGEST_SEARCH)
    times = []
    for problem in settings.problems("infeasible/"):
        command = [str(COMMAND), "explain", str(problem.path), "--json", "--quiet", "--threads=1"]
        whole, alone = run(command), run([*command, "--no-relaxation"])
        if not whole.report.get("conflict", {}).get("irreducible"):
            section.faults.append(f"`{problem.name}` has no irreducible conflict.")
        times.append((whole.seconds, alone.seconds, best_iis_seconds(problem.path, limit)))
        if times[-1][2] < whole.seconds:
            section.losses.append((problem.name, whole.seconds, times[-1][2]))
    *ours, theirs = (statistics.geometric_mean(own) for own in zip(*times, strict=True))
    for work, seconds in zip(
        ("With the least relaxation", "The conflict alone"), ours, strict=True
    ):
        section.figures.append(
            Figure(work, f"{seconds:.3g} s", f"HiGHS {theirs:.3g} s", theirs / seconds, SPEED_UP)
        )
    unfinished = sum(own[2] == limit for own in times)
    section.notes.append(
        f"HiGHS is charged the limit of {limit:g} s on {unfinished} of {len(times)} models."
    )
    return section


def generator_of(settings: Settings) -> Path:
    return Path(
        os.environ.get("INFIMUM_NETWORKS") or settings.data.parent / "tools" / "pypsa_models.py"
    )


def on_network(settings: Settings, task: str) -> Run:
    return run(
        [python_for("pypsa"), str(PEERS / "pypsa_worker.py"), str(generator_of(settings)), task]
    )


def race_optimize(settings: Settings) -> Section:
    if not generator_of(settings).exists():
        return Section(notes=["There was no generator of networks."])
    section, methods = Section(), ("infimum", *HIGHS_METHODS)
    runs = alternate(
        *(partial(on_network, settings, method) for method in methods),
        short_seconds=REPEATED_SECONDS,
    )
    best = {
        method: min(own, key=lambda result: result.seconds)
        for method, own in zip(methods, runs, strict=True)
        if own[0].status == "optimal"
    }
    ours = best.pop("infimum")
    method, theirs = min(best.items(), key=lambda item: item[1].seconds)
    if not math.isclose(ours.objective or 0, theirs.objective or math.nan, rel_tol=1e-6):
        section.faults.append(f"The objectives are {ours.objective} and {theirs.objective}.")
    for work, key in (("The whole call", "seconds"), ("The solver alone", "solving")):
        own, peer = ours.report[key], theirs.report[key]
        section.figures.append(
            Figure(work, f"{own:.3g} s", f"HiGHS {method} {peer:.3g} s", peer / own, SPEED_UP)
        )
    return section


def race_planted(settings: Settings) -> Section:
    if not generator_of(settings).exists():
        return Section(notes=["There was no generator of networks."])
    section, solve = Section(), on_network(settings, "none")
    for task, cause in CONFLICTS.items():
        found = on_network(settings, task)
        if found.status != "infeasible":
            section.faults.append(f"{cause}: the status is `{found.status}`.")
            continue
        alone = found.report["conflict_seconds"]
        ours = f"{found.seconds:.3g} s, or {alone:.3g} s without the relaxation"
        work = f"{cause}: {found.report['members']:,} bounds"
        share = found.seconds / solve.seconds
        section.figures.append(
            Figure(work, ours, f"our solve {solve.seconds:.3g} s", share, "of its time")
        )
    section.notes.append(f"The model has {solve.report['rows']:,} rows.")
    return section
