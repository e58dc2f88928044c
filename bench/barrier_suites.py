"""The races on energy models, which `auto` may give to the barrier method. All use two threads."""

import subprocess
from functools import partial

from bench.page import Figure, Section, table_head, table_row
from bench.problems import DEFINITE, ROOT
from bench.race import REPEATS, Settings, alternate, audit, best, shifted_geometric_mean, speed_up
from bench.solvers import Run, highs, infimum, run, run_metered

THREADS = 2
FLAGS = (f"--threads={THREADS}", "--time-limit=600")
HIPO = "--solver=hipo"
ENERGYSCOPE_PEER_LIMIT = 100


def describe(result: Run) -> str:
    usage = result.report.get("barrier")
    if usage is None:
        return "simplex"
    return (
        f"barrier, {usage['iterations']} iterations; crossover {usage['crossover_seconds']:.2g} s"
    )


def race_energy(settings: Settings) -> Section:
    section = Section()
    rows = [table_head("Model", "infimum, s", "By", "HiGHS simplex, s", "HiPO, s")]
    times: list[tuple[float, float]] = []
    for problem in settings.problems("energy/"):
        ours, simplex = alternate(
            partial(run, infimum(problem.path, *FLAGS)), partial(run, highs(problem.path, *FLAGS))
        )
        # Only the better peer counts, so HiPO is stopped once it has clearly lost.
        limit = f"--time-limit={1.2 * best(simplex) + 0.5}"
        [hipo] = alternate(partial(run, highs(problem.path, *FLAGS, HIPO, limit)))
        finished = [result for result in simplex + hipo if result.status == problem.status]
        if not audit(problem, ours, section) or not finished:
            section.faults.append(f"`{problem.name}` was not solved by both sides.")
            continue
        times.append((best(ours), best(finished)))
        hipo_cell = f"{'' if hipo[0].status in DEFINITE else 'over '}{best(hipo):.3g}"
        cells = (f"{best(ours):.3g}", ours[0].report["method"], f"{best(simplex):.3g}", hipo_cell)
        rows.append(table_row(f"`{problem.name.removeprefix('energy/')}`", *cells))
        print(rows[-1], flush=True)
    mean, peer = (shifted_geometric_mean(column) for column in zip(*times, strict=True))
    columns = ("Energy models", f"{mean:.3f} s", f"HiGHS or HiPO {peer:.3f} s")
    section.figures.append(Figure(*columns, mean / peer, "of its time", 0.5, 0.25))
    section.notes.append("\n".join(rows))
    return section


def race_energy_large(settings: Settings) -> Section:
    section = Section()
    for problem in settings.problems("energy-large/"):
        is_genx = "GenX" in problem.name
        name = f"`{problem.name.removeprefix('energy-large/')}`"
        ours = run_metered(infimum(problem.path, *FLAGS))
        limit = [] if is_genx else [f"--time-limit={ENERGYSCOPE_PEER_LIMIT}"]
        theirs = run_metered(highs(problem.path, *FLAGS, HIPO, *limit))
        if not audit(problem, [ours], section):
            continue
        if is_genx:
            section.figures.append(speed_up(name, ours.seconds, "HiPO", theirs.seconds, 3, 10))
        section.notes.append(
            f"{name}: {ours.objective:.10g} in {ours.seconds:.1f} s and {ours.peak_mib:.0f} MiB "
            f"({describe(ours)}). HiPO ends with `{theirs.status}` after {theirs.seconds:.0f} s, "
            f"in {theirs.peak_mib:.0f} MiB."
        )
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
        section.figures.append(Figure(*columns, 100 * ours / machine, "%", 60, 80, True))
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
