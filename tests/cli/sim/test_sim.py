import json

import numpy as np
import onnx
import pytest
import scipy.io
import scipy.sparse
from harness import MPIRUN, has_two_devices, infimum, on_ranks, refusal, summary
from networks import Net, by_onnxruntime, fitted, matrices, predicted


@pytest.fixture
def case(tmp_path):
    net = Net(30).dense(30, 40, 24, 5, scale=1.5)
    return tmp_path, net.save(tmp_path), net.samples(1500)


def fixed_point(path, samples):
    a, b, c, d = matrices(path)
    u = np.column_stack([samples, np.ones(len(samples))]).T
    x = np.zeros((a.shape[0], len(samples)))
    for _ in range(3000):
        x = np.maximum(a @ x + b @ u, 0)
    return (c @ x + d @ u).T


def pruned_by_half(path):
    model = onnx.load(path)
    for tensor in model.graph.initializer:
        weights = onnx.numpy_helper.to_array(tensor)
        kept = weights * (abs(weights) > np.median(abs(weights)))
        tensor.raw_data = kept.tobytes()
    return model.SerializeToString()


def relative_error(found, expected):
    return np.linalg.norm(found - expected) / np.linalg.norm(expected)


@pytest.mark.parametrize("mask", ["network", "layers", "diagonal"])
def test_a_fit_is_sparse_and_close(case, mask):
    folder, network, samples = case
    report, model = fitted(folder, network, samples[:1400], "--sparsity=0.5", f"--mask={mask}")
    assert report["network_weights"] == 31 * 40 + 41 * 24 + 25 * 5
    assert 0.5 <= report["sparsity"] < 0.52
    assert (report["held_out"], report["evidence"]["passed"]) == (140, True)
    found = predicted(folder, model, samples[1400:])
    assert found == pytest.approx(fixed_point(model, samples[1400:]), abs=1e-8)
    expected = by_onnxruntime(network, samples[1400:])
    error = relative_error(found, expected)
    pruned = by_onnxruntime(pruned_by_half(network), samples[1400:])
    assert error < 0.6 * relative_error(pruned, expected)
    assert report["relative_error"] == pytest.approx(error, rel=0.4)
    a, b, *_ = matrices(model)
    assert not a.diagonal().any()
    assert (a[:40].nnz + a[:, 40:].nnz > 0) == (mask == "diagonal")
    assert mask != "network" or b[40:, :30].nnz == 0


def test_lambda_and_kappa(case):
    reports = [fitted(*case, f"--lambda={size}", "--kappa=0.3")[0] for size in (1e-4, 1e-2, 1e6)]
    assert reports[0]["relative_error"] < 0.01
    assert reports[0]["weights_kept"] > reports[1]["weights_kept"] > reports[2]["weights_kept"] == 5
    assert reports[0]["kappa"] == 0.3


def test_units_and_offsets_of_the_inputs_do_not_matter(tmp_path):
    errors = []
    for units, offset in ((np.ones(8, "f4"), 0), (np.logspace(-4, 4, 8, dtype="f4"), 1000)):
        net = Net(8).then("Div", units).then("Sub", np.float32(offset)).dense(8, 30, 3)
        samples = (net.samples(900).astype(float) + offset) * units
        errors.append(
            fitted(tmp_path, net.save(tmp_path), samples, "--sparsity=0.4")[0]["relative_error"]
        )
    assert errors[1] < 1.5 * errors[0] < 0.15


@pytest.mark.parametrize(
    "net",
    [
        Net(1, 8, 8).then("Conv", (4, 1, 3, 3)).then("Relu").then("Flatten").dense(144, 3),
        Net(9).dense(9, 12, 12, 2, activation="Sigmoid", scale=0.15),
        Net(9).dense(9, 12, 1, activation="LeakyRelu").then("Sigmoid"),
        Net(9).dense(9, 4).then("Softmax"),
        Net(9).dense(9, 24, 24, 2, activation="Tanh"),
        Net(9).dense(9, 24, 24).then("Tanh").dense(24, 2),
        Net(1, 8, 8)
        .then("Conv", (4, 1, 3, 3))
        .then("Relu")
        .then("MaxPool", kernel_shape=[2, 2], strides=[2, 2])
        .then("Flatten")
        .dense(36, 3),
        Net(9).dense(9, 24, scale=4).then("Clip", np.float32(0), np.float32(6)).dense(24, 2),
    ],
)
def test_other_kinds_of_network(tmp_path, net):
    samples = net.samples(500)
    report, model = fitted(tmp_path, net.save(tmp_path), samples, "--sparsity=0.3")
    assert report["sparsity"] >= 0.3
    expected = by_onnxruntime(tmp_path / "net.onnx", samples)
    assert relative_error(predicted(tmp_path, model, samples), expected) < 0.15


@pytest.mark.parametrize("mask", ["network", "layers"])
def test_a_deep_tanh_network_is_well_posed_by_its_shape(tmp_path, mask):
    net = Net(6).dense(6, 20, 20, 20, 2, activation="Tanh")
    request = (net.save(tmp_path), net.samples(600), "--sparsity=0.2", f"--mask={mask}")
    report, _ = fitted(tmp_path, *request)
    assert report["well_posed"] == {"triangular": True, "contraction": False}
    assert report["a_norm"] > 2 and report["relative_error"] < 0.1
    text = infimum("sim", "fit", request[0], tmp_path / "fit.npy", "--sparsity=0").stdout
    assert "Well posed A is strictly triangular, so its norm does not matter" in text


def test_a_model_that_is_larger_than_its_network_gets_a_warning(tmp_path):
    net = Net(1, 8, 8).then("Conv", (4, 1, 3, 3), (4,)).then("Relu")
    net.then("AveragePool", kernel_shape=[2, 2], strides=[2, 2]).then("Reshape", [-1, 36])
    np.save(tmp_path / "x.npy", net.samples(300))
    request = ("sim", "fit", net.dense(36, 3).save(tmp_path), tmp_path / "x.npy", "--json")
    larger, smaller = (
        infimum(*request, f"--sparsity={share}", "--threads=1") for share in (0.5, 0.95)
    )
    report = json.loads(larger.stdout)
    assert report["original"] == {"weights": 40 + 111, "operations": 144 * 10 + 144 + 111}
    assert report["operations"] == report["weights_kept"]
    assert "the model is larger than the network" in larger.stderr
    assert "larger" not in smaller.stderr
    dense = Net(64).dense(64, 5, 2).save(tmp_path)
    assert "larger" not in infimum("sim", "fit", dense, tmp_path / "x.npy", "--sparsity=0").stderr


def test_few_or_equal_samples(case):
    folder, network, samples = case
    assert fitted(folder, network, samples[:3], "--sparsity=0.5")[0]["held_out"] == 0
    report, _ = fitted(folder, network, np.tile(samples[0], (20, 1)), "--sparsity=0.5")
    assert (report["weights_kept"], report["relative_error"]) == (5, pytest.approx(0, abs=1e-12))


def assert_same_model(path, other):
    for found, expected in zip(matrices(path), matrices(other), strict=True):
        assert found.toarray() == pytest.approx(expected.toarray(), rel=1e-7, abs=1e-12)


@pytest.mark.parametrize("goal", ["--sparsity=0.6", "--lambda=0.01"])
@pytest.mark.parametrize("way", ["consensus", "one thread", "ranks", "devices"])
def test_every_back_end_gives_the_same_model(case, monkeypatch, way, goal):
    folder, network, _ = case
    report, model = fitted(*case, goal)
    request = ["sim", "fit", network, folder / "fit.npy", goal, "--output", folder / "other.npz"]
    if way == "ranks":
        if MPIRUN is None:
            pytest.skip("MPI is not installed")
        assert json.loads(on_ranks(*[[*request, "--json"]] * 3).stdout)["ranks"] == 3
    elif way == "devices":
        if not has_two_devices(monkeypatch):
            pytest.skip("PoCL is not installed")
        assert summary(*request, "--device=opencl:0,1")["iterations"] == report["iterations"]
        assert "no OpenCL device 99; 0 is " in refusal(*request, "--device=opencl:99")
    elif way == "one thread":
        infimum(*request, "--threads=1")
    elif goal.startswith("--lambda"):
        infimum(*request, "--method=consensus")
    else:  # Its search may stop at another lambda.
        other = summary(*request, "--method=consensus")
        assert other["relative_error"] == pytest.approx(report["relative_error"], rel=0.2)
        return
    assert_same_model(folder / "other.npz", model)


def test_a_stop_keeps_a_well_posed_model(case):
    folder, network, samples = case
    np.save(folder / "x.npy", samples)
    request = [
        "sim",
        "fit",
        network,
        folder / "x.npy",
        "--lambda=0.01",
        "--output",
        folder / "m.npz",
    ]
    assert summary(*request, "--time-limit=0", code=1)["status"] == "time_limit"
    assert not (folder / "m.npz").exists()
    report = summary(*request, "--max-iterations=3", code=1)
    assert (report["status"], report["iterations"]) == ("iteration_limit", 3)
    assert abs(matrices(folder / "m.npz")[0]).sum(axis=1).max() <= 0.99


def test_inputs_in_every_format(case):
    folder, _, samples = case
    _, model = fitted(*case, "--sparsity=0")
    few = np.round(samples[:35].astype(float), 3)
    expected = predicted(folder, model, few)
    np.savetxt(folder / "x.csv", few, delimiter=",", header=",".join(["name"] * 30), comments="")
    np.save(folder / "x.npy", np.asfortranarray(few))
    scipy.io.mmwrite(folder / "x.mtx", scipy.sparse.coo_array(few))
    for name in ("x.csv", "x.npy", "x.mtx"):
        infimum("sim", "predict", model, folder / name, "--output", folder / "y.csv")
        assert np.array_equal(np.loadtxt(folder / "y.csv", delimiter=","), expected)
    assert np.array_equal(predicted(folder, model, few[0]), expected[:1])


def test_bad_requests_name_their_cause(case):
    folder, network, samples = case
    holed = samples.copy()
    holed[700, 3] = np.nan
    for inputs, flags, message in [
        (
            samples[:, :29],
            [],
            "x.npy: the width of the inputs is 29 columns, but the model takes 30",
        ),
        (holed, [], "x.npy: row 701, column 4 of the inputs is NaN"),
        (samples.astype(float) * 1e200, [], "overflow"),
        (samples[:1], [], "at least two rows"),
        (samples, ["--memory-limit=100K"], "net.onnx: the network is too large for memory"),
        (samples, ["--sparsity=70"], "must be a fraction"),
        (samples, ["--lambda=1"], "either --sparsity or --lambda"),
        (samples, ["--kappa=1"], "kappa"),
        (samples, ["--device=opencl:x"], "the device must be"),
        (samples, ["--output", folder / "m.json"], "must end in .npz"),
    ]:
        np.save(folder / "x.npy", inputs)
        assert message in refusal("sim", "fit", network, folder / "x.npy", "--sparsity=0.5", *flags)
    network = Net(30).dense(30, 9, 9, 2, activation="Sigmoid").save(folder)
    message = refusal("sim", "fit", network, folder / "x.npy", "--sparsity=0.5", "--mask=diagonal")
    assert "cannot meet the bound" in message and "sigmoid states cannot be rescaled" in message


def test_models_that_numpy_has_saved(case):
    folder, _, samples = case
    _, model = fitted(*case, "--sparsity=0.5")
    expected = predicted(folder, model, samples[:5])
    stored = dict(np.load(model))
    assert (stored["format_version"], stored["activation"]) == (1, "relu")
    np.savez_compressed(model, **stored | {"A_indices": stored["A_indices"].astype(">i8")})
    assert np.array_equal(predicted(folder, model, samples[:5]), expected)

    request = ["sim", "predict", model, folder / "new.npy"]
    for change, message in [
        ({"format_version": 3}, "format_version is 3"),
        ({"activation": "mixed"}, "it has no activations"),
        ({"activation": "mixed", "activations": [0, 2]}, "a plain activation for each state"),
        ({"activation": "mixed", "activations": [4] * 64}, "a plain activation for each state"),
        ({"activation": "gelu"}, "activation is 'gelu'"),
        ({"B_indices": stored["B_indices"] + 31}, "arrays of B do not fit"),
        ({"C_data": stored["C_data"] * np.nan}, "C has an entry that is NaN"),
        ({"C_shape": [5, 65]}, "C is 5 x 65, but must be 5 x 64"),
        ({"A_indices": stored["A_indices"] + 24, "A_data": stored["A_data"] * 9}, "not well posed"),
    ]:
        np.savez(model, **stored | change)
        assert message in refusal(*request)
    np.savez(model, x=1)
    assert "it has no format_version" in refusal(*request)
    model.write_bytes(model.read_bytes()[:-30])
    assert "not an .npz file" in refusal(*request)
