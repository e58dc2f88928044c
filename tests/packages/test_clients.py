"""Clients whose pins conflict with those of `make test`. They run in .venv-calliope."""

import os
import subprocess

import pytest
from harness import BUILD, ROOT

pytestmark = pytest.mark.packages

CALLIOPE = """
import calliope, highspy, infimum.pyomo
model = calliope.examples.national_scale()
model.build()
model.solve(solver="infimum")
assert model.runtime.termination_condition == "optimal"
model.backend.to_lp("model.lp")
highs = highspy.Highs()
highs.readModel("model.lp")
highs.run()
[ours] = model.results.min_cost_optimisation.values.flat
assert abs(ours / highs.getObjectiveValue() - 1) < 1e-7, ours
"""


def run(*arguments, cwd):
    python = ROOT / ".venv-calliope" / "bin" / "python"
    environment = os.environ | {"PYTHONPATH": str(BUILD / "python")}
    process = subprocess.run(
        [python, *arguments], cwd=cwd, env=environment, capture_output=True, text=True
    )
    assert process.returncode == 0, process.stdout + process.stderr


def test_calliopes_example_gets_the_objective_of_highs(tmp_path):
    run("-c", CALLIOPE, cwd=tmp_path)


def test_pulp_4():
    run("-m", "pytest", "-q", "tests/modellers/test_pulp.py", cwd=ROOT)
