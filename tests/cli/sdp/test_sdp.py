import json
import re
from decimal import Decimal

import pytest
from harness import MPIRUN, infimum, on_ranks, refusal, summary
from programs import KISSING, QUICK, as_json, eigenvalue_blocks, is_near, saved, solve, verdict


@pytest.fixture
def problem(tmp_path):
    return saved(tmp_path / "p.json", as_json(eigenvalue_blocks()))


def test_the_kissing_number(tmp_path):
    report = summary("sdp", KISSING, "--output", tmp_path, "--checkpointDir=")
    assert report["status"] == "optimal" and report["evidence"]["passed"]
    assert is_near(report["objective"], -240) and report["precision"] == 448


def test_the_output_is_sdpbs(problem, tmp_path):
    report = solve(problem, "--precision=500", "--writeSolution", "x,y,X,Y")
    folder = tmp_path / "p.json_out"
    assert re.fullmatch(
        f'terminateReason = "found primal-dual optimal solution";\n'
        f"primalObjective = {report['objective']};\n"
        r"dualObjective   = 1\.\d{150,155};\n"
        r"dualityGap      = \S+e-31;\n"
        r"primalError     = \S+;\n"
        r"dualError       = \S+;\n"
        r"Solver runtime  = \d+;\n",
        (folder / "out.txt").read_text(),
    )
    headers = {path.name: path.read_text().split("\n")[0] for path in folder.glob("[xyXY]*.txt")}
    assert headers == {"x_0.txt": "9 1", "x_1.txt": "1 1", "y.txt": "1 1"} | {
        f"{side}_matrix_{i}.txt": size
        for side in "XY"
        for i, size in enumerate(["4 4", "2 2", "1 1"])
    }
    slacks = json.loads((folder / "c_minus_By" / "c_minus_By.json").read_text())["c_minus_By"]
    assert len(slacks[0]) == 9 and is_near(slacks[1][0], 5)

    log = (folder / "iterations.json").read_text()
    steps = json.loads(log)
    assert len(steps) == report["iterations"] == len(log.splitlines()) - 2
    assert " ".join(steps[0]) == (
        "iteration total_time iter_time mu P-obj D-obj gap P-err p-err D-err R-err P-step D-step "
        "beta Q_cond_number max_block_cond_number block_name"
    )
    assert (steps[0]["iteration"], steps[0]["mu"], steps[0]["P-err"]) == (1, "1000000", "1000")

    for _ in range(2):
        assert solve(problem, "--precision=500")["iterations"] == 0
    assert (folder / "iterations.0.json").read_text() == log
    assert json.loads((folder / "iterations.1.json").read_text()) == []


@pytest.mark.parametrize(
    ("flag", "status", "reason"),
    [
        ("--findDualFeasible", "feasible", "found dual feasible solution"),
        ("--findPrimalFeasible", "feasible", "found primal feasible solution"),
        ("--detectDualFeasibleJump", "feasible", "dual feasible jump detected"),
        ("--detectPrimalFeasibleJump", "feasible", "primal feasible jump detected"),
        ("--maxIterations=3", "iteration_limit", "maxIterations exceeded"),
        ("--max-iterations=0", "iteration_limit", "maxIterations exceeded"),
        ("--maxRuntime=0", "time_limit", "maxRuntime exceeded"),
        ("--minDualStep=0.99", "numerical_trouble", "dual step too small"),
        ("--maxComplementarity=1", "numerical_trouble", "maxComplementarity exceeded"),
    ],
)
def test_stopping_rules(problem, tmp_path, flag, status, reason):
    report = solve(problem, flag, "-o", tmp_path, code=0 if status == "feasible" else 1)
    assert (report["status"], report["terminate_reason"]) == (status, reason)
    assert verdict(tmp_path)["terminateReason"] == f'"{reason}"'


def test_the_command_line_outranks_the_parameter_file(problem, tmp_path):
    lines = f"""# For a quick look
        sdpDir = {problem}
        precision=256\r
        maxIterations=2  # Too few.
        noFinalCheckpoint=true
        findDualFeasible=false
        dualityGapThreshold=1e-5
        maxSharedMemory=0
        procsPerNode=4
        outDir="{tmp_path / "a b"}"
    """
    parameters = saved(tmp_path / "params", lines, "utf-8-sig")
    assert summary("sdp", "-p", parameters, code=1)["iterations"] == 2
    for flags, gap in (((), 1e-5), (("--tolerance=1e-12",), 1e-12)):
        report = summary("sdp", "--paramFile", parameters, "--max-iterations=500", *flags)
        assert report["precision"] == 256 and gap / 10 < float(report["gap"]) < gap
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a b", "p.json", "params"]


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ("\nprecison=5", "params:2: unknown parameter 'precison'"),
        ("precision 5", "params:1: expected name=value"),
        ("precision=x", "params:1: --precision takes a whole number"),
        ("findDualFeasible=maybe", "true or false"),
        ("maxIterations=1\nmax-iterations=2", "given twice"),
        ("stepLengthReduction=1.5", "stepLengthReduction is 1.5"),
        ("writeSolution=x,w", "not 'w'"),
        ("writeSolution=z", "no normalization"),
        ("outDir=/dev/null/out", "cannot make this folder"),
        ("maxSharedMemory=1", "memory limit is too small"),
    ],
)
def test_bad_parameters(problem, tmp_path, lines, cause):
    assert cause in refusal("sdp", problem, "-p", saved(tmp_path / "params", lines))


def test_dependent_variables_are_named(tmp_path):
    blocks = [[[[[1, 0, 1], [-1, 1], [0, 0, 1], [-3, 3, 0.7]]]]]
    problem = saved(tmp_path / "p.json", as_json(blocks, (0, 1, 1, 1)))
    report = solve(problem, code=1)
    assert report["status"] == "numerical_trouble" and not (tmp_path / "p.json.ck").exists()
    assert "dependent variables" in report["trouble"] and "y[2]" in report["trouble"]


def test_too_little_precision_is_named(problem):
    process = infimum("sdp", problem, *QUICK, "--precision=64", code=1)
    assert re.search(r"of block \d is not positive definite.*too little precision", process.stderr)


def test_thresholds_may_be_beyond_a_double(tmp_path):
    problem = saved(tmp_path / "p.json", as_json(eigenvalue_blocks()[1:]))
    report = solve(problem, "--precision=1280", "--tolerance=1e-330", "--maxIterations=2000")
    assert Decimal(report["evidence"]["gap"]) < Decimal("1e-330")


@pytest.mark.skipif(not MPIRUN, reason="needs MPI")
def test_ranks_write_the_same_files(problem, tmp_path):
    def command(name):
        return ["sdp", problem, *QUICK, "-c", "", "-o", tmp_path / name, "--writeSolution=x,y,X,Y"]

    infimum(*command("alone"))
    assert on_ranks(*[command("together")] * 3).stdout.count("optimal solution") == 1
    for path in (tmp_path / "alone").glob("**/[cxyXY]*.*"):
        twin = tmp_path / "together" / path.relative_to(tmp_path / "alone")
        assert path.read_bytes() == twin.read_bytes()


@pytest.mark.skipif(not MPIRUN, reason="needs MPI")
def test_a_fault_in_one_ranks_block_is_reported_once(tmp_path):
    text = as_json(eigenvalue_blocks(), samplePoints=["0", "1", "2"])
    process = on_ranks(*[["sdp", saved(tmp_path / "p.json", text)]] * 3, code=2)
    assert process.stderr.count("block 1: it has 3 samplePoints") == 1


PARABOLA = [[[[[4, 0, 1], [0, -1]]]]]  # 4 + x^2 - y x is positive up to y = 4.


def test_a_run_that_fails_leaves_no_earlier_verdict(tmp_path):
    good = saved(tmp_path / "good.json", as_json(PARABOLA))
    cut = saved(tmp_path / "cut.json", '{"objective":["0","1"')
    out = tmp_path / "out"
    for failing in ([cut], [tmp_path / "absent.json"], [good, "-i", tmp_path]):
        solve(good, "-o", out)
        assert "optimal" in verdict(out)["terminateReason"]
        refusal("sdp", *failing, "-o", out)
        assert not (out / "out.txt").exists()


def test_a_verdict_stands_beside_no_earlier_solution(tmp_path):
    larger = saved(tmp_path / "larger.json", as_json(eigenvalue_blocks() * 2))
    out = tmp_path / "out"
    solve(larger, "-o", out, "--writeSolution=x,y,X,Y")
    (out / "notes.txt").write_text("mine")
    solve(saved(tmp_path / "p.json", as_json(PARABOLA)), "-o", out)
    assert {path.stem for path in out.glob("*.txt")} == {"notes", "out", "x_0", "y"}


@pytest.mark.parametrize(
    "poles",
    [[0, 0], [0] * 5, [0, 0, -2, -2], [-1e-14] * 3, [0, -1e-12], [-1e-8] * 6, [-1e-3] * 12],
    ids=str,
)
@pytest.mark.parametrize("keys", [{}, {"samplePoints": ["0", "1", "3"]}], ids=["default", "given"])
def test_repeated_poles_do_not_change_the_optimum(tmp_path, poles, keys):
    prefactor = {"constant": "1", "base": "0.17", "poles": [str(pole) for pole in poles]}
    problem = saved(tmp_path / "p.json", as_json(PARABOLA, prefactor=prefactor, **keys))
    assert is_near(summary("sdp", problem)["objective"], "4")
