import json
import signal
import subprocess

import numpy as np
import pytest
from harness import COMMAND, PATIENCE, ROOT, infimum, refusal, summary

COMMITMENT = ROOT / "examples" / "commitment.lp"
OPTIMUM = 42250
LEAK = "Min\n x + 100 on\nst\n need: x >= 0.001\n big: x - 1e9 on <= 0\nBinary\n on\nEnd\n"
CONDITIONS = """Maximize
 gain: 3 a + 2 b + 4 c - s + t - 2 on
Subject To
 supply: s >= 1
 low: on = 0 -> t <= 3
 high: on = 1 -> t <= 7
Bounds
 a <= 1
 b <= 1
 c <= 1
 5 <= s <= 9
Binaries
 on
Semi-continuous
 s
SOS
 pair: S2:: c:3 a:1 b:2
End
"""


def market_split(path, rows=5, columns=45):
    """Solutions are easy to find, and the bound stays at 0 for far longer than any test."""
    weights = np.random.default_rng(1).integers(0, 100, (rows, columns))
    lines = ["Minimize", " + ".join(f"over{i} + under{i}" for i in range(rows)), "Subject To"]
    for i, row in enumerate(weights):
        terms = " + ".join(f"{weight} x{j}" for j, weight in enumerate(row))
        lines.append(f"{terms} + under{i} - over{i} = {row.sum() // 2}")
    lines += ["Binary", " ".join(f"x{j}" for j in range(columns)), "End", ""]
    path.write_text("\n".join(lines))
    return path


def test_the_answer_has_whole_integers_and_prices_and_passes_verify(tmp_path):
    saved = tmp_path / "plan.json"
    report = summary("solve", COMMITMENT, "--gap=0", "--output", saved)
    assert report["objective"] == report["bound"] == pytest.approx(OPTIMUM)
    assert not report["relaxed"] and report["model"]["integers"] == 12
    plan = json.loads(saved.read_text())
    assert {value for name, value in plan["x"].items() if "_on_" in name} == {0, 1}
    assert plan["y"]["demand_3"] == pytest.approx(90)
    assert "not the bound" in infimum("verify", COMMITMENT, saved).stdout
    for edit, cause in (
        ({"x": plan["x"] | {"oil_on_3": 0.25}}, "oil_on_3"),
        ({"x": plan["x"] | {"oil_on_3": 0}}, "oil_most_3"),
        ({"objective": OPTIMUM - 1}, "objective"),
        ({"bound": OPTIMUM + 1}, "bound"),
        ({"status": "infeasible"}, "has a solution"),
    ):
        saved.write_text(json.dumps(plan | edit))
        assert cause in summary("verify", COMMITMENT, saved, code=1)["evidence"]["failure"]


@pytest.mark.parametrize("flags", [[], ["--no-presolve", "--no-cuts", "--no-heuristics"]])
def test_a_big_m_row_does_not_leak(tmp_path, flags):
    (path := tmp_path / "leak.lp").write_text(LEAK)
    assert summary("solve", path, *flags)["objective"] == pytest.approx(100.001)
    point = {"format_version": 1, "status": "optimal", "objective": 0.001}
    (saved := tmp_path / "leak.json").write_text(
        json.dumps(point | {"x": {"x": 0.001, "on": 1e-12}})
    )
    assert summary("verify", path, saved, code=1)["status"] == "rejected"


CANCELLING_CUT = """Max
 4 a + 7 b - 4 c - 5 d + 24 y
st
 x - 1e5 c <= 0
 y - 4 b <= 0
 b + d + x <= 5.5
 6 b + 6 x >= 11
 a + c = 2
 23 a + 4 b - 3 d - 2 x - s = 0
 6 b - 2 c - 3 d + 39 x - y <= 74
 2 a + 5 x >= 9.5
 d + y <= 1
Bounds
 a <= 5
 y <= 20
 12.5 <= s <= 21.5
General
 a
Binary
 b c d
End
"""
UNBOUNDED_PART = """Min
 - 9 b - 5 c + d + 1.5 v + 14 w + 1.5 x + 4 y + 5 z
st
 x - 1e5 b <= 0
 z - 5 b <= 0
 b + c + d - x + y + z = 4.75
Bounds
 d <= 5
 v free
 1.5 <= w <= 16
 x <= 11
 y <= 5
General
 d
Binary
 b c
Semi-continuous
 w
SOS
 set: S2:: z:1 y:2 x:3 w:4 v:5
End
"""


@pytest.mark.parametrize(("text", "optimum"), [(CANCELLING_CUT, 2), (UNBOUNDED_PART, -10.625)])
def test_optima_that_enumeration_has_found(tmp_path, text, optimum):
    """A cut's terms cancel but for rounding. A part of a split has a ray, but no solution."""
    path = tmp_path / "model.lp"
    path.write_text(text)
    report = summary("solve", path, "--no-presolve", "--no-heuristics")
    assert report["objective"] == pytest.approx(optimum)


def test_conditions_survive_both_formats(tmp_path):
    (path := tmp_path / "first.lp").write_text(CONDITIONS)
    for name in ("second.mps", "third.lp", "fourth.mps"):
        assert summary("solve", path)["objective"] == 2 + 4 - 5 + 7 - 2
        assert summary("solve", path, "--relax")["status"] == "unbounded"
        infimum("convert", path, path := tmp_path / name)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("on = 0 ->", "2 on = 0 ->", "one column"),
        ("on = 0 ->", "on = 2 ->", "0 or 1"),
        ("on = 0 ->", "a = 0 ->", "binary"),
        ("c:3", "c:1", "same weight"),
        ("c:3", "a:3", "repeats"),
        ("S2::", "S3::", "S1 or S2"),
    ],
)
def test_a_bad_condition_is_named(tmp_path, old, new, cause):
    (path := tmp_path / "bad.lp").write_text(CONDITIONS.replace(old, new))
    assert cause in refusal("solve", path)


@pytest.mark.parametrize(
    "text",
    [
        '{"x": {"oil_on_1": 1}}',
        "# a start\noil_on_1 1\n",
        ",name,value,note\n,oil_on_1,1,checked\n",
        '\ufeffMy plan\r\nname;value\r\n;\r\n"oil_on_1";1;\r\n',
    ],
)
def test_a_partial_start_is_completed(tmp_path, text):
    (start := tmp_path / "start").write_text(text)
    flags = ("--start", start, "--gap=0.5", "--no-heuristics", "--no-cuts", "--no-presolve")
    infimum("solve", COMMITMENT, *flags, "--output", saved := tmp_path / "plan.json")
    assert json.loads(saved.read_text())["x"]["oil_on_1"] == 1


def test_a_bad_start_is_refused_and_an_infeasible_one_is_left(tmp_path):
    start = tmp_path / "start.txt"
    for text, cause in (
        ("wind 1\n", "no column"),
        ("wind farm,1\noil_on_1,1\n", "no column"),
        ("oil_on_1;0,5\n", "number"),
        ("", "no line"),
    ):
        start.write_text(text)
        assert cause in refusal("solve", COMMITMENT, "--start", start)
    start.write_text("coal_on_3 0\n")
    report = summary("solve", COMMITMENT, "--start", start)
    assert (
        report["objective"] == pytest.approx(OPTIMUM) and "start" in report["evidence"]["warning"]
    )


def test_a_limit_keeps_the_best_solution_and_the_search_is_repeatable(tmp_path):
    path, saved = market_split(tmp_path / "split.lp"), tmp_path / "best.json"
    flags = ("--node-limit=2000", "--threads=3", "--output", saved)
    reports = [summary("solve", path, *flags, code=1) for _ in range(3)]
    assert len({(r["objective"], r["nodes"], r["iterations"]) for r in reports}) == 1
    assert reports[0]["status"] == "node_limit" and reports[0]["gap"] > 0.5
    assert summary("verify", path, saved)["objective"] == reports[0]["objective"]


def test_ctrl_c_keeps_the_best_solution(tmp_path):
    path, saved = market_split(tmp_path / "split.lp", 7, 60), tmp_path / "best.json"
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([COMMAND, "solve", path, "--json", "--output", saved], **pipes) as run:
        while "gap" not in run.stderr.readline():
            assert run.poll() is None
        run.send_signal(signal.SIGINT)
        report = json.loads(run.communicate(timeout=PATIENCE)[0])
    assert report["status"] == "interrupted" and report["bound"] < report["objective"]
    assert summary("verify", path, saved)["objective"] == report["objective"]
