import sys
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

from bench.harness.chart import CHART, headlines
from bench.harness.contest import hold_contest
from bench.harness.page import Section, replace_section
from bench.harness.race import audit, shifted_geometric_mean
from bench.harness.solvers import Run
from bench.harness.solvers import run as run_process
from bench.peers.lasso_worker import by_lars, loosest_call
from bench.peers.recovery_worker import Trial, counted_trial
from bench.problems.lasso_rule import ACCURACY, Lasso, lower_bounds
from bench.problems.lp import ROOT, Problem
from bench.problems.plain_mps import plain_mps
from bench.suites import SUITES
from bench.suites.board import board_seconds, host_seconds
from bench.suites.exact import fraction_faults


def test_shifted_mean():
    assert shifted_geometric_mean([0, 0.99]) == pytest.approx(0.09)


@pytest.mark.parametrize(
    ("run", "right", "faults"),
    [
        (Run("optimal", 1000.0009), True, 0),
        (Run("optimal", 1000.0011), False, 1),
        (Run("optimal", None), False, 1),
        (Run("infeasible"), False, 1),
        (Run("crashed"), False, 1),
        (Run("time_limit", 5), False, 0),
    ],
)
def test_every_run_is_held_against_the_reference(run, right, faults):
    section = Section()
    problem = Problem("p", Path(), "optimal", 1000)
    assert audit(problem, [Run("optimal", 1000), run], section) == right
    assert len(section.faults) == faults


def test_a_peer_that_stalls_is_timed_to_where_it_stalls():
    trials = [Trial(1e-3, 1), Trial(1.5e-5, 2), Trial(1.1e-5, 3), Trial(1e-5, 4)]
    assert counted_trial(trials, 1.2e-5).seconds == 3
    assert counted_trial(trials, 1e-6).seconds == 2


def contest_among(outcomes, limit=60):
    """Each method has a status and a time. Also returns the limits that they were given."""
    given = []

    def peer(method, cap):
        given.append((method, cap))
        status, seconds = outcomes[method]
        return Run(status, seconds=seconds) if seconds <= cap else Run("time_limit")

    return hold_contest(lambda: Run("optimal", seconds=1), peer, lambda _: outcomes, limit), given


def test_the_best_method_wins_in_any_order():
    outcomes = {
        "a": ("optimal", 30),
        "b": ("infeasible", 3),
        "c": ("optimal", 5),
        "d": ("crashed", 0),
    }
    contest, given = contest_among(outcomes)
    assert (contest.winner, contest.peer.seconds, len(contest.ours)) == ("c", 5, 3)
    assert given == [("a", 60), ("b", 30), ("c", 30), ("d", 5)]
    contest, _ = contest_among(dict(reversed(outcomes.items())))
    assert (contest.winner, contest.cell("a")) == ("c", "over 5")
    assert contest_among(outcomes, limit=2)[0].peer == Run("time_limit", seconds=2)


def test_only_methods_that_could_win_are_repeated():
    _, given = contest_among({"a": ("optimal", 1.9), "b": ("optimal", 1), "c": ("optimal", 1.2)})
    assert "".join(method for method, _ in given) == "abcbcbc"


def test_a_process_that_overruns_is_ended():
    assert (
        run_process([sys.executable, "-c", "import signal; signal.pause()"], 0.01).status
        == "time_limit"
    )


def test_a_fraction_is_held_to_every_digit_and_to_the_peers():
    exact = Problem("p", Path(), "optimal", 1 / 3, repr(1 / 3), is_exact=True)
    third, near = Fraction(1, 3), Fraction(1, 3) + Fraction(1, 10**30)
    assert not fraction_faults(exact, {third}, third) + fraction_faults(exact, {near}, None)
    assert len(fraction_faults(exact, {third, near}, third)) == 1
    assert len(fraction_faults(exact, {third + Fraction(1, 10**16)}, None)) == 1
    assert len(fraction_faults(exact, set(), Fraction(1, 2))) == 1
    rounded = Problem("p", Path(), "optimal", 203.5, "203.5")
    assert rounded.has_digits_of(Fraction("203.500000001"))
    assert not rounded.has_digits_of(Fraction("203.50000001"))


def test_plain_mps_keeps_the_numbers_and_drops_the_spaces():
    text, constant = plain_mps(
        [
            "NAME          A MODEL",
            "ROWS",
            " L  ROW 1",
            " N  COST",
            "COLUMNS",
            "    X 1       COST                .1   ROW 1           1.E-30",
            "RHS",
            "              COST            -7.113",
            "BOUNDS",
            " FR           X 1",
            "ENDATA",
        ]
    )
    assert text.splitlines()[2:-1] == [
        " L R0",
        " N R1",
        "COLUMNS",
        " C0 R1 .1 R0 1.E-30",
        "RHS",
        " SET R1 -7.113",
        "BOUNDS",
        " FR BOUND C0",
    ]
    assert constant == Fraction("7.113")


def test_one_rule_judges_any_solver_of_the_lasso():
    """With A = I, the answer is b shrunk by λ."""
    a, b, lambdas = np.eye(3), np.array([3.0, -2, 0.5]), np.array([2.5, 1])
    x = np.array([[0.5, 0, 0], [2, -1, 0]]).T
    problem = Lasso(a, b, lambdas, lower_bounds(a, b, lambdas, x))
    assert problem.bounds == pytest.approx([6.5, 4.125])
    assert all(lower_bounds(a, b, lambdas, x / 2) < problem.bounds)
    assert problem.error(by_lars(a, b, lambdas / 3, 0)) <= ACCURACY < problem.error(x * [1.01, 1])

    tolerances = []

    def solver(*arguments):
        tolerances.append(arguments[-1])
        return x * (1 + arguments[-1])

    assert loosest_call(problem, solver, lambdas, np.inf)[0] < np.inf
    assert tolerances[-1] == pytest.approx(1e-4)
    assert loosest_call(problem, lambda *_: x / 2, lambdas, np.inf)[0] == np.inf


def test_the_accelerators_time_has_the_host_but_not_the_simulator():
    device = {"cycles": 1e6, "busy_cycles": 150e6, "megahertz": 75, "wait_seconds": 40}
    got = Run("optimal", seconds=43, report={"device": device})
    assert (board_seconds(got), host_seconds(got)) == (2, 3)


def test_the_readme_and_its_chart_show_the_figures_of_the_page():
    readme, chart = (ROOT / "README.md").read_text(), CHART.read_text()
    for label, peer, value in headlines(ROOT / "docs" / "reference" / "benchmarks.md"):
        assert f">{value:.1f}<" in chart and label in chart and peer in chart
    assert CHART.name in readme


def test_each_suite_rewrites_its_own_section(tmp_path):
    page = tmp_path / "page.md"
    page.write_text((ROOT / "docs" / "reference" / "benchmarks.md").read_text())
    for text in ("stale figures", "fresh figures"):
        for suite in SUITES:
            replace_section(page, suite, text)
    assert page.read_text().count("fresh figures") == len(SUITES)
    assert "stale figures" not in page.read_text()
