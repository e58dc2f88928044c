"""Weights, signs, complex numbers and joint sparsity. NumPy recomputes each certificate."""

import itertools
import pickle

import numpy as np
import pytest
import scipy.fft
import scipy.sparse
from scipy.optimize import linprog, nnls
from scipy.sparse.linalg import LinearOperator, aslinearoperator
from sklearn.linear_model import MultiTaskLasso

import infimum

KINDS = {"dense": np.asarray, "sparse": scipy.sparse.csr_array, "operator": aslinearoperator}


def normal(rng, shape, is_complex):
    values = rng.standard_normal(shape)
    return values + 1j * rng.standard_normal(shape) if is_complex else values


def planted(rng, rows, cols, nonzeros, is_complex=False, signals=None):
    a = normal(rng, (rows, cols), is_complex)
    x = normal(rng, (cols, signals) if signals else cols, is_complex)
    x[rng.permutation(cols)[nonzeros:]] = 0
    return a, x


def sizes(x):
    return np.linalg.norm(x.reshape(len(x), -1), axis=1)


def assert_proved(a, b, result, sigma=0.0, weights=None, nonnegative=False, real=False, tol=1e-8):
    assert result.status == "optimal"
    weights = np.ones(a.shape[1]) if weights is None else weights
    assert np.linalg.norm(a @ result.x - b) <= (sigma or tol * np.linalg.norm(b))
    pull = a.conj().T @ result.y
    pull = np.maximum(pull.real, 0) if nonnegative else pull.real if real else pull
    pays = (weights > 0) & np.isfinite(weights)
    assert sizes(pull)[weights == 0].max(initial=0) <= 1e-9 * np.linalg.norm(result.y)
    assert not result.x[np.isinf(weights)].any()
    assert not nonnegative or result.x.min() >= 0
    gain = np.vdot(b, result.y).real - sigma * np.linalg.norm(result.y)
    objective = weights[pays] @ sizes(result.x)[pays]
    assert result.objective == pytest.approx(objective, rel=1e-12)
    assert gain / (sizes(pull)[pays] / weights[pays]).max() == pytest.approx(objective, rel=2 * tol)


def split_optimum(a, b, weights, nonnegative):
    bounds = [(0, 0 if np.isinf(w) else None) for w in weights]
    costs = np.where(np.isinf(weights), 0, weights)
    below = [(0, 0)] * len(bounds) if nonnegative else bounds
    return linprog(np.tile(costs, 2), A_eq=np.hstack([a, -a]), b_eq=b, bounds=bounds + below)


@pytest.mark.parametrize("method", ["auto", "working-set", "gradient", "admm", "lp"])
@pytest.mark.parametrize("nonnegative", [False, True])
def test_weights_and_signs_match_the_linear_program(method, nonnegative):
    for seed, kind in enumerate(2 * list(KINDS)):
        rng = np.random.default_rng(seed)
        a, x = planted(rng, 30, 80, 5)
        x = np.abs(x) if nonnegative else x
        weights = rng.uniform(0.7, 1.4, 80)
        weights[np.flatnonzero(x == 0)[:3]] = np.inf
        if seed >= 3 and method != "working-set":
            weights[[np.flatnonzero(x)[0], np.flatnonzero(x == 0)[5]]] = 0
        options = {"weights": weights, "nonnegative": nonnegative}
        result = infimum.basis_pursuit(KINDS[kind](a), a @ x, method=method, **options)
        assert_proved(a, a @ x, result, **options)
        assert result.objective == pytest.approx(split_optimum(a, a @ x, **options).fun, rel=1e-7)


@pytest.mark.parametrize("seed", range(12))
def test_signs_and_exclusions_can_make_a_problem_infeasible(seed):
    rng = np.random.default_rng(seed)
    a, b = rng.standard_normal((20, 36)), rng.standard_normal(20)
    least = nnls(a, b)[1]
    for sigma in (0, 0.9 * least, 1.1 * least + 0.01):
        result = infimum.basis_pursuit(a, b, sigma if least > 1e-9 else 0, nonnegative=True)
        if least > max(sigma, 1e-9):
            assert result.status == "infeasible"
            assert (a.T @ result.y).max() < 1e-10 and b @ result.y > sigma
        else:
            assert_proved(a, b, result, sigma if least > 1e-9 else 0, nonnegative=True)
    weights = np.where(np.arange(36) < 19, 1, np.inf)
    assert infimum.basis_pursuit(a, b, weights=weights).status == "infeasible"


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("method", ["auto", "admm"])
@pytest.mark.parametrize(("is_complex", "signals"), [(True, None), (False, 3), (True, 2)])
def test_complex_and_joint_signals_are_recovered(kind, method, is_complex, signals):
    rng = np.random.default_rng(2)
    a, x = planted(rng, 30, 70, 6, is_complex, signals)
    options = {"joint": bool(signals), "method": method}
    exact = infimum.basis_pursuit(KINDS[kind](a), a @ x, **options)
    assert_proved(a, a @ x, exact)
    assert exact.x == pytest.approx(x, abs=1e-6)
    assert method != "auto" or np.count_nonzero(sizes(exact.x)) == 6
    noise = 0.05 * normal(rng, (a @ x).shape, is_complex)
    weights = rng.uniform(0.5, 2, 70)
    weights[:2] = 0, np.inf
    b, sigma = a @ x + noise, np.linalg.norm(noise)
    noisy = infimum.basis_pursuit(KINDS[kind](a), b, sigma, weights=weights, **options)
    assert_proved(a, b, noisy, sigma, weights)


def test_a_complex_signal_that_is_not_sparse():
    rng = np.random.default_rng(3)
    a, x = planted(rng, 20, 50, 50, True)
    assert_proved(a, a @ x, infimum.basis_pursuit(a, a @ x))
    assert infimum.basis_pursuit(a.T, x).status == "infeasible"


@pytest.mark.parametrize("option", ["real", "nonnegative"])
def test_a_real_signal_from_complex_samples(option):
    rng = np.random.default_rng(4)
    a, x = planted(rng, 16, 70, 5, True)
    x = np.abs(x)
    result = infimum.basis_pursuit(a, a @ x, **{option: True})
    assert_proved(a, a @ x, result, **{option: True})
    assert result.x.dtype == float and result.x == pytest.approx(x, abs=1e-7)


@pytest.mark.parametrize("method", ["working-set", "gradient"])
def test_a_start_saves_work_and_a_bad_one_does_no_harm(method):
    rng = np.random.default_rng(5)
    a, x = planted(rng, 100, 300, 20)
    b = a @ x + 0.1 * rng.standard_normal(100)
    cold = infimum.basis_pursuit(a, b, 1.0, method=method)
    warm = infimum.basis_pursuit(a, b, 1.001, method=method, start=cold.x)
    assert_proved(a, b, warm, 1.001)
    assert warm.iterations < cold.iterations
    for start, sigma in itertools.product((np.linalg.pinv(a) @ b, 1e3 * x[::-1]), (1.0, 0)):
        rhs = b if sigma else a @ x
        assert_proved(
            a, rhs, infimum.basis_pursuit(a, rhs, sigma, method=method, start=start), sigma
        )


@pytest.mark.parametrize("intercept", [False, True])
@pytest.mark.parametrize("kind", KINDS)
def test_the_joint_lasso_matches_scikit_learn(intercept, kind):
    rng = np.random.default_rng(6)
    a, x = planted(rng, 40, 60, 5, signals=2)
    a += 0.5
    b = a @ x + rng.standard_normal((40, 2)) + [3, -1]
    peer = MultiTaskLasso(8 / 40, fit_intercept=intercept, tol=1e-14, max_iter=10**5).fit(a, b)
    result = infimum.lasso(KINDS[kind](a), b, 8, joint=True, intercept=intercept, tolerance=1e-11)
    assert result.status == "optimal"
    assert result.x == pytest.approx(peer.coef_.T, abs=1e-6)
    assert result.intercept == pytest.approx(peer.intercept_, abs=1e-6)
    # A complex response to a real matrix is the same problem.
    result = infimum.lasso(KINDS[kind](a), b @ [1, 1j], 8, intercept=intercept, tolerance=1e-11)
    assert result.x == pytest.approx(peer.coef_.T @ [1, 1j], abs=1e-6)


def test_the_complex_lasso_with_a_unitary_matrix_is_a_soft_threshold():
    rng = np.random.default_rng(7)
    a, b = scipy.fft.fft(np.eye(24), norm="ortho"), normal(rng, 24, True)
    weights = np.r_[0, np.inf, rng.uniform(0.5, 2, 22)]
    v = a.conj().T @ b
    path = infimum.lasso_path(a, b, 5, weights=weights, tolerance=1e-12)
    assert path[0].lambda_ == pytest.approx((np.abs(v)[1:] / weights[1:]).max())
    for result in path:
        assert result.status == "optimal"
        expected = v * np.maximum(1 - result.lambda_ * weights / np.abs(v), 0)
        assert result.x == pytest.approx(expected, abs=1e-5)
    tall = normal(rng, (24, 6), True)
    assert infimum.lasso(tall, b, 0).x == pytest.approx(np.linalg.lstsq(tall, b)[0], abs=1e-8)
    with pytest.raises(infimum.InputError, match="no l1 ratio"):
        infimum.lasso(a, b, 1, l1_ratio=0.5)


@pytest.mark.parametrize("is_complex", [False, True])
def test_a_single_precision_operator_gets_five_digits(is_complex):
    rng = np.random.default_rng(8)
    a, x = planted(rng, 100, 300, 10, is_complex)
    single = a.astype(np.complex64 if is_complex else np.float32)
    a = single.astype(a.dtype)
    rough = LinearOperator(
        a.shape,
        lambda v: (single @ v.astype(single.dtype)).astype(a.dtype),
        lambda v: single.conj().T @ v.astype(single.dtype),
        dtype=a.dtype,
    )
    for sigma in (0, 0.5):
        result = infimum.basis_pursuit(rough, a @ x, sigma)
        assert result.evidence["tolerance"] == 1e-5
        assert_proved(a, a @ x, result, sigma, tol=1e-5)
    fit = infimum.lasso(rough, a @ x, 5)
    assert (fit.status, fit.tolerance) == ("optimal", 1e-5)
    assert fit.objective == pytest.approx(infimum.lasso(a, a @ x, 5).objective, rel=1e-5)
    assert infimum.basis_pursuit(aslinearoperator(single), a @ x).evidence["tolerance"] == 1e-8


def test_a_wrong_adjoint_is_refused():
    a, x = planted(np.random.default_rng(9), 10, 20, 2, True)
    unconjugated = LinearOperator(a.shape, a.dot, a.T.dot, dtype=complex)
    with pytest.raises(infimum.InputError, match="two products of A do not agree"):
        infimum.basis_pursuit(unconjugated, a @ x)


@pytest.mark.parametrize("seed", range(4))
def test_a_blur_that_loses_most_digits_ends_with_a_proof(seed):
    t = (np.arange(100)[:, None] - np.arange(100)) / (3 + seed / 2)
    a = (1 - t**2) * np.exp(-(t**2) / 2)
    rng = np.random.default_rng(seed)
    x = np.where(rng.random(100) < 0.12, rng.standard_normal(100), 0)
    result = infimum.basis_pursuit(a, a @ x)
    assert_proved(a, a @ x, result)
    assert max(result.objective, result.evidence["exact_fit_bound"]) <= np.abs(x).sum() * (1 + 1e-7)


@pytest.mark.parametrize("seed", range(8))
def test_coherent_cosines_end_with_a_proof(seed):
    rng = np.random.default_rng(seed)
    a = np.cos(2 * np.pi * rng.random((32, 1)) * np.arange(256) / (20 + 5 * seed))
    x = np.where(rng.random(256) < 0.04, rng.standard_normal(256), 0)
    result = infimum.basis_pursuit(a, a @ x)
    assert_proved(a, a @ x, result)
    assert max(result.objective, result.evidence["exact_fit_bound"]) <= np.abs(x).sum() * (1 + 1e-7)


@pytest.mark.parametrize("seed", range(4))
def test_sigma_at_either_end_of_its_range_and_with_uneven_rows(seed):
    rng = np.random.default_rng(seed)
    tall, b = normal(rng, (20, 8), True), normal(rng, 20, True)
    least = np.linalg.norm(tall @ np.linalg.lstsq(tall, b)[0] - b)
    uneven = rng.standard_normal((30, 60)) * 10 ** rng.uniform(-3, 3, (30, 1))
    exact = uneven[:, :5].sum(1)
    size = np.linalg.norm(exact)
    for a, rhs, sigma in (
        (tall, b, 1.0001 * least),
        (tall.real.T, b.real[:8], 0.999999 * np.linalg.norm(b.real[:8])),
        (uneven, exact + 0.05 * size * rng.standard_normal(30), 0.1 * size),
    ):
        assert_proved(a, rhs, infimum.basis_pursuit(a, rhs, sigma, threads=1), sigma)


def test_the_rounding_in_an_imaginary_part_is_no_constraint():
    x, mask = np.array([1, 0, 0, 0, 0, 0, -0.22]), np.arange(7) < 4
    samples = scipy.fft.fft(x, norm="ortho")[mask]
    result = infimum.basis_pursuit(infimum.Sampling(mask, "fourier"), samples, real=True)
    assert result.x == pytest.approx(x, abs=1e-8)


def test_a_graph_goes_to_the_linear_program():
    side = 24
    path = scipy.sparse.eye_array(side, side - 1) - scipy.sparse.eye_array(side, side - 1, k=-1)
    same = scipy.sparse.eye_array(side)
    a = scipy.sparse.hstack([scipy.sparse.kron(path, same), scipy.sparse.kron(same, path)])
    b = np.zeros(side * side)
    b[[0, -1]] = 1, -1
    result = infimum.basis_pursuit(a, b)
    assert (result.status, result.method) == ("optimal", "lp")
    assert result.objective == pytest.approx(2 * (side - 1))
    assert infimum.basis_pursuit(a, np.abs(b)).status == "infeasible"


@pytest.mark.parametrize("shape", [(32,), (7,), (12, 17), (1, 9), (4, 9, 8)])
@pytest.mark.parametrize("basis", ["identity", "dct", "haar", "db2", "db4"])
def test_the_built_in_operators_match_scipy(shape, basis):
    rng = np.random.default_rng(10)
    mask = rng.random(shape) < 0.7
    whole = infimum.Sampling(np.ones(shape), basis=basis)
    synthesis = aslinearoperator(whole) @ np.eye(mask.size)
    assert synthesis.T @ synthesis == pytest.approx(np.eye(mask.size), abs=1e-13)
    x = normal(rng, mask.size, True)
    signal = whole.signal(x)
    assert signal.ravel() == pytest.approx(synthesis @ x)
    if basis == "dct":
        assert signal == pytest.approx(scipy.fft.idctn(x.reshape(shape), norm="ortho"))
    centred = scipy.fft.fftshift(scipy.fft.fftn(scipy.fft.ifftshift(signal), norm="ortho"))
    domains = {
        "signal": signal,
        "fourier": scipy.fft.fftn(signal, norm="ortho"),
        "centred-fourier": centred,
    }
    for domain, expected in domains.items():
        a = pickle.loads(pickle.dumps(infimum.Sampling(mask, domain, basis)))
        y = normal(rng, mask.sum(), True)
        assert a.matvec(x) == pytest.approx(expected[mask])
        assert np.vdot(y, a.matvec(x)) == pytest.approx(np.vdot(a.rmatvec(y), x))


@pytest.mark.parametrize(("basis", "moments"), [("haar", 1), ("db2", 2), ("db4", 4)])
def test_a_wavelet_has_its_vanishing_moments(basis, moments):
    analysis = infimum.Sampling(np.ones(64), basis=basis).rmatvec
    inner_details = slice(32, 60)
    t = np.linspace(-1, 1, 64)
    assert np.abs(analysis(t ** (moments - 1))[inner_details]).max() < 1e-14
    assert np.abs(analysis(t**moments)[inner_details]).max() > 1e-7
