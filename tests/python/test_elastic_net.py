"""The lasso with a ridge, signs and sample weights, against scikit-learn and exact arithmetic."""

import numpy as np
import pytest
import scipy.optimize
import scipy.sparse
from exact_recovery import lasso_objective, lasso_optimum
from scipy.sparse.linalg import aslinearoperator
from sklearn.linear_model import ElasticNet

import infimum

FORMS = [np.asarray, np.asfortranarray, scipy.sparse.csc_array, aslinearoperator]
METHODS = ["auto", "working-set", "coordinate", "gram", "gradient"]
TOLERANCE = 1e-8


def regression(seed, rows=80, columns=120):
    random = np.random.default_rng(seed)
    a = (random.normal(size=(rows, columns)) + 1) * (random.random((rows, columns)) < 0.3)
    b = a[:, :8] @ random.normal(size=8) + random.normal(size=rows) + 2
    return a, b, random.choice([0, 0.5, 1, 3], rows)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("nonnegative", [False, True])
def test_it_matches_scikit_learn(form, nonnegative):
    a, b, counts = regression(1)
    options = {"l1_ratio": 0.7, "nonnegative": nonnegative, "sample_weights": counts}
    fit = infimum.lasso(form(a), b, 3, intercept=True, tolerance=1e-12, **options)
    peer = ElasticNet(3 / counts.sum(), l1_ratio=0.7, positive=nonnegative, tol=1e-12)
    peer.fit(a, b, sample_weight=counts)
    assert fit.status == "optimal"
    assert [*fit.x, fit.intercept] == pytest.approx([*peer.coef_, peer.intercept_], abs=1e-5)


def test_whole_sample_weights_repeat_rows():
    a, b, counts = regression(2)
    counts = counts.astype(int)
    options = {"intercept": True, "standardize": True, "l1_ratio": 0.5, "tolerance": 1e-12}
    weighted = infimum.lasso_path(a, b, 4, sample_weights=counts, **options)
    repeated = infimum.lasso_path(a.repeat(counts, axis=0), b.repeat(counts), 4, **options)
    for ours, theirs in zip(weighted, repeated, strict=True):
        assert ours.lambda_ == pytest.approx(theirs.lambda_)
        assert ours.x == pytest.approx(theirs.x, abs=1e-5)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("columns", [30, 120, 400])
def test_lambda_zero_is_nonnegative_least_squares(form, columns):
    a, b, _ = regression(3, columns=columns)
    fit = infimum.lasso(form(a), b, 0, nonnegative=True)
    assert fit.status == "optimal" and fit.x.min() >= 0
    assert fit.objective == pytest.approx(scipy.optimize.nnls(a, b)[1] ** 2 / 2, TOLERANCE, 1e-15)


def test_an_exact_signed_fit_of_the_rows_that_count_ends():
    for seed in range(10):
        random = np.random.default_rng(seed)
        a = random.normal(size=(60, 200)).cumsum(axis=1)
        b, counts = a @ random.random(200), random.choice([0, 0.01, 1, 30], 60)
        fit = infimum.lasso(a, b, 0, nonnegative=True, sample_weights=counts, max_iterations=100)
        assert fit.status == "optimal" and (a @ fit.x)[counts > 0] == pytest.approx(b[counts > 0])


def test_a_path_starts_from_the_fit_of_the_unpenalised_signed_columns():
    a, b, _ = regression(4)
    weights = np.arange(120) >= 10
    first = infimum.lasso_path(a, b, 2, weights=weights, nonnegative=True)[0]
    residual = b - a[:, :10] @ scipy.optimize.nnls(a[:, :10], b)[0]
    assert first.lambda_ == pytest.approx((a.T @ residual).max())
    assert first.x[10:] == pytest.approx(0, abs=1e-7)


def spoiled(random, a):
    """Columns on which doubles lose their digits."""
    kind = random.integers(5)
    if kind == 0:
        a[:, 0] = 1.7e12 + np.cumsum(random.integers(1, 9, len(a)))
    elif kind == 1:
        a += 10 ** random.uniform(3, 11, 4)
    elif kind == 2:
        a *= 10 ** random.uniform(-12, 12, 4)
    elif kind == 3:
        a[:, :3] = np.eye(3)[random.permutation(len(a)) % 3]
    else:
        a[:, 2] = -a[:, 0]
    return a


def judged(seed):
    """Whether the run is optimal. Whatever it reports must be true."""
    random = np.random.default_rng(seed)
    rows = random.choice([5, 8, 20])
    a, b = spoiled(random, random.normal(size=(rows, 4))), random.normal(size=rows)
    penalty, ratio = random.choice([0.1, 0, 1e-9]), random.choice([1, 0.5, 0])
    intercept, nonnegative = map(bool, random.integers(2, size=2))
    weights = random.choice([0, 1, 1, 2], 4)
    counts = np.append([1, 2], random.choice([0, 0.3, 1, 7], rows - 2))
    fit = infimum.lasso(
        FORMS[seed % 3](a),
        b,
        penalty,
        weights=weights,
        l1_ratio=ratio,
        nonnegative=nonnegative,
        sample_weights=counts,
        intercept=intercept,
        method=METHODS[seed % 5],
        threads=1,
    )
    slopes, ridges = penalty * weights * ratio, penalty * weights * (1 - ratio)
    objective = lasso_objective(a, b, slopes, fit.x, fit.intercept, ridges, counts)
    optimum = lasso_optimum(a, b, slopes, intercept, ridges, counts, nonnegative)
    forgiven = 1e-20 * counts @ b**2
    assert fit.objective == pytest.approx(float(objective), rel=TOLERANCE, abs=forgiven)
    assert objective - optimum <= (fit.gap + 1e-14) * objective + forgiven
    assert not nonnegative or fit.x.min() >= 0
    assert (fit.status == "optimal") == (fit.gap <= TOLERANCE)
    return fit.status == "optimal"


def test_the_gap_bounds_the_true_error_on_badly_scaled_data():
    assert sum(map(judged, range(100))) >= 95


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ({"sample_weights": [1]}, "1 sample weights, but A has 2 rows"),
        ({"sample_weights": [1, -2]}, "sample weight 2 is -2"),
        ({"sample_weights": [0, 0]}, "all sample weights are zero"),
        ({"start": [1, np.nan]}, "start has NaN"),
        ({"l1_ratio": 0}, "give the lambdas"),
    ],
)
def test_bad_options_are_named(options, complaint):
    with pytest.raises(infimum.InputError, match=complaint):
        infimum.lasso_path(np.eye(2), [1, 2], 3, **options)
