"""What `lasso` and `bp` claim on badly scaled data, against rational arithmetic."""

import json
import subprocess
from fractions import Fraction

import numpy as np
import pytest
import scipy.io
import scipy.sparse
from exact_recovery import lasso_objective, lasso_optimum, pursuit_optimum, rational
from harness import COMMAND, MPIRUN, PATIENCE, infimum, on_ranks, summary
from recovery_problems import planted, saved, solved

SEEDS = range(8)
TOLERANCE = 1e-8


def outcome(command, folder, a, b, *flags, is_sparse=False):
    """The summary and x of a run, whether or not it has an answer."""
    a_file, b_file, x_file = saved(folder, a=a, b=b, x=np.zeros(0))
    if is_sparse:
        a_file = folder / "a.mtx"
        scipy.io.mmwrite(a_file, scipy.sparse.coo_array(a), precision=17, symmetry="general")
    arguments = [COMMAND, command, a_file, b_file, "--json", "--output", x_file, *flags]
    process = subprocess.run(arguments, capture_output=True, timeout=PATIENCE)
    return json.loads(process.stdout), np.load(x_file)


def stamps(random, rows):
    """Unix time in seconds, milliseconds, microseconds or nanoseconds."""
    start, step = [(1.7e9, 1), (1.7e12, 10), (1.7e15, 1e3), (1.7e18, 1e4)][random.integers(4)]
    return start + step * np.cumsum(random.integers(1, 9, rows))


def time_stamps(random, a, b):
    a[:, 0] = stamps(random, len(b))
    return a, b + np.linspace(0, 5, len(b))


def own_constant(random, a, b):
    a[:, 1] = 1
    return time_stamps(random, a, b)


def squares(random, a, b):
    k = np.arange(len(b))
    a[:, 0] = 1.7e9 + k * random.choice([900, 3600, 86400])
    a[:, 1] = a[:, 0] ** 2
    return a, b + (k - k.mean()) ** 2


def powers(random, a, b):
    k = np.arange(len(b))
    a[:, :3] = (1.7e9 + k * np.round(10 ** random.uniform(0, 6)))[:, None] ** [1, 2, 3]
    return a, b + (k - k.mean()) ** 2


def large_means(random, a, b):
    return a + 10 ** random.uniform(3, 11, a.shape[1]), b


def large_response(random, a, b):
    return a, b + 10 ** random.uniform(4, 10)


def mixed_units(random, a, b):
    return a * 10 ** random.uniform(-12, 12, a.shape[1]), b


def near_twins(random, a, b):
    a[:, 2] = a[:, 0] + 10 ** random.uniform(-13, -6) * a[:, 2]
    return a, b


def dummies(random, a, b):
    a[:, :3] = np.eye(3)[random.permutation(len(b)) % 3]
    return a, b


def vanishing_squares(_random, a, b):
    a[:, 0] *= 1e-170
    return a, b


ALWAYS_SOLVED = [
    time_stamps,
    own_constant,
    large_means,
    large_response,
    mixed_units,
    dummies,
    vanishing_squares,
]
# Their optima may need more digits than a double has.
MOSTLY_SOLVED = [squares, powers, near_twins]


def judged_lasso(folder, family, seed):
    """Whether the run is optimal. Whatever it reports must be true."""
    random = np.random.default_rng(seed)
    rows = random.choice([4, 7, 20, 50])
    a, b = family(random, random.normal(size=(rows, 4)), random.normal(size=rows))
    intercept = seed % 4 != 3
    penalty = [0.1, 0, 1e-9][seed % 3]
    weights = random.choice([0, 1, 1, 2], 4)
    flags = [f"--lambda={penalty}", "--weights", *saved(folder, w=weights)]
    flags += ["--intercept"] * intercept
    report, x = outcome("lasso", folder, a, b, *flags, is_sparse=seed % 5 == 4)

    objective = lasso_objective(a, b, penalty * weights, x, report["intercept"])
    optimum = lasso_optimum(a, b, penalty * weights, intercept)
    forgiven = max(1e-10 * np.linalg.norm(b - b.mean() * intercept), 3e-16 * np.linalg.norm(b)) ** 2
    gap = report["evidence"]["gap"]
    assert report["objective"] == pytest.approx(float(objective), rel=TOLERANCE, abs=forgiven)
    assert objective - optimum <= (gap + 1e-14) * objective + forgiven
    assert (report["status"] == "optimal") == (gap <= TOLERANCE)
    return report["status"] == "optimal"


@pytest.mark.parametrize("family", ALWAYS_SOLVED + MOSTLY_SOLVED)
def test_the_gap_of_a_lasso_bounds_its_true_error(tmp_path, family):
    answers = sum(judged_lasso(tmp_path, family, seed) for seed in SEEDS)
    assert answers >= (len(SEEDS) if family in ALWAYS_SOLVED else len(SEEDS) / 2)


def test_the_square_of_a_time_stamp_is_a_column_of_its_own(tmp_path):
    time = 1.7e9 + 900 * np.arange(5)
    a, b = np.column_stack([time, time**2]), [4.1, 0.9, 0, 1.1, 3.9]
    report, x = solved("lasso", *saved(tmp_path, a=a, b=b), "--lambda=0", "--intercept")
    assert report["objective"] == pytest.approx(0.018, rel=1e-2)
    assert float(lasso_objective(a, b, [0, 0], x, report["intercept"])) == pytest.approx(
        float(lasso_optimum(a, b, [0, 0], True)), rel=TOLERANCE
    )


@pytest.mark.parametrize("flags", [(), ("--standardize",)])
@pytest.mark.parametrize("start", [1.7e12, 1.7e15])
def test_a_path_does_not_depend_on_the_origin_of_time(tmp_path, start, flags):
    a, b, _ = planted(40, 60, 6)
    a[:, 0] = np.arange(40)
    b += a[:, 0]
    objectives = []
    for shift in (0, start):
        a[:, 0] += shift
        report, _ = solved("lasso", *saved(tmp_path, a=a, b=b), "--path=6", "--intercept", *flags)
        objectives.append([entry["objective"] for entry in report["results"]])
    assert objectives[1] == pytest.approx(objectives[0], rel=1e-7)


@pytest.mark.parametrize("width", [0.02, 0.05, 0.1])
def test_least_squares_on_smooth_wide_data_is_an_exact_fit(tmp_path, width):
    random = np.random.default_rng(1)
    places = np.linspace(0, 1, 300)
    a = random.normal(size=(20, 300)) @ np.exp(-(((places[:, None] - places) / width) ** 2))
    b = random.normal(size=20)
    _, x = solved("lasso", *saved(tmp_path, a=a, b=b), "--lambda=0")
    assert a @ x == pytest.approx(b, abs=1e-9)


def test_a_column_that_differs_only_by_rounding_is_left_out_and_counted(tmp_path):
    a, b, _ = planted(30, 3, 2)
    b += np.cos(np.arange(30))
    files = saved(tmp_path, a=np.column_stack([a, a @ [0.1, 0.7, 0.3], a[:, 0]]), b=b)
    report, x = solved("lasso", *files, "--lambda=0")
    assert report["objective"] == pytest.approx(np.linalg.lstsq(a, b)[1][0] / 2)
    assert np.count_nonzero(x) == 3 and report["evidence"]["dependent_columns"] >= 1
    assert "dependent to within rounding" in infimum("lasso", *files, "--lambda=0").stdout


@pytest.mark.skipif(not MPIRUN, reason="needs MPI")
def test_ranks_share_a_solve_in_double_double(tmp_path):
    a, b, _ = planted(20, 30, 4)
    arguments = ["lasso", *saved(tmp_path, a=a + 1e11, b=b), "--lambda=0.1", "--intercept"]
    report = json.loads(on_ranks(*[[*arguments, "--json"]] * 2).stdout)
    assert report["objective"] == pytest.approx(summary(*arguments)["objective"], rel=TOLERANCE)


def mixed_rows(random, a, b):
    scale = 10 ** random.uniform(-8, 8, len(b))
    return a * scale[:, None], b * scale


def near_rows(random, a, b):
    a[2] = a[0] + 10 ** random.uniform(-14, -6) * a[2]
    return a, b


def equal_rows(_random, a, b):
    a[2] = a[0]
    return a, b


def judged_pursuit(folder, family, seed):
    """Whether the run has an answer, which must be true."""
    random = np.random.default_rng(seed)
    a, b = family(random, random.normal(size=(3, 3 + seed % 3)), random.normal(size=3))
    method = f"--method={['auto', 'admm'][seed % 2]}"
    report, x = outcome("bp", folder, a, b, method, "--max-iterations=2000")
    optimum = pursuit_optimum(a, b)
    if report["status"] == "infeasible":
        assert optimum is None
    elif report["status"] == "optimal":
        residual = rational(a) @ rational(x) - rational(b)
        assert residual @ residual <= (1.05 * TOLERANCE) ** 2 * (b @ b)
        assert Fraction(report["objective"]) <= optimum * (1 + 1.05 * TOLERANCE)
        assert report["objective"] == pytest.approx(float(optimum), rel=1e-6)
    else:
        assert report["evidence"] == {"passed": False}
    return report["status"] in ("optimal", "infeasible")


@pytest.mark.parametrize(
    "family", [mixed_units, mixed_rows, large_means, near_twins, near_rows, equal_rows]
)
def test_basis_pursuit_claims_nothing_false(tmp_path, family):
    answers = sum(judged_pursuit(tmp_path, family, seed) for seed in SEEDS)
    assert answers == len(SEEDS) or family not in (mixed_rows, equal_rows)


def test_a_run_without_an_answer_has_no_gap_of_zero(tmp_path):
    a, b, _ = planted(40, 120, 30)
    a_file, b_file, both = saved(tmp_path, a=a, b=b, both=np.column_stack([0 * b, b]))
    page = tmp_path / "page.html"
    for sides in (b_file, both):
        arguments = ("bp", a_file, sides, "--max-iterations=1", "--report", page)
        report = summary(*arguments, code=1)
        assert report["evidence"] == {"passed": False}
        assert "gap" not in report.get("results", [{}])[-1]
        lines = infimum(*arguments, code=1).stdout.splitlines()
        assert not any("gap" in line for line in lines if "optimal" not in line)
        assert "not passed\n" in page.read_text()
    report = summary("lasso", a_file, b_file, "--lambda=0.01", "--max-iterations=0", code=1)
    assert report["evidence"]["gap"] > 0.5


def test_a_large_mean_in_b_does_not_pass_for_an_exact_fit(tmp_path):
    random = np.random.default_rng(3)
    a = np.column_stack([1.7e12 + random.integers(-900, 900, 20), random.integers(-30, 30, 20)])
    _, x = solved("lasso", *saved(tmp_path, a=a, b=a @ [1, 3]), "--lambda=1")
    assert x == pytest.approx([1, 3], abs=1e-2)
