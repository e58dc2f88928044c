"""The races on polynomial matrix programs."""

import math
import tempfile
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from bench.harness.page import Figure, Section, table_head, table_row
from bench.harness.race import Settings, alternate, speed_up
from bench.harness.shared_memory import with_joint_peak
from bench.harness.solvers import COMMAND, Run, run, run_metered, sdp_command, timed
from bench.problems.sdp import (
    Case,
    agree,
    read_verdict,
    write_case_as_xml,
    write_outline,
    write_random_program,
)

RANDOM_FLAGS = ("--precision=768", "--maxIterations=5")
BOOTSTRAP_CASE = "SingletScalar_cT_test_nmax6-primal_dual_optimal"
CONVERTER = COMMAND.parent / "sdpb" / "pmp2sdp"
WIDE_PRECISION = "--precision=1024"
RANK_STEPS = 3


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


def plan_of(problem: Path, *flags: str) -> dict[str, float]:
    command = [str(COMMAND), "sdp", str(problem), "--plan", "--json", WIDE_PRECISION, "--threads=1"]
    return dict(run([*command, *flags]).report["plan"])


def race_sdp_ranks(_: Settings) -> Section:
    section = Section()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        source, problem = folder / "generated.xml", folder / "sdp"
        write_random_program(source, variables=900, blocks=32, degree=40)
        timed([str(CONVERTER), WIDE_PRECISION, f"--input={source}", f"--output={problem}"])
        flags = (WIDE_PRECISION, "--threads=1", f"--maxIterations={RANK_STEPS}")
        command = sdp_command(problem, folder / "out", *flags)
        measured = [with_joint_peak(partial(run_metered, command, ranks)) for ranks in (1, 4)]
        plans = [plan_of(problem, f"--ranks-per-node={ranks}") for ranks in (1, 4)]
    (one, one_mib), (four, four_mib) = measured
    if four.report["objective"] != one.report["objective"]:
        section.faults.append("Four ranks give another objective than one.")

    def compare(work: str, ours: float, name: str, other: float, unit: str) -> None:
        columns = (work, f"{ours:.4g} {unit}", f"{name} {other:.4g} {unit}")
        section.figures.append(Figure(*columns, ours / other, "times that"))

    compare("Memory of 4 ranks together", four_mib, "one rank", one_mib, "MiB")
    compare("CPU time of the busiest of 4", four.cpu_seconds, "one rank", one.cpu_seconds, "s")
    for work, plan, mib in zip(("one rank", "4 ranks"), plans, (one_mib, four_mib), strict=True):
        compare(f"Planned memory of {work}", plan["node_bytes"] / 2**20, "measured", mib, "MiB")
    step = one.seconds / RANK_STEPS
    compare("Planned step of one rank", plans[0]["step_seconds"], "measured", step, "s")
    section.notes += [phase_table({"One rank": one}), describe_large_plan()]
    return section


def describe_large_plan() -> str:
    with tempfile.TemporaryDirectory() as name:
        write_outline(Path(name), 10_000, [(1, 80), (2, 80)] * 1000)
        plan = plan_of(Path(name), "--nodes=8", "--ranks-per-node=128")
    return (
        "A prediction, not a measurement: 10,000 variables and 320,000 rows in 2,000 blocks, on 8 "
        f"nodes of 128 ranks, take {plan['node_bytes'] / 1e9:.0f} GB on the fullest node, or "
        f"{plan['least_node_bytes'] / 1e9:.0f} GB with the least work space, and "
        f"{plan['step_seconds']:.0f} s a step."
    )
