"""The races on linear programs."""

import statistics
import tempfile
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from bench.harness.contest import (
    HIGHS_METHODS,
    describe_winners,
    highs_order,
    highs_peer,
    hold_contest,
)
from bench.harness.page import Figure, Section
from bench.harness.race import (
    REPEATS,
    Settings,
    alternate,
    audit,
    best,
    shifted_geometric_mean,
    speed_up,
)
from bench.harness.solvers import highs, infimum, run, run_clp, run_metered
from bench.problems.lp import ROOT, Problem, write_dense

TIME_LIMIT = 60.0
LONG_TIME_LIMIT = 600.0
"""For the dense and memory suites, whose figures mean something only for a finished solve."""
MEMORY_PEER_LIMIT = 15.0
"""A method that is stopped counts with its peak so far, which can only be too low."""
START_UP_RUNS = 100


def race_sparse(settings: Settings, title: str, folders: Sequence[str]) -> Section:
    section = Section()
    flags = ("--threads=1", f"--time-limit={TIME_LIMIT}")
    times: list[tuple[str, float, float]] = []
    winners = []
    solved = 0
    for problem in settings.problems(*folders):
        ours = partial(run, infimum(problem.path, *flags))
        contest = hold_contest(
            ours, highs_peer(problem.path, 1), highs_order, TIME_LIMIT, problem.status
        )
        right = audit(problem, contest.ours, section)
        solved += right
        peer, method = contest.peer, HIGHS_METHODS[contest.winner]
        if peer.status == problem.status:
            winners.append(contest.winner)
        else:
            section.notes.append(f"HiGHS ends `{problem.name}` with `{peer.status}` at best.")
        our_time = min(TIME_LIMIT, best(contest.ours)) if right else TIME_LIMIT
        times.append((problem.name, our_time, peer.seconds))
        print(f"{problem.name:<56}{our_time:9.4f} s   {method:<8}{peer.seconds:9.4f} s", flush=True)
    if not times:
        raise SystemExit(f"no problems for {title}")

    mean = shifted_geometric_mean([ours for _, ours, _ in times])
    their_mean = shifted_geometric_mean([theirs for _, _, theirs in times])
    section.figures.append(speed_up(title, mean, "HiGHS's best", their_mean))
    section.losses = [(name, ours, theirs) for name, ours, theirs in times if ours > theirs]
    section.notes.insert(
        0,
        f"infimum solves {solved} of {len(times)} models and is slower on {len(section.losses)}. "
        f"HiGHS's best method is {describe_winners(winners, HIGHS_METHODS)}.",
    )
    return section


def race_dense_model(name: str, model: Path, section: Section) -> None:
    limit = f"--time-limit={LONG_TIME_LIMIT}"
    contest = hold_contest(
        partial(run, infimum(model, limit)), highs_peer(model, 0), highs_order, LONG_TIME_LIMIT
    )
    ours, theirs = contest.ours, contest.peer
    single, dual, primal = alternate(
        partial(run, infimum(model, limit, "--threads=1")),
        partial(run_clp, model, "dualsimplex"),
        partial(run_clp, model, "primalsimplex"),
    )
    clp = [r.process_seconds for r in dual + primal if r.status == "optimal"]
    if theirs.status != "optimal" or not clp:
        raise SystemExit(f"a peer did not solve the {name} model")
    if not audit(Problem(name, model, "optimal", theirs.objective), ours + single, section):
        return
    peer = f"HiGHS {HIGHS_METHODS[contest.winner]}"
    process = min(r.process_seconds for r in ours)
    section.figures += [
        speed_up(f"{name}, solve", best(ours), peer, theirs.seconds),
        speed_up(f"{name}, whole process", process, "Clp", min(clp)),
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
    interpreter = min(run_metered(highs()).peak_mib for _ in range(REPEATS))
    for problem in settings.problems("kennington/ken-18", "kennington/pds-20"):
        result = run_metered(infimum(problem.path, *flags))
        attempt = highs_peer(problem.path, 1, run_metered)
        runs = {name: attempt(method, MEMORY_PEER_LIMIT) for method, name in HIGHS_METHODS.items()}
        raw, method = min((theirs.peak_mib, name) for name, theirs in runs.items())
        method += "" if runs[method].status == problem.status else ", unfinished,"
        ours = result.peak_mib
        if audit(problem, [result], section):
            net = raw - interpreter
            peer = f"HiGHS {method} {net:.1f} MiB net, {raw:.1f} raw"
            section.figures.append(
                Figure(
                    f"`{problem.name}`", f"{ours:.1f} MiB", peer, ours / net, "of its net memory"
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
        section.figures.append(speed_up(f"`{problem.name}`", ours, "HiGHS", theirs))
    return section


def race_start_up(_: Settings) -> Section:
    section = Section()
    problem = Problem("examples/grid.lp", ROOT / "examples" / "grid.lp", "optimal", None)
    runs = [run(infimum(problem.path)) for _ in range(START_UP_RUNS)]
    if audit(problem, runs, section):
        median = 1000 * statistics.median(r.process_seconds for r in runs)
        section.figures.append(Figure(f"`{problem.name}`", f"{median:.1f} ms", "", median, "ms"))
    return section
