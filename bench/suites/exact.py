"""The race in rational arithmetic, against QSopt_ex."""

import gzip
import re
import statistics
import sys
import tempfile
from dataclasses import replace
from fractions import Fraction
from functools import partial
from pathlib import Path

from bench.harness.contest import describe_winners, hold_contest
from bench.harness.page import Section
from bench.harness.race import Settings, audit, best, speed_up
from bench.harness.solvers import COMMAND, OUT_OF_TIME, Run, run, timed
from bench.problems.lp import Problem
from bench.problems.plain_mps import plain_mps

TIME_LIMIT = 60.0
LEFT_OUT = "netlib/qap15"
METHODS = {"-d7": "the dual simplex", "-p3": "the primal simplex"}
"""Both with steepest-edge pricing."""


def solve_exactly(model: Path) -> Run:
    flags = ("--exact", "--json", "--quiet", "--threads=1")
    result = run([str(COMMAND), "solve", str(model), *flags], TIME_LIMIT)
    return replace(result, seconds=result.process_seconds)


def esolver(model: Path, method: str, limit: float, *flags: str) -> Run:
    process, seconds = timed(["esolver", method, *flags, str(model)], limit)
    is_solved = "Problem Solved Exactly" in process.stderr and process.returncode == 0
    status = "time_limit" if process.returncode in OUT_OF_TIME else "crashed"
    return Run("optimal" if is_solved else status, seconds=seconds)


def qsopt_objective(model: Path, method: str) -> Fraction | None:
    """From a run of its own, since QSopt_ex gives the fraction only with the whole solution."""
    solution = model.with_suffix(".sol")
    if esolver(model, method, 2 * TIME_LIMIT, "-O", str(solution)).status != "optimal":
        return None
    found = re.search(r"^\s*Value = (\S+)", solution.read_text(), re.MULTILINE)
    return Fraction(found[1]) if found else None


def fraction_faults(problem: Problem, ours: set[Fraction], theirs: Fraction | None) -> list[str]:
    faults = []
    if not all(map(problem.has_digits_of, ours)):
        faults.append(f"Our optimum of `{problem.name}` does not round to {problem.digits}.")
    if theirs is not None and ours - {theirs}:
        faults.append(f"Our optimum of `{problem.name}` is not the fraction that QSopt_ex finds.")
    if theirs is not None and not problem.has_digits_of(theirs):
        faults.append(f"QSopt_ex's optimum of `{problem.name}` does not round to {problem.digits}.")
    return faults


def race_exact(settings: Settings) -> Section:
    sys.set_int_max_str_digits(0)
    section = Section(peer="QSopt_ex")
    times: list[tuple[str, float, float]] = []
    winners = []
    solved = compared = 0
    for problem in (p for p in settings.problems("netlib/") if p.name != LEFT_OUT):
        with tempfile.TemporaryDirectory() as folder, gzip.open(problem.path, "rt") as lines:
            text, constant = plain_mps(lines)
            (model := Path(folder) / "model.mps").write_text(text)
            ours, peer = partial(solve_exactly, model), partial(esolver, model)
            contest = hold_contest(ours, peer, lambda _: list(METHODS), TIME_LIMIT)
            theirs = None
            if contest.peer.status == "optimal":
                winners.append(contest.winner)
                theirs = qsopt_objective(model, contest.winner)
            else:
                section.notes.append(
                    f"QSopt_ex ends `{problem.name}` with `{contest.peer.status}`."
                )
        is_right = audit(problem, contest.ours, section)
        fractions = {Fraction(r.report["objective_exact"]) for r in contest.ours if is_right}
        # QSopt_ex ignores the objective's constant.
        faults = fraction_faults(problem, fractions, None if theirs is None else theirs + constant)
        section.faults += faults
        is_right = is_right and not faults
        solved += is_right
        compared += is_right and theirs is not None
        our_time, their_time = best(contest.ours) if is_right else TIME_LIMIT, contest.peer.seconds
        times.append((problem.name, our_time, their_time))
        print(f"{problem.name:<24}{our_time:9.4f} s   QSopt_ex {their_time:9.4f} s", flush=True)

    mean = statistics.geometric_mean(ours for _, ours, _ in times)
    their_mean = statistics.geometric_mean(theirs for _, _, theirs in times)
    section.figures.append(speed_up("Netlib, exactly", mean, "QSopt_ex", their_mean))
    section.losses = [row for row in times if row[1] > row[2]]
    section.notes.insert(
        0,
        f"infimum solves {solved} of {len(times)} models to all the reference's digits, and is "
        f"slower on {len(section.losses)}. On {compared} QSopt_ex finds the same fraction. "
        f"Its best method is {describe_winners(winners, METHODS)}.",
    )
    return section
