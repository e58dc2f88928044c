"""`sim export`, judged by onnxruntime. Every test of an exact form exports it too."""

import numpy as np
import onnx
import pytest
import scipy.sparse
import scipy.special
from harness import infimum, refusal
from networks import ML, Net, exported, fitted, predicted


def written(folder):
    model = onnx.load(folder / "exported.onnx")
    onnx.checker.check_model(model, full_check=not model.graph.sparse_initializer)
    return [node.op_type for node in model.graph.node]


def saved(folder, a, b, c, d, **keys):
    for name, dense in zip("ABCD", (a, b, c, d), strict=True):
        part = scipy.sparse.csr_array(dense)
        for key in ("data", "indices", "indptr", "shape"):
            keys[f"{name}_{key}"] = getattr(part, key)
    np.savez(folder / "model.npz", **{"format_version": 2, "activation": "relu"} | keys)
    return folder / "model.npz"


@pytest.mark.parametrize("mask", ["network", "layers", "diagonal"])
def test_a_fitted_model_runs_in_onnxruntime(tmp_path, mask):
    net = Net(20).dense(20, 30, 20, 4, scale=1.5).then("Softmax")
    samples = net.samples(600)
    _, model = fitted(tmp_path, net.save(tmp_path), samples, "--sparsity=0.8", f"--mask={mask}")
    expected = pytest.approx(predicted(tmp_path, model, samples), abs=1e-5)
    sizes = []
    for flags in (["--sparse"], ["--precision=double"], []):
        report, found = exported(tmp_path, model, samples, *flags)
        assert found == expected
        assert ("Loop" in written(tmp_path)) == (mask == "diagonal")
        assert report["written"]["form"] == ("loop" if mask == "diagonal" else "layers")
        sizes.append((tmp_path / "exported.onnx").stat().st_size)
        assert report["written"]["bytes"] == sizes[-1]
    assert sizes[0] < sizes[2] <= sizes[1]
    if mask == "network":
        assert written(tmp_path) == ["Gemm", "Relu", "Gemm", "Relu", "Gemm", "Softmax"]


@pytest.mark.parametrize("norm", [0.5, 0.999])
def test_feedback_reaches_its_fixed_point(tmp_path, norm):
    """The first two states feed each other, and so settle as slowly as the norm allows."""
    random = np.random.default_rng(3)
    a, b, c, d = (random.normal(size=shape) for shape in ((9, 9), (9, 4), (2, 9), (2, 4)))
    a[:2], b[:2] = np.eye(9)[[1, 0]], (1 - norm) * abs(b[:2])
    a *= norm / abs(a).sum(axis=1, keepdims=True)
    kinds = np.array([0, 0, 0, 1, 1, 2, 2, 3, 3])
    model = saved(tmp_path, a, b, c, d, activation="mixed", activations=kinds, negative_slope=0.3)
    samples = random.uniform(size=(5, 3)).astype("f4")
    u, x = np.column_stack([samples, np.ones(5)]).T, np.zeros((9, 5))
    for _ in range(int(20 / (1 - norm))):
        z = a @ x + b @ u
        x = np.choose(
            kinds[:, None], [z.clip(0), z.clip(0.3 * z), scipy.special.expit(z), np.tanh(z)]
        )
    expected = pytest.approx((c @ x + d @ u).T, abs=1e-6)
    assert predicted(tmp_path, model, samples) == expected
    assert exported(tmp_path, model, samples)[1] == expected
    assert "Loop" in written(tmp_path)


def test_states_beyond_the_range_of_floats_are_scaled_back(tmp_path):
    net = Net(30).dense(*[30] * 60, scale=1.4)
    samples = net.samples(20)
    _, model = fitted(tmp_path, net.save(tmp_path), samples, "--sparsity=0")
    assert abs(np.load(model)["C_data"]).max() > 1e40
    expected = pytest.approx(predicted(tmp_path, model, samples), abs=1e-4)
    assert exported(tmp_path, model, samples)[1] == expected
    assert predicted(tmp_path, model, samples, "--precision=single") == expected


def test_double_precision_keeps_inputs_with_a_large_offset(tmp_path):
    net = Net(4).then("Scaler", offset=[1e6], scale=[1.0], domain=ML).dense(4, 6, 2)
    samples = net.samples(20) + np.float32(1e6)
    _, model = fitted(tmp_path, net.save(tmp_path), samples, "--sparsity=0")
    found = exported(tmp_path, model, samples, "--precision=double")[1]
    assert found == pytest.approx(predicted(tmp_path, model, samples), abs=1e-5)


def test_a_convolution_is_not_written_as_a_dense_matrix(tmp_path):
    net = Net(1, 24, 24).then("Conv", (2, 1, 3, 3)).then("Relu")
    samples = net.samples(4)
    fit, model = fitted(tmp_path, net.save(tmp_path), samples, "--sparsity=0")
    report, found = exported(tmp_path, model, samples)
    assert found == pytest.approx(predicted(tmp_path, model, samples), abs=1e-5)
    assert "Gemm" not in written(tmp_path)
    assert report["written"]["weights"] < 2 * fit["weights_kept"]


def test_unused_states_and_constant_outputs(tmp_path):
    a, b = np.array([[0, 0.5], [0.5, 0]]), np.ones((2, 3))
    model = saved(tmp_path, a, b, np.zeros((1, 2)), np.array([[0, 0, 7.0]]))
    report, found = exported(tmp_path, model, np.ones((3, 2)))
    assert (report["written"]["states"], found.tolist()) == (0, [[7]] * 3)


def test_bad_requests_name_their_cause_and_write_nothing(tmp_path):
    one, row, output = np.ones((1, 1)), np.ones((1, 2)), tmp_path / "out.onnx"
    request = ("sim", "export", tmp_path / "model.npz")
    saved(tmp_path, 2 * one, row, one, row)
    assert "model.npz: the model is not well posed" in refusal(*request, "-o", output)
    saved(tmp_path, 0 * one, row, 1e60 * one, row)
    assert "too large for single precision" in refusal(*request, "-o", output)
    assert "--output" in refusal(*request)
    assert "must end in .onnx" in refusal(*request, "-o", tmp_path / "out.npz")
    assert not output.exists()
    infimum(*request, "-o", output, "--precision=double")
    np.save(tmp_path / "x.npy", one)
    request = ("sim", "predict", tmp_path / "model.npz", tmp_path / "x.npy")
    assert "overflow in single precision" in refusal(*request, "--precision=single")
