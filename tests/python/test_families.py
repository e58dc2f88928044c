"""Sparse recovery, implicit models, big floats and semidefinite programs."""

import json
import tracemalloc
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse
import scipy.sparse.linalg
import sklearn.linear_model
from networks import Net, by_onnxruntime
from programs import KISSING, as_json, eigenvalue_blocks, is_near

import infimum


@pytest.fixture
def planted():
    random = np.random.default_rng(1)
    a, x = random.normal(size=(40, 120)), np.zeros(120)
    x[[3, 50, 77]] = 1, -2, 0.5
    return a, a @ x, x


@pytest.mark.parametrize(
    "form",
    [np.asarray, np.asfortranarray, scipy.sparse.csr_array, scipy.sparse.linalg.aslinearoperator],
)
def test_basis_pursuit_recovers_the_signal(planted, form):
    a, b, x = planted
    result = infimum.basis_pursuit(form(a), b, memory_limit="64M")
    assert result.status == "optimal" and result.evidence["passed"]
    np.testing.assert_allclose(result.x, x, atol=1e-7)


def test_a_run_without_an_answer_has_no_error_of_zero(planted, tmp_path):
    evidence = infimum.basis_pursuit(*planted[:2], max_iterations=0).evidence
    assert evidence["gap"] == evidence["residual"] == np.inf
    net = Net(4).dense(4, 8, 2)
    fit = infimum.sim.fit(net.save(tmp_path), net.samples(50), sparsity=0.5, max_iterations=0)
    assert fit.status == "iteration_limit" and fit.residual == fit.relative_error == np.inf


def test_an_operators_exception_comes_through(planted):
    def refuse(_):
        raise KeyError("ours")

    operator = scipy.sparse.linalg.LinearOperator((40, 120), refuse, refuse, dtype=float)
    with pytest.raises(KeyError, match="ours"):
        infimum.basis_pursuit(operator, planted[1])


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_python_makes_no_copy_of_a_dense_matrix(dtype):
    a = np.random.default_rng(1).normal(size=(2000, 200)).astype(dtype).T
    tracemalloc.start()
    infimum.lasso(a, a[:, 0], 50)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < a.nbytes / 10


def test_the_lasso_agrees_with_scikit_learn(planted):
    a, b, _ = planted
    path = infimum.lasso_path(a, b + 3, 5, intercept=True, path_ratio=0.01)
    assert len(path) == 5 and not path[0].x.any()
    for result in (path[-1], infimum.lasso(a, b + 3, 2.0, intercept=True)):
        peer = sklearn.linear_model.Lasso(result.lambda_ / len(a), tol=1e-12, max_iter=10**5).fit(
            a, b + 3
        )
        np.testing.assert_allclose(
            [*result.x, result.intercept], [*peer.coef_, peer.intercept_], atol=1e-6
        )
    assert not infimum.lasso(a, b, 1.0, weights=np.full(120, 1e6)).x.any()


def test_recovery_refuses_bad_input(planted):
    a, b, _ = planted
    for call in (
        lambda: infimum.basis_pursuit(a, b[1:]),
        lambda: infimum.basis_pursuit(a * np.nan, b),
        lambda: infimum.basis_pursuit(a, b, -1),
        lambda: infimum.lasso(a, b, -1),
        lambda: infimum.lasso(a, b, 1, weights=[1]),
        lambda: infimum.lasso_path(a, b, -3),
    ):
        with pytest.raises(infimum.InputError):
            call()


def test_an_implicit_model_imitates_its_network(tmp_path):
    net = Net(10).dense(10, 20, 4, scale=1.5)
    network, samples = net.save(tmp_path), net.samples(500)
    exact = infimum.sim.fit(network, samples, sparsity=0).model
    np.testing.assert_allclose(exact.predict(samples), by_onnxruntime(network, samples), atol=1e-4)
    fit = infimum.sim.fit(network, samples, sparsity=0.3)
    assert fit.status == "optimal" and fit.model.weights <= 0.7 * exact.weights
    fit.model.write(tmp_path / "model.npz")
    again = infimum.sim.ImplicitModel.read(tmp_path / "model.npz")
    np.testing.assert_array_equal(again.predict(samples), fit.model.predict(samples))
    assert [m.shape for m in again.matrices] == [(20, 20), (20, 11), (4, 20), (4, 11)]


def test_an_implicit_model_is_deployed(tmp_path):
    net = Net(1, 6).then("Conv", (2, 1, 3)).then("Relu").then("Flatten").then("Tanh")
    network, samples = net.dense(8, 3).then("LogSoftmax").save(tmp_path), net.samples(50)
    with pytest.warns(UserWarning, match="larger than the network"):
        fit = infimum.sim.fit(network, samples, sparsity=0)
    assert (fit.original_weights, fit.original_operations) == (6 + 27, 24 + 27)
    model, expected = fit.model, by_onnxruntime(network, samples)
    assert (model.activations, model.output) == (["relu"] * 8 + ["tanh"] * 8, "log_softmax")
    for precision in ("double", "single"):
        batch = model.predict(samples, precision=precision)
        np.testing.assert_allclose(batch, expected, atol=1e-5)
        assert np.array_equal(model.predict(samples[7:8], precision=precision), batch[7:8])
    assert model.predict(samples[:0]).shape == (0, 3)
    with pytest.raises(infimum.StoppedError, match="time_limit"):
        model.predict(samples, time_limit=0)
    model.export(tmp_path / "out.onnx", sparse=True)
    np.testing.assert_allclose(by_onnxruntime(tmp_path / "out.onnx", samples), expected, atol=1e-5)
    with pytest.raises(infimum.InputError, match="precision"):
        model.export(tmp_path / "out.onnx", precision="half")


def test_gram_takes_every_kind_of_number(tmp_path):
    p = [[0.1, "0.1"], [10**40 + 1, Decimal("-1e-30")]]
    q = infimum.gram(p, 512)
    exact = np.array([[Fraction(entry) for entry in row] for row in p])
    for found, wanted in zip(q.flat, (exact.T @ exact).flat, strict=True):
        assert abs(Fraction(found) / wanted - 1) < Fraction(1, 10**110)
    (tmp_path / "p.txt").write_text("2 1\n3\n4\n")
    assert infimum.gram(tmp_path / "p.txt", 64) == infimum.gram(np.array([[3], [4]]), 64) == [[25]]
    with pytest.raises(infimum.StoppedError, match="time_limit"):
        infimum.gram(p, 512, time_limit=0)
    with pytest.raises(infimum.InputError, match="not a decimal"):
        infimum.gram([["x"]], 64)


def test_sdp_from_a_file_writes_only_what_is_asked(tmp_path):
    problem = tmp_path / "kissing.m"
    problem.write_text(KISSING.read_text())
    result = infimum.sdp(problem)
    assert result.status == "optimal" and is_near(result.objective, -240) and result.z[0] == 1
    assert list(tmp_path.iterdir()) == [problem]
    folders = {"output": tmp_path / "out", "checkpointDir": tmp_path / "ck"}
    assert infimum.sdp(problem, maxIterations=50, **folders).status == "iteration_limit"
    assert infimum.sdp(problem, **folders).iterations == result.iterations - 50


def test_the_spectrum_of_a_solution(tmp_path):
    # (x - 3)^2 - y is positive, so the zero is at 3, with all the weight.
    blocks = [{"polynomials": [[[[9, -6, 1], [-1]]]]}]
    infimum.sdp({"objective": [0, 1], "PositiveMatrixWithPrefactorArray": blocks}, output=tmp_path)
    [block] = infimum.spectrum(tmp_path)
    [zero] = block.zeros
    assert is_near(zero.x, 3, 14) and is_near(zero.lambdas[0], Decimal("1.5").exp(), 14)
    assert infimum.spectrum(tmp_path, maxZero=2, lambdas=False)[0].zeros == []


def test_sdp_from_a_dictionary():
    blocks = [{"polynomials": block} for block in eigenvalue_blocks(lowest=2.5)]
    program = {"objective": np.array([0, 1]), "PositiveMatrixWithPrefactorArray": blocks}
    assert is_near(infimum.sdp(program, 512, tolerance=Decimal("1e-40")).y[0], "2.5", 38)
    with pytest.raises(infimum.InputError, match=r"^block 0: it is not square"):
        infimum.sdp(json.loads(as_json([eigenvalue_blocks()[0][:1]])))
