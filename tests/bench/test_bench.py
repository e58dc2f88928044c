from pathlib import Path

import pytest

from bench.page import Figure, Section, replace_section
from bench.problems import ROOT, Problem
from bench.race import audit, shifted_geometric_mean
from bench.recovery_worker import Trial, counted_trial
from bench.solvers import Run
from bench.suites import SUITES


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


def test_verdicts():
    assert "missed" in Figure("", "", "", 1.01, "", 1, 0.5).row()
    assert "| met" in Figure("", "", "", 30, "", 25, 50, higher_is_better=True).row()
    assert "aim met" in Figure("", "", "", 0.4, "", 1, 0.5).row()


def test_each_suite_rewrites_its_own_section(tmp_path):
    page = tmp_path / "page.md"
    page.write_text((ROOT / "docs" / "benchmarks.md").read_text())
    for text in ("stale figures", "fresh figures"):
        for suite in SUITES:
            replace_section(page, suite, text)
    assert page.read_text().count("fresh figures") == len(SUITES)
    assert "stale figures" not in page.read_text()
