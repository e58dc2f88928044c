"""Pooling, bent activations, heads and scalers, as PyTorch and skl2onnx write them."""

import numpy as np
import pytest
from networks import ML, Net, assert_exact_form_matches, by_onnxruntime, fitted, predicted
from onnx import TensorProto, numpy_helper

f4 = np.float32


def assert_matches(folder, net):
    return assert_exact_form_matches(folder, net.save(folder), 4 * net.samples(30))


@pytest.mark.parametrize(
    ("shape", "window"),
    [
        ((7, 6), {"kernel_shape": [2, 2], "strides": [2, 2]}),
        ((7, 6), {"kernel_shape": [3, 3], "strides": [2, 2], "pads": [1, 1, 1, 1]}),
        ((7, 6), {"kernel_shape": [2, 3], "strides": [2, 2], "ceil_mode": 1}),
        ((5, 5), {"kernel_shape": [2, 2], "strides": [2, 2], "pads": [1, 1, 1, 1], "ceil_mode": 1}),
        ((2, 4), {"kernel_shape": [3, 3], "strides": [2, 2], "ceil_mode": 1}),
        (
            (7, 6),
            {"kernel_shape": [3, 2], "dilations": [2, 3], "pads": [2, 0, 1, 1], "storage_order": 1},
        ),
        ((8, 7), {"kernel_shape": [2, 2], "dilations": [2, 2], "strides": [2, 3], "ceil_mode": 1}),
        ((7, 6), {"kernel_shape": [2, 3], "strides": [2, 2], "auto_pad": "SAME_UPPER"}),
        ((7, 6), {"kernel_shape": [2, 3], "strides": [2, 2], "auto_pad": "SAME_LOWER"}),
        ((7, 6), {"kernel_shape": [2, 3], "strides": [2, 2], "auto_pad": "VALID"}),
        ((9,), {"kernel_shape": [5], "strides": [3], "pads": [2, 1]}),
        ((3, 4, 3), {"kernel_shape": [2, 3, 2], "pads": [1, 0, 0, 0, 1, 1]}),
        ((5, 5), {"kernel_shape": [1, 1], "strides": [2, 2]}),
    ],
)
def test_max_pool(tmp_path, shape, window):
    """Its input is mostly negative, so padding that counted as 0 would win."""
    net = Net(2, *shape).then("Sub", f4(3)).then("MaxPool", **window)
    assert assert_matches(tmp_path, net)["model"]["activation"] == "relu"


def test_a_pool_after_a_relu_gives_the_next_layer_one_state_for_each_window(tmp_path):
    net = Net(1, 4, 4).then("Relu").then("MaxPool", kernel_shape=[2, 2], strides=[2, 2])
    report = assert_matches(tmp_path, net.then("Flatten").dense(4, 50))
    assert report["model"]["states"] == 16 + 4 * (3 + 1)
    assert report["weights_kept"] == 16 + 4 * (2 + 2 + 4 + 3) + 5 * 50


def convolved(opset=17):
    return Net(2, 5, 4, opset=opset).then("Conv", (3, 2, 2, 2), (3,))


def clipped_by_constant_nodes():
    net = convolved()
    bounds = [net.node("Constant", value=numpy_helper.from_array(f4(b))) for b in (-np.inf, 6)]
    return net.then("Clip", *bounds)


def maxout():
    net = Net(4).dense(4, 5)
    return net.then("Max", net.node("MatMul", "input", (4, 5)), net.node("Neg", net.last), f4(-1))


def mobile_block():
    net = convolved().then("Clip", f4(0), f4(6))
    skip = net.last
    net.then("Conv", (3, 1, 3, 3), group=3, pads=[1] * 4).then("PRelu", (3, 1, 1))
    net.then("Sum", skip, (3,)).then("MaxPool", kernel_shape=[2, 2]).then("LeakyRelu")
    return net.then("GlobalMaxPool").then("Flatten").dense(3, 2)


PIECEWISE_LINEAR = {
    "relu6": lambda: convolved().then("Clip", f4(0), f4(6)),
    "relu6 by attributes": lambda: convolved(opset=9).then("Clip", min=0.0, max=6.0),
    "one attribute": lambda: convolved(opset=9).then("Clip", max=-1.0),
    "infinite attribute": lambda: convolved(opset=9).then("Clip", min=-1.0, max=np.inf),
    "no lower bound": lambda: convolved().then("Clip", "", f4(1)),
    "no bounds": lambda: convolved().then("Clip"),
    "infinite bound": lambda: convolved().then("Clip", f4(0.5), f4(np.inf)),
    "far bounds": lambda: convolved().then("Clip", f4(-1e20), f4(1e20)),
    "far bounds that bind": lambda: convolved().then("Mul", f4(30)).then("Clip", f4(-99), f4(255)),
    "crossed bounds": lambda: convolved().then("Clip", f4(2), f4(1)).then("Add", "t0"),
    "constant nodes": clipped_by_constant_nodes,
    "hard sigmoid": lambda: convolved().then("HardSigmoid", alpha=1 / 6),
    "slope by channel": lambda: convolved().then("PRelu", f4([0, 1.5, -0.3]).reshape(3, 1, 1)),
    "slope by element": lambda: convolved(opset=9).then("PRelu", (3, 4, 3)),
    "slope by column": lambda: convolved().then("PRelu", (3,)),
    "global pool": lambda: convolved().then("GlobalMaxPool"),
    "old pool": lambda: convolved(opset=7).then("MaxPool", kernel_shape=[2, 2]).then("Relu"),
    "minimum of relus": lambda: convolved().then("Relu").then("ReduceMin", axes=[1]),
    "maxout": maxout,
    "mobile block": mobile_block,
}


@pytest.mark.parametrize("name", PIECEWISE_LINEAR)
def test_piecewise_linear_functions_become_relu_states(tmp_path, name):
    assert assert_matches(tmp_path, PIECEWISE_LINEAR[name]())["model"]["activation"] == "relu"
    assert np.load(tmp_path / "model.npz")["format_version"] == 1


def test_one_slope_needs_no_more_states(tmp_path):
    shape = assert_matches(tmp_path, convolved().then("PRelu", f4([0.25])))["model"]
    assert (shape["activation"], shape["states"]) == ("leaky_relu", 36)


def test_an_old_list_of_slopes_is_by_channel(tmp_path):
    """onnxruntime runs only the new form."""
    slopes, samples = f4([0.1, -2, 0.7]), convolved().samples(10)
    new = convolved().then("PRelu", slopes.reshape(3, 1, 1))
    expected = by_onnxruntime(new.save(tmp_path), samples)
    old = convolved(opset=6).then("PRelu", slopes).save(tmp_path)
    _, model = fitted(tmp_path, old, samples, "--sparsity=0")
    assert predicted(tmp_path, model, samples) == pytest.approx(expected, abs=1e-5)


MIXED = {
    "tanh and pool": lambda: convolved().then("Tanh").then("MaxPool", kernel_shape=[2, 2]),
    "scaled action": lambda: Net(4).dense(4, 6, 2).then("Tanh").then("Mul", f4(2)),
    "sigmoid and tanh": lambda: Net(4).then("Sigmoid").dense(4, 5, 2, activation="Tanh"),
    "leaky and tanh": lambda: Net(4).then("Tanh").dense(4, 5, 2, activation="LeakyRelu"),
}


@pytest.mark.parametrize("name", MIXED)
def test_mixed_activations_take_the_second_version(tmp_path, name):
    assert assert_matches(tmp_path, MIXED[name]())["model"]["activation"] == "mixed"
    assert np.load(tmp_path / "model.npz")["format_version"] == 2


def with_labels(net, classes, zips=True):
    """skl2onnx's head."""
    place = net.node("ArgMax", net.last, axis=1)
    label = net.node("ArrayFeatureExtractor", np.array(classes), place, domain=ML)
    net.also_giving(net.node("Reshape", label, [-1]))
    key = "classlabels_strings" if isinstance(classes[0], str) else "classlabels_int64s"
    return net.then("ZipMap", domain=ML, **{key: classes}) if zips else net


def two_classes(one=1):
    net = Net(4).dense(4, 6, 1).then("Sigmoid")
    net.last = net.node("Concat", net.node("Sub", f4(one), net.last), net.last, axis=1)
    return with_labels(net, [0, 1])


def pipeline():
    net = Net(5).then("Imputer", imputed_value_floats=[1.0], replaced_value_float=np.nan, domain=ML)
    net.then("ArrayFeatureExtractor", [4, 0, 2], domain=ML)
    net.then("Scaler", offset=[1.0, -2.0, 0.5], scale=[0.5, 3.0, 1.0], domain=ML)
    net.then("Scaler", offset=[1.0], scale=[0.25], domain=ML).then("Cast", to=TensorProto.FLOAT)
    return with_labels(net.dense(3, 6, 3).then("Softmax"), ["cat", "dog", "eel"])


def several_labels():
    net = Net(4).dense(4, 6, 3).then("Sigmoid")
    return net.also_giving(net.node("Binarizer", net.last, threshold=0.5, domain=ML))


def scores_and_class():
    net = Net(4).dense(4, 6, 3)
    return net.also_giving(net.node("ArgMax", net.node("Softmax", net.last), axis=1))


def classifier(opset=17):
    return Net(4, opset=opset).dense(4, 6, 3)


HEADS = {
    "log-softmax": (lambda: classifier().then("LogSoftmax"), "log_softmax"),
    "old log-softmax": (lambda: convolved(opset=11).then("LogSoftmax"), "log_softmax"),
    "wide scores": (lambda: classifier().then("Mul", f4(1e3)).then("LogSoftmax"), "log_softmax"),
    "log of softmax": (lambda: classifier().then("Softmax").then("Log"), "log_softmax"),
    "exp of log-softmax": (lambda: classifier().then("LogSoftmax").then("Exp"), "softmax"),
    "class alone": (lambda: classifier().then("Softmax").then("ArgMax", axis=-1), "argmax"),
    "scores and class": (scores_and_class, "identity"),
    "zip map": (lambda: with_labels(classifier().then("Softmax"), [3, 5, 8]), "softmax"),
    "no zip map": (lambda: with_labels(classifier().then("Softmax"), [3, 5, 8], False), "softmax"),
    "two classes": (two_classes, "softmax"),
    "not quite two classes": (lambda: two_classes(one=2), "identity"),
    "several labels": (several_labels, "sigmoid"),
    "pipeline": (pipeline, "softmax"),
}


@pytest.mark.parametrize("name", HEADS)
def test_heads_and_scalers(tmp_path, name):
    make, output = HEADS[name]
    shape = assert_matches(tmp_path, make())["model"]
    assert shape["output"] == output
    is_new = output in ("log_softmax", "argmax") or shape["activation"] == "mixed"
    assert np.load(tmp_path / "model.npz")["format_version"] == 1 + is_new
