"""The race on the lasso, against the best of five peers at equal accuracy."""

import statistics
import tempfile
from dataclasses import asdict
from pathlib import Path

import numpy as np

from bench.harness.contest import Contest, hold_contest
from bench.harness.page import Section, table_head, table_row
from bench.harness.race import Settings, best, speed_up
from bench.harness.solvers import COMMAND, Run, python_for, run
from bench.problems.lasso_rule import ACCURACY, Array, Lasso, lower_bounds
from bench.problems.lp import ROOT

PEERS = {
    "lars": "scikit-learn's LARS",
    "adelie": "adelie",
    "celer": "celer",
    "descent": "scikit-learn's descent",
    "skglm": "skglm",
}
PEER_LIMIT = 10.0
PATH_LENGTH = 31
BOUND_SHARE = 0.01
"""The lower bounds must be tight to this share of ACCURACY, or they would make the rule harsher."""


def contest_on(a: Array, b: Array, lambdas: Array, folder: Path, section: Section) -> Contest:
    a_file, b_file, x_file = (folder / f"{name}.npy" for name in "abx")
    np.save(a_file, a)
    np.save(b_file, b)
    goal = f"--lambda={lambdas[0]}" if len(lambdas) == 1 else f"--path={len(lambdas)}"

    def solve(*flags: str) -> tuple[Run, Array]:
        x_file.unlink(missing_ok=True)
        files = (str(a_file), str(b_file), f"--output={x_file}")
        result = run([str(COMMAND), "lasso", *files, goal, "--json", *flags])
        return result, np.load(x_file).reshape(a.shape[1], -1)

    _, sharp = solve(f"--tolerance={BOUND_SHARE * ACCURACY / 10}")
    problem = Lasso(a, b, lambdas, lower_bounds(a, b, lambdas, sharp))
    if not problem.error(sharp) <= BOUND_SHARE * ACCURACY:
        raise SystemExit(f"no tight bound for {goal}")
    np.savez(file := folder / "problem.npz", **asdict(problem))

    def ours() -> Run:
        result, x = solve()
        if result.status != "optimal" or not problem.error(x) <= ACCURACY:
            section.faults.append(f"{goal} gave {result.status}, {problem.error(x):.1e} too high.")
        return result

    def peer(name: str, limit: float) -> Run:
        worker = ROOT / "bench" / "peers" / "lasso_worker.py"
        result = run([python_for(name), str(worker), name, str(file), str(limit)])
        if result.status not in ("optimal", "time_limit"):
            raise SystemExit(f"{name} ended with {result.status}")
        return result

    return hold_contest(ours, peer, lambda _: list(PEERS), PEER_LIMIT)


def race_lasso(settings: Settings) -> Section:
    section = Section()
    rows = [table_head("Seconds", *PEERS.values())]
    times = []
    for name in ("golub", "colon"):
        a, b = (np.load(settings.data / "l1" / name / file) for file in ("X.npy", "y.npy"))
        # Copies of a column change no optimum, but derail LARS.
        kept = np.sort(np.unique(a, axis=1, return_index=True)[1])
        a, b = np.ascontiguousarray(a[:, kept], float), b.astype(float)
        a, b = (a - a.mean(axis=0)) / a.std(axis=0), b - b.mean()
        top = np.abs(a.T @ b).max()
        cases = {f"λmax/{share}": np.array([top / share]) for share in (10, 100, 1000)}
        cases["path"] = np.geomspace(top, top / 1000, PATH_LENGTH)
        for label, lambdas in cases.items():
            if settings.only not in f"{name}, {label}":
                continue
            with tempfile.TemporaryDirectory() as folder:
                contest = contest_on(a, b, lambdas, Path(folder), section)
            work, ours, theirs = f"`{name}`, {label}", best(contest.ours), contest.peer.seconds
            times.append((ours, theirs))
            section.figures.append(speed_up(work, ours, PEERS[contest.winner], theirs))
            rows.append(table_row(work, *map(contest.cell, PEERS)))
            print(rows[-1], flush=True)
    mean, their_mean = map(statistics.geometric_mean, zip(*times, strict=True))
    section.figures.append(speed_up("Geometric mean", mean, "the best peer", their_mean))
    section.notes.append("\n".join(rows))
    return section
