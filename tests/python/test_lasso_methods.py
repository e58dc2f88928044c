"""Which method the lasso takes, and that each proves its answer."""

import numpy as np
import pytest
import scipy.fft
import scipy.sparse
from scipy.sparse.linalg import LinearOperator

import infimum

METHODS = ["working-set", "coordinate", "gram", "gradient"]


def response(random, a, planted):
    x = np.zeros(a.shape[1])
    x[random.choice(len(x), planted)] = random.normal(size=planted)
    return a @ x + 0.1 * random.normal(size=a.shape[0])


def scattered(random, rows, columns):
    places = random.integers(rows, size=8 * columns), np.repeat(np.arange(columns), 8)
    return scipy.sparse.csc_array((random.normal(size=8 * columns), places), (rows, columns))


def rebuilt_gap(a, b, fit, l1_ratio=1, nonnegative=False, sample_weights=1):
    """By the recipe in the reference."""
    slope, ridge = fit.lambda_ * l1_ratio, fit.lambda_ * (1 - l1_ratio)
    residual = b - a @ fit.x - fit.intercept
    theta = sample_weights * residual
    pulls = a.T @ theta if nonnegative else np.abs(a.T @ theta)
    scale = 1 if ridge else min(1, slope / pulls.max())
    bound = scale * theta @ b - scale**2 * theta @ residual / 2
    bound -= (np.maximum(pulls - slope, 0) ** 2).sum() / (2 * ridge) if ridge else 0
    objective = theta @ residual / 2 + slope * np.abs(fit.x).sum() + ridge * fit.x @ fit.x / 2
    return 1 - bound / objective


def proved(a, b, shares, *, intercept=False, method="auto", **problem):
    """The last fit of a path at these shares of the largest correlation."""
    lambdas = np.abs(a.T @ b).max() * np.atleast_1d(shares)
    path = infimum.lasso_path(
        a, b, lambdas, intercept=intercept, method=method, threads=1, **problem
    )
    for fit in path:
        assert fit.status == "optimal"
        assert abs(rebuilt_gap(a, b, fit, **problem)) <= 1.01e-8
    return path[-1]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("l1_ratio", [1, 0.5])
@pytest.mark.parametrize("nonnegative", [False, True])
def test_a_named_method_proves_a_weighted_sparse_fit(method, l1_ratio, nonnegative):
    random = np.random.default_rng(1)
    a = abs(scattered(random, 700, 200))
    problem = {"l1_ratio": l1_ratio, "nonnegative": nonnegative}
    problem["sample_weights"] = random.choice([0, 1, 2.5], 700)
    fit = proved(a, response(random, a, 50), [0.1, 0.01], intercept=True, method=method, **problem)
    assert fit.method == method


def test_a_large_sparse_support_goes_to_coordinate_descent():
    random = np.random.default_rng(2)
    a = scattered(random, 3000, 9000)
    fit = proved(a, response(random, a, 800), 0.003)
    assert fit.method == "coordinate" and np.count_nonzero(fit.x) > 1500


def test_large_nonnegative_least_squares_is_proved_in_doubles():
    random = np.random.default_rng(3)
    a = scattered(random, 6000, 4000)
    b = response(random, a, 800)
    fit = infimum.lasso(a, b, 0, nonnegative=True, threads=1)
    residual = b - a @ fit.x
    assert (fit.status, fit.method) == ("optimal", "coordinate") and fit.iterations < 20
    assert (a.T @ residual).max() <= 0 <= fit.x.min()
    assert residual @ (b - residual / 2) >= (1 - 1e-8) * fit.objective


@pytest.mark.parametrize("shares", [[0.001], np.geomspace(0.5, 0.001, 20)])
@pytest.mark.parametrize("order", "CF")
def test_tall_data_goes_to_the_gram_matrix(shares, order):
    random = np.random.default_rng(4)
    a = np.asarray(random.normal(size=(3000, 200)) + 1, order=order)
    assert proved(a, response(random, a, 150), shares, intercept=True).method == "gram"


def test_a_gram_matrix_in_single_precision_is_formed_again_if_it_must_be():
    random = np.random.default_rng(5)
    a = random.normal(size=(600, 1)) + 1e-4 * random.normal(size=(600, 200))
    b = a @ random.normal(size=200) + random.normal(size=600)
    rough, exact = (infimum.lasso(a, b, 1e-3, method=m, threads=1) for m in ("gram", "working-set"))
    assert (rough.status, rough.method) == ("optimal", "gram")
    assert rough.objective == pytest.approx(exact.objective, rel=1e-8)


def test_an_operator_with_a_large_support_is_not_read_column_by_column():
    random = np.random.default_rng(6)
    size, products = 4096, []

    def forward(x):
        products.append(1)
        return scipy.fft.idct(x, norm="ortho")[kept]

    def backward(y):
        return scipy.fft.dct(np.bincount(kept, y, size), norm="ortho")

    kept = random.choice(size, size // 2, replace=False)
    a = LinearOperator((len(kept), size), forward, backward, dtype=float)
    fit = proved(a, response(random, a, 600), 0.05)
    assert fit.method == "gradient" and len(products) < np.count_nonzero(fit.x)


def test_descent_hands_ill_conditioned_data_back_to_the_working_set():
    random = np.random.default_rng(7)
    places = np.arange(1500)
    bumps = np.exp(-(((places[:, None] - places) / 6) ** 2))
    a = scipy.sparse.csc_array(bumps * (bumps > 1e-6))
    assert proved(a, response(random, a, 30), 1e-3).method in ("working-set", "gram")


def test_a_gap_below_the_rounding_of_doubles_is_proved_without_a_factorisation():
    random = np.random.default_rng(8)
    a = scattered(random, 1500, 3000)
    fit = infimum.lasso(a, response(random, a, 300), 0.2, tolerance=1e-13, method="coordinate")
    assert fit.status == "optimal" and np.count_nonzero(fit.x) > 400
