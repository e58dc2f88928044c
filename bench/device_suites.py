"""The accelerator's figures. Its cycles are simulated."""

import tempfile
from functools import partial
from pathlib import Path

from bench.page import Figure, Section, table_head, table_row
from bench.problems import Problem, write_dense
from bench.race import Settings, alternate, audit, best
from bench.recovery_problems import planted
from bench.solvers import Run, infimum, run

ROUTED_MEGAHERTZ = 77
"""From `make synth`, rounded down."""
BYTES_PER_CYCLE = 4 * 16
NETLIB = [
    "afiro",
    "sc50a",
    "sc50b",
    "kb2",
    "sc105",
    "adlittle",
    "stocfor1",
    "blend",
    "share2b",
    "recipe",
    "scagr7",
    "sc205",
    "lotfi",
    "vtp.base",
    "share1b",
    "israel",
    "boeing2",
    "bore3d",
    "brandy",
    "beaconfd",
    "agg",
    "scorpion",
    "bandm",
    "capri",
    "e226",
    "grow7",
    "scfxm1",
]


def on_dense(chip: str, rows: int, cols: int, gaussian: bool, *flags: str) -> tuple[Run, float]:
    """The run on the chip, and the seconds of the CPU's tableau on one thread."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "dense.mps"
        write_dense(path, rows, gaussian, cols=cols)
        [cpu] = alternate(partial(run, infimum(path, "--method=tableau", "--threads=1", *flags)))
        return run(infimum(path, f"--device={chip}", *flags)), best(cpu)


def race_device(_: Settings) -> Section:
    section = Section()

    def add(
        work: str, got: Run, cpu: float, figure: tuple[float, str, float], more: bool = False
    ) -> None:
        device = got.report["device"]
        if got.status not in ("optimal", "iteration_limit") or device["host_pivots"] > 0:
            section.faults.append(f"{work}: {got.status}, {device}.")
        ours = f"{device['pivots']} steps, {device['cycles']} cycles"
        value, unit, target = figure
        section.figures.append(
            Figure(work, ours, f"CPU {1e3 * cpu:.3g} ms", value, unit, target, None, more)
        )

    got, cpu = on_dense("sim:wide", 31, 32, True)
    device = got.report["device"]
    add("32 x 32, `wide`", got, cpu, (device["cycles"] / device["pivots"], "cycles a pivot", 20))
    for kind in ("uniform", "Gaussian"):
        got, cpu = on_dense("sim:fixed", 64, 128, kind == "Gaussian")
        milliseconds = got.report["device"]["cycles"] / ROUTED_MEGAHERTZ / 1e3
        add(
            f"65 x 128, {kind}, `fixed`",
            got,
            cpu,
            (milliseconds, f"ms at {ROUTED_MEGAHERTZ} MHz", 1),
        )

    got, cpu = on_dense("sim:fixed", 999, 1000, False, "--max-iterations=100")
    device = got.report["device"]
    share = 100 * device["pivots"] * 2 * 4e6 / (BYTES_PER_CYCLE * device["cycles"])
    add("1000 x 1000, streamed, `fixed`", got, cpu, (share, "% of the bandwidth", 80), more=True)

    with planted(64, 256, 8) as p:
        cpu = best(alternate(partial(p.solve, section, "--method=admm", "--threads=1"))[0])
        for chip in ("float", "fixed"):
            got = p.solve(section, f"--device=sim:{chip}")
            device = got.report["device"]
            work = f"ADMM, 64 x 256, `{chip}`, to {device['error']:.0e}"
            add(
                work,
                got,
                cpu,
                (device["cycles"] / device["pivots"] / 64 / 256, "cycles an entry", 0.25),
            )
    return section


def pivots_cell(problem: Problem, chip: str, section: Section) -> str:
    got = run(infimum(problem.path, f"--device={chip}"))
    audit(problem, [got], section)
    device = got.report["device"]
    text = f"{device['pivots']} + {device['host_pivots']}"
    has_failed = device["host_pivots"] > 0.05 * got.report["iterations"] + 2
    return f"**{text}, {device['outcome']}**" if has_failed else text


def race_device_netlib(settings: Settings) -> Section:
    section = Section()
    rows = [
        table_row(f"`{p.name}`", *(pivots_cell(p, chip, section) for chip in ("sim", "sim:fixed")))
        for p in settings.problems("netlib/")
        if p.name.removeprefix("netlib/") in NETLIB
    ]
    section.notes.append("\n".join([table_head("Model", "float32", "Fixed point"), *rows]))
    return section
