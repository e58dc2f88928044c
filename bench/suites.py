"""The races. Each takes the settings and returns its section of the page."""

import statistics
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from bench.page import Figure, Section
from bench.problems import DEFINITE, ROOT, Problem, public_problems, write_dense
from bench.solvers import Run, highs, infimum, run, run_clp, run_with_peak

TIME_LIMIT = 60.0
LONG_TIME_LIMIT = 600.0
"""For the dense and memory suites, whose figures mean something only for a finished solve."""
SHIFT = 0.01
REPEATS = 3
SHORT_SECONDS = 2.0
"""A solver that takes less runs REPEATS times, and its best run counts."""
START_UP_RUNS = 100


@dataclass(frozen=True)
class Settings:
    data: Path
    only: str
    dense_size: int

    def problems(self, *prefixes: str) -> list[Problem]:
        return [p for p in public_problems(self.data, *prefixes) if self.only in p.name]


def shifted_geometric_mean(seconds: Sequence[float]) -> float:
    return statistics.geometric_mean(value + SHIFT for value in seconds) - SHIFT


def alternate(*solvers: Callable[[], Run]) -> list[list[Run]]:
    """Runs the solvers in turn, so that a drifting machine treats all alike."""
    runs = [[solver()] for solver in solvers]
    for _ in range(REPEATS - 1):
        for solver, own in zip(solvers, runs, strict=True):
            if (own[0].seconds or own[0].process_seconds) < SHORT_SECONDS:
                own.append(solver())
    return runs


def audit(problem: Problem, runs: Sequence[Run], section: Section) -> bool:
    """True if every one of our runs gave the right answer. Records why not."""
    for got in runs:
        if problem.contradicts(got.status, got.objective) or got.status in ("crashed", "refused"):
            section.faults.append(
                f"`{problem.name}` gave {got.status} {got.objective}, "
                f"not {problem.status} {problem.objective}."
            )
            return False
        if got.status not in DEFINITE:
            section.notes.append(f"infimum ends `{problem.name}` with `{got.status}`.")
            return False
    return True


def race_sparse(settings: Settings, title: str, folders: Sequence[str]) -> Section:
    section = Section()
    flags = ("--threads=1", f"--time-limit={TIME_LIMIT}")
    times: list[tuple[str, float, float]] = []
    solved = 0
    for problem in settings.problems(*folders):
        ours, theirs = alternate(
            partial(run, infimum(problem.path, *flags)), partial(run, highs(problem.path, *flags))
        )
        if theirs[0].status == "crashed":
            raise SystemExit(f"HiGHS failed on {problem.name}")
        right = audit(problem, ours, section)
        solved += right
        if theirs[0].status not in DEFINITE:
            section.notes.append(f"HiGHS ends `{problem.name}` with `{theirs[0].status}`.")
        our_time = min(TIME_LIMIT, *(r.seconds for r in ours)) if right else TIME_LIMIT
        their_time = min(TIME_LIMIT, *(r.seconds for r in theirs))
        times.append((problem.name, our_time, their_time))
        print(f"{problem.name:<56}{our_time:9.4f} s   HiGHS {their_time:9.4f} s", flush=True)
    if not times:
        raise SystemExit(f"no problems for {title}")

    mean = shifted_geometric_mean([ours for _, ours, _ in times])
    peer = shifted_geometric_mean([theirs for _, _, theirs in times])
    section.figures.append(
        Figure(title, f"{mean:.4f} s", f"HiGHS {peer:.4f} s", mean / peer, "of its time", 1, 0.5)
    )
    section.losses = [(name, ours, theirs) for name, ours, theirs in times if ours > theirs]
    section.notes.insert(
        0, f"infimum solves {solved} of {len(times)} models and is slower on {len(section.losses)}."
    )
    return section


def speed_up(work: str, ours: float, peer: str, theirs: float, target: int, aim: int) -> Figure:
    columns = (work, f"{ours:.3f} s", f"{peer} {theirs:.2f} s")
    return Figure(*columns, theirs / ours, "times faster", target, aim, higher_is_better=True)


def race_dense_model(name: str, model: Path, section: Section) -> None:
    limit = f"--time-limit={LONG_TIME_LIMIT}"
    ours, theirs, single, dual, primal = alternate(
        partial(run, infimum(model, limit)),
        partial(run, highs(model, limit)),
        partial(run, infimum(model, limit, "--threads=1")),
        partial(run_clp, model, "dualsimplex"),
        partial(run_clp, model, "primalsimplex"),
    )
    clp = [r.process_seconds for r in dual + primal if r.status == "optimal"]
    if theirs[0].status != "optimal" or not clp:
        raise SystemExit(f"a peer did not solve the {name} model")
    if not audit(Problem(name, model, "optimal", theirs[0].objective), ours + single, section):
        return
    solve, peer = (min(r.seconds for r in runs) for runs in (ours, theirs))
    process = min(r.process_seconds for r in ours)
    section.figures += [
        speed_up(f"{name}, solve", solve, "HiGHS", peer, 25, 50),
        speed_up(f"{name}, whole process", process, "Clp", min(clp), 8, 15),
    ]
    section.notes.append(f"{name}: {min(r.seconds for r in single):.3f} s on one thread.")


def race_dense(settings: Settings) -> Section:
    section = Section()
    size = settings.dense_size
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder) / "dense.mps"
        for kind in ("Uniform", "Gaussian"):
            write_dense(model, size, gaussian=kind == "Gaussian")
            race_dense_model(f"{kind} {size} x {size}", model, section)
    return section


def race_memory(settings: Settings) -> Section:
    section = Section()
    flags = ("--threads=1", f"--time-limit={LONG_TIME_LIMIT}")
    _, interpreter = run_with_peak(highs())
    for problem in settings.problems("kennington/ken-18", "kennington/pds-20"):
        result, ours = run_with_peak(infimum(problem.path, *flags))
        _, raw = run_with_peak(highs(problem.path, *flags))
        if audit(problem, [result], section):
            net = raw - interpreter
            peer = f"HiGHS {net:.1f} MiB net, {raw:.1f} raw"
            section.figures.append(
                Figure(
                    f"`{problem.name}`", f"{ours:.1f} MiB", peer, ours / net, "of its net", 1, 0.5
                )
            )
    return section


def race_loading(settings: Settings) -> Section:
    section = Section()
    for problem in settings.problems("energy-large/estd_be_12td"):
        commands = (infimum(problem.path, "--time-limit=0"), highs(problem.path))
        rounds = [[run(command).read_seconds for command in commands] for _ in range(REPEATS)]
        ours, theirs = map(min, zip(*rounds, strict=True))
        if not (ours and theirs):
            raise SystemExit(f"a solver did not read {problem.name}")
        columns = (f"`{problem.name}`", f"{ours:.2f} s", f"HiGHS {theirs:.2f} s")
        section.figures.append(Figure(*columns, ours / theirs, "of its time", 1))
    return section


def race_start_up(_: Settings) -> Section:
    section = Section()
    problem = Problem("examples/grid.lp", ROOT / "examples" / "grid.lp", "optimal", None)
    runs = [run(infimum(problem.path)) for _ in range(START_UP_RUNS)]
    if audit(problem, runs, section):
        median = 1000 * statistics.median(r.process_seconds for r in runs)
        section.figures.append(
            Figure(f"`{problem.name}`", f"{median:.1f} ms", "", median, "ms", 20)
        )
    return section


SUITES: dict[str, Callable[[Settings], Section]] = {
    "netlib": partial(race_sparse, title="Netlib, infeasible", folders=("netlib/", "infeasible/")),
    "large": partial(race_sparse, title="Kennington, energy", folders=("kennington/", "energy/")),
    "dense": race_dense,
    "memory": race_memory,
    "loading": race_loading,
    "start-up": race_start_up,
}
SELF_CONTAINED = ("dense", "start-up")
"""The suites that need no public problems."""
