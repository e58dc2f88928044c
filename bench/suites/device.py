"""The figures of the accelerator's cores alone. Their cycles are simulated."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from bench.harness.page import Figure, Section, table_head, table_row
from bench.harness.race import Settings, alternate, audit, best
from bench.harness.solvers import Run, infimum, run
from bench.problems.lp import Problem, write_dense
from bench.problems.recovery import planted

BYTES_PER_CYCLE = 4 * 16
NETLIB_SIDE = 500


@contextmanager
def dense_file(rows: int, cols: int, gaussian: bool, seed: int = 1) -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "dense.mps"
        write_dense(path, rows, gaussian, seed, cols)
        yield path


def cpu_seconds(path: Path, *flags: str) -> float:
    return best(alternate(partial(run, infimum(path, "--threads=1", *flags)))[0])


def on_dense(chip: str, rows: int, cols: int, gaussian: bool, *flags: str) -> tuple[Run, float]:
    """The run on the chip, and the seconds of the CPU's tableau on one thread."""
    with dense_file(rows, cols, gaussian) as path:
        cpu = cpu_seconds(path, "--method=tableau", *flags)
        return run(infimum(path, f"--device={chip}", "--threads=1", *flags)), cpu


def race_device(_: Settings) -> Section:
    section = Section()

    def add(work: str, got: Run, cpu: float, figure: tuple[float, str]) -> None:
        device = got.report["device"]
        if got.status not in ("optimal", "iteration_limit") or device["host_pivots"] > 0:
            section.faults.append(f"{work}: {got.status}, {device}.")
        ours = f"{device['pivots']} steps, {device['cycles']} simulated cycles"
        section.figures.append(Figure(work, ours, f"CPU {1e3 * cpu:.3g} ms", *figure))

    for chip, name, rows, cols in (("wide", "32 x 32", 31, 32), ("fixed", "65 x 128", 64, 128)):
        got, cpu = on_dense(f"sim:{chip}", rows, cols, True)
        device = got.report["device"]
        add(f"{name}, `{chip}`", got, cpu, (device["cycles"] / device["pivots"], "cycles a pivot"))

    got, cpu = on_dense("sim:fixed", 999, 1000, False, "--max-iterations=100")
    device = got.report["device"]
    share = 100 * device["pivots"] * 2 * 4e6 / (BYTES_PER_CYCLE * device["cycles"])
    add("1000 x 1000, streamed, `fixed`", got, cpu, (share, "% of the bandwidth"))

    with planted(64, 256, 8) as p:
        cpu = best(alternate(partial(p.solve, section, "--method=admm", "--threads=1"))[0])
        for chip in ("float", "fixed"):
            got = p.solve(section, f"--device=sim:{chip}", "--threads=1")
            device = got.report["device"]
            work = f"ADMM, 64 x 256, `{chip}`, to {device['error']:.0e}"
            add(work, got, cpu, (device["cycles"] / device["pivots"] / 64 / 256, "cycles an entry"))
    return section


def pivots_cell(got: Run) -> str:
    device = got.report["device"]
    text = f"{device['pivots']} + {device['host_pivots']}"
    has_failed = device["host_pivots"] > 0.05 * got.report["iterations"] + 2
    return f"**{text}, {device['outcome']}**" if has_failed else text


def is_small(problem: Problem, side: int) -> bool:
    """Whether it has at most `side` rows and as many columns, as it is read."""
    shape = run(infimum(problem.path, "--time-limit=0")).report["model"]
    return bool(max(shape["rows"], shape["columns"]) <= side)


def race_device_netlib(settings: Settings) -> Section:
    section = Section()
    rows = [table_head("Model", "float32", "Fixed point")]
    for problem in settings.problems("netlib/"):
        if not is_small(problem, NETLIB_SIDE):
            continue
        runs = [run(infimum(problem.path, f"--device={chip}")) for chip in ("sim", "sim:fixed")]
        if audit(problem, runs, section):
            rows.append(table_row(f"`{problem.name}`", *map(pivots_cell, runs)))
            print(rows[-1], flush=True)
    section.notes.append("\n".join(rows))
    return section
