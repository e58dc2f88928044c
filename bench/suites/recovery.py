"""The races on basis pursuit."""

import statistics
import subprocess
import sys
from functools import partial

from bench.harness.page import Figure, Section
from bench.harness.race import REPEATS, Settings, alternate, best, speed_up
from bench.harness.solvers import Run, run
from bench.problems.lp import ROOT
from bench.problems.recovery import RELATIVE_ERROR, planted

METHODS = ("auto", "admm")
ECG_TOLERANCE = "1e-3"


def spgl1(*arguments: object) -> Run:
    worker = ROOT / "bench" / "peers" / "recovery_worker.py"
    result = run([sys.executable, str(worker), *map(str, arguments)])
    if result.status != "optimal":
        raise SystemExit(f"spgl1 ended with {result.status}")
    return result


def race_pursuit(_: Settings) -> Section:
    section = Section()
    times = []
    for cols, share in ((2048, 10), (2048, 5), (8192, 10), (8192, 5)):
        with planted(cols // 4, cols, cols // 4 // share) as p:
            runs = alternate(
                *(partial(p.solve, section, f"--method={method}") for method in METHODS),
                partial(spgl1, p.a, p.b, p.x, RELATIVE_ERROR),
            )
        times.append([best(own) for own in runs])
        section.figures.append(speed_up(p.name, times[-1][0], "spgl1", times[-1][2]))
        if (error := runs[-1][0].report["error"]) > RELATIVE_ERROR:
            section.notes.append(f"On {p.name}, spgl1 stalls at an error of {error:.0e}.")
    ours, admm, theirs = map(statistics.geometric_mean, zip(*times, strict=True))
    section.figures += [
        speed_up("Geometric mean", ours, "spgl1", theirs),
        speed_up("The same with `--method admm`", admm, "spgl1", theirs),
    ]
    return section


def race_bandwidth(_: Settings) -> Section:
    section = Section()
    for cols in (16384, 32768):
        ours = machine = 0.0
        with planted(2048, cols, 204) as p:
            for _round in range(REPEATS):
                report = p.solve(section, "--method=admm").report
                size = report["iteration_bytes"]
                ours = max(ours, size * report["iterations"] / report["iteration_seconds"])
                reader = [str(ROOT / "build" / "read_bandwidth"), str(size)]
                machine = max(machine, float(subprocess.check_output(reader)))
        columns = (f"{p.name}, {size >> 20} MiB a pass", f"{ours / 1e9:.1f} GB/s")
        reading = f"reading alone {machine / 1e9:.1f} GB/s"
        section.figures.append(Figure(*columns, reading, 100 * ours / machine, "%"))
    return section


def race_streaming(_: Settings) -> Section:
    section = Section()
    for rows, limit in ((2048, "128M"), (8192, "1G")):
        with planted(rows, 32768, rows // 10) as p:
            for method in METHODS:
                p.leave_page_cache()
                got = p.solve(section, f"--method={method}", f"--memory-limit={limit}")
                work = f"{p.name}, limit {limit}, `{method}`"
                section.figures.append(
                    Figure(work, f"{got.seconds:.1f} s", "", got.peak_mib, "MiB")
                )
    return section


def race_ranks(_: Settings) -> Section:
    section = Section()
    with planted(8192, 32768, 819) as p:
        for method in METHODS:
            flags = (f"--method={method}", "--threads=1")
            runs = alternate(*(partial(p.solve, section, *flags, ranks=n) for n in (1, 2)))
            times = [min(result.cpu_seconds for result in own) for own in runs]
            peaks = [min(result.peak_mib for result in own) for own in runs]
            for what, unit, (one, two) in (("CPU time", "s", times), ("memory", "MiB", peaks)):
                columns = (f"`{method}`, {what}", f"{two:.4g} {unit}", f"one {one:.4g} {unit}")
                section.figures.append(Figure(*columns, two / one, "of it"))
    return section


def race_ecg(settings: Settings) -> Section:
    example = ROOT / "build" / "examples" / "example_recover"
    signal = settings.data / "l1" / "ecg_mV.npy"
    line = subprocess.check_output([example, signal, ECG_TOLERANCE], text=True).strip()
    return Section(notes=[f"From {line}."])
