"""The races on polynomial matrix programs."""

import math
import tempfile
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from bench.harness.page import Figure, Section, table_head, table_row
from bench.harness.race import Settings, alternate, speed_up
from bench.harness.solvers import Run, run_metered, sdp_command, timed
from bench.problems.sdp import Case, agree, read_verdict, write_case_as_xml, write_random_program

RANDOM_FLAGS = ("--precision=768", "--maxIterations=5")
BOOTSTRAP_CASE = "SingletScalar_cT_test_nmax6-primal_dual_optimal"


def old_sdpb(problem: Path, flags: Sequence[str]) -> Run:
    verdict = problem.with_suffix(".out")
    _, seconds = timed(
        ["sdpb", "-s", str(problem), "--maxThreads=2", "--noFinalCheckpoint", *flags]
    )
    return Run("done", process_seconds=seconds, report=read_verdict(verdict))


def solve_program(problem: Path, folder: Path, flags: Sequence[str], ranks: int = 1) -> Run:
    threads = f"--threads={2 // ranks}"
    return run_metered(sdp_command(problem, folder / "out", threads, *flags), ranks)


def quickest(runs: Sequence[Run]) -> Run:
    return min(runs, key=lambda result: result.process_seconds)


def phase_table(runs: dict[str, Run]) -> str:
    phases = dict.fromkeys(name for own in runs.values() for name in own.report["timings"])
    rows = [table_row("reading", *(f"{own.read_seconds:.2f}" for own in runs.values()))]
    for name in phases:
        seconds = (own.report["timings"].get(name, 0) for own in runs.values())
        rows.append(table_row(f"`{name}`", *(f"{value:.2f}" for value in seconds)))
    return "\n".join([table_head("Phase, s", *runs), *rows])


def race_sdp(settings: Settings) -> Section:
    section = Section()
    case = Case(settings.data / "sdp" / BOOTSTRAP_CASE)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        generated, converted = folder / "generated.xml", folder / "bootstrap.xml"
        write_random_program(generated, variables=200, blocks=20, degree=40)
        write_case_as_xml(case, converted)
        phases = {}
        for work, own_input, xml, flags in (
            ("Generated, 5 iterations", generated, generated, RANDOM_FLAGS),
            ("`SingletScalar_cT`, to the end", case.inputs[0], converted, case.flags),
        ):
            races = (
                partial(solve_program, own_input, folder, flags),
                partial(old_sdpb, xml, flags),
            )
            short_seconds = math.inf if xml == generated else 0
            ours, peer = map(quickest, alternate(*races, short_seconds=short_seconds))
            if not agree(ours.report["objective"], peer.report["primalObjective"], 25):
                section.faults.append(f"{work}: the two objectives differ.")
            section.figures.append(
                speed_up(work, ours.process_seconds, "SDPB 1.0", peer.process_seconds)
            )
            phases[work] = ours
    section.notes.append(phase_table(phases))
    return section


def race_sdp_sizes(_: Settings) -> Section:
    section = Section()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        problem = folder / "generated.xml"
        runs = {}
        for work, blocks, ranks in (
            ("820 rows", 20, 1),
            ("8200 rows", 200, 1),
            ("8200 rows, 2 ranks", 200, 2),
        ):
            if ranks == 1:
                write_random_program(problem, variables=200, blocks=blocks, degree=40)
            runs[work] = solve_program(problem, folder, RANDOM_FLAGS, ranks)
    small, large, split = runs.values()
    if split.report["objective"] != large.report["objective"]:
        section.faults.append("Two ranks give another objective than one.")
    for work, own in runs.items():
        columns = (work, f"{own.process_seconds:.3g} s, {own.peak_mib:.0f} MiB", "")
        ratio = own.process_seconds / small.process_seconds
        section.figures.append(Figure(*columns, ratio, "times the time of 820 rows"))
    return section
