"""The accelerator's figures. Its cycles are simulated."""

import statistics
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from bench.harness.page import Figure, Section, table_head, table_row
from bench.harness.race import Settings, alternate, audit, best
from bench.harness.solvers import Run, infimum, run
from bench.problems.lp import Problem, write_dense
from bench.problems.recovery import planted

ROUTED_MEGAHERTZ = 77
"""From `make synth`, rounded down."""
BYTES_PER_CYCLE = 4 * 16
ROUTED_CHIP = "sim:fixed"
NETLIB_SIDE = 500
"""A Netlib model is run if it has at most this many rows and as many columns, as it is read."""
TIME_HEADS = ("Core, ms", "Link, ms", "Host, ms", "Whole, ms", "CPU alone, ms", "Whole over CPU")


def whole_time(got: Run) -> tuple[float, float, float]:
    """The seconds of the core and of the link, both simulated, and of the host, measured."""
    device, hertz = got.report["device"], 1e6 * ROUTED_MEGAHERTZ
    # The link moves at most a byte a cycle.
    return (
        device["cycles"] / hertz,
        device["link_bytes"] / hertz,
        got.seconds - device["wait_seconds"],
    )


def time_cells(got: Run, cpu: float) -> list[str]:
    parts = whole_time(got)
    cells = [f"{1e3 * seconds:.3g}" for seconds in (*parts, sum(parts), cpu)]
    return [*cells, f"{sum(parts) / cpu:.2f}"]


def least_host_time(solver: Callable[[], Run]) -> Run:
    return min(alternate(solver)[0], key=lambda got: whole_time(got)[-1])


def on_dense(chip: str, rows: int, cols: int, gaussian: bool, *flags: str) -> tuple[Run, float]:
    """The run on the chip, and the seconds of the CPU's tableau on one thread."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "dense.mps"
        write_dense(path, rows, gaussian, cols=cols)
        [cpu] = alternate(partial(run, infimum(path, "--method=tableau", "--threads=1", *flags)))
        return least_host_time(
            partial(run, infimum(path, f"--device={chip}", "--threads=1", *flags))
        ), best(cpu)


def race_device(_: Settings) -> Section:
    section = Section()
    rows = [table_head("Work", *TIME_HEADS)]

    def add(work: str, got: Run, cpu: float, figure: tuple[float, str]) -> None:
        device = got.report["device"]
        if got.status not in ("optimal", "iteration_limit") or device["host_pivots"] > 0:
            section.faults.append(f"{work}: {got.status}, {device}.")
        ours = f"{device['pivots']} steps, {device['cycles']} simulated cycles"
        section.figures.append(Figure(work, ours, f"CPU {1e3 * cpu:.3g} ms", *figure))
        if device["name"] == ROUTED_CHIP:
            rows.append(table_row(work, *time_cells(got, cpu)))

    got, cpu = on_dense("sim:wide", 31, 32, True)
    device = got.report["device"]
    add("32 x 32, `wide`", got, cpu, (device["cycles"] / device["pivots"], "cycles a pivot"))
    for kind in ("uniform", "Gaussian"):
        got, cpu = on_dense("sim:fixed", 64, 128, kind == "Gaussian")
        milliseconds = got.report["device"]["cycles"] / ROUTED_MEGAHERTZ / 1e3
        add(
            f"65 x 128, {kind}, `fixed`",
            got,
            cpu,
            (milliseconds, f"ms in the core alone, simulated at {ROUTED_MEGAHERTZ} MHz"),
        )

    got, cpu = on_dense("sim:fixed", 999, 1000, False, "--max-iterations=100")
    device = got.report["device"]
    share = 100 * device["pivots"] * 2 * 4e6 / (BYTES_PER_CYCLE * device["cycles"])
    add("1000 x 1000, streamed, `fixed`", got, cpu, (share, "% of the bandwidth"))

    with planted(64, 256, 8) as p:
        cpu = best(alternate(partial(p.solve, section, "--method=admm", "--threads=1"))[0])
        for chip in ("float", "fixed"):
            got = least_host_time(partial(p.solve, section, f"--device=sim:{chip}", "--threads=1"))
            device = got.report["device"]
            work = f"ADMM, 64 x 256, `{chip}`, to {device['error']:.0e}"
            add(
                work,
                got,
                cpu,
                (device["cycles"] / device["pivots"] / 64 / 256, "cycles an entry"),
            )
    section.notes.append("\n".join(rows))
    return section


def pivots_cell(got: Run) -> str:
    device = got.report["device"]
    text = f"{device['pivots']} + {device['host_pivots']}"
    has_failed = device["host_pivots"] > 0.05 * got.report["iterations"] + 2
    return f"**{text}, {device['outcome']}**" if has_failed else text


def is_small(problem: Problem) -> bool:
    shape = run(infimum(problem.path, "--time-limit=0")).report["model"]
    return bool(max(shape["rows"], shape["columns"]) <= NETLIB_SIDE)


def race_device_netlib(settings: Settings) -> Section:
    section = Section()
    rows = [table_head("Model", "float32", "Fixed point", *TIME_HEADS)]
    problems = settings.problems("netlib/")
    times = []
    for problem in filter(is_small, problems):
        command = partial(infimum, problem.path, "--threads=1")
        [cpu] = alternate(partial(run, command()))
        in_float = run(command("--device=sim"))
        fixed = least_host_time(partial(run, command(f"--device={ROUTED_CHIP}")))
        if not audit(problem, [*cpu, in_float, fixed], section):
            continue
        times.append((sum(whole_time(fixed)), best(cpu)))
        cells = (pivots_cell(in_float), pivots_cell(fixed), *time_cells(fixed, best(cpu)))
        rows.append(table_row(f"`{problem.name}`", *cells))
        print(rows[-1], flush=True)
    whole, alone = map(statistics.geometric_mean, zip(*times, strict=True))
    work = f"Geometric mean of {len(times)} of the {len(problems)} models"
    columns = (work, f"{1e3 * whole:.3g} ms, partly simulated", f"CPU {1e3 * alone:.3g} ms")
    section.figures.append(Figure(*columns, whole / alone, "times the CPU's time"))
    section.notes.append("\n".join(rows))
    return section
