import numpy as np
import onnx
import pytest
from harness import refusal
from networks import ML, Net, assert_exact_form_matches, fitted, matrices
from onnx import TensorProto, numpy_helper
from random_graphs import RandomGraph

from bench.problems.lp import DEFAULT_DATA

PUBLIC = DEFAULT_DATA / "sim"


def positive(count):
    return np.linspace(0.5, 2, count, dtype="f4")


def normalised_dense():
    net = Net(2, 3).then("Sub", (3,)).then("Div", positive(2)[:, None]).then("Flatten")
    net.then("Gemm", (5, 6), (1, 5), transB=1, alpha=0.5, beta=2.0).then("Relu")
    net.last = net.node("Sub", net.node("Constant", value_float=1.5), net.last)
    return net.then("MatMul", net.node("Transpose", (4, 5))).then("Softmax")


def convolutional():
    net = Net(4, 9, 8).then("Conv", (6, 2, 3, 2), (6,), group=2, pads=[1, 0, 2, 1], strides=[2, 1])
    net.then("BatchNormalization", (6,), (6,), (6,), positive(6), epsilon=0.01).then("Relu")
    net.then("Conv", (3, 6, 2, 2), dilations=[2, 3]).then("Relu")
    net.then("AveragePool", kernel_shape=[2, 2], strides=[2, 2], pads=[1, 1, 0, 0])
    return net.then("Flatten").dense(18, 3)


def channels_last():
    net = Net(7, 6, 2).then("Transpose", perm=[0, 3, 1, 2])
    net.then("Conv", (3, 2, 2, 3), auto_pad="SAME_UPPER", strides=[2, 2]).then("Mul", (3, 1, 1))
    net.then("LeakyRelu", alpha=0.2).then("Conv", (2, 3, 2, 2), auto_pad="SAME_LOWER")
    net.then("LeakyRelu", alpha=0.2).then("Transpose", perm=[0, 2, 3, 1])
    return net.then("Reshape", [-1, 24]).dense(24, 1).then("Sigmoid").then("Identity")


def residual():
    net = Net(2, 8).then("Conv", (3, 2, 3), pads=[1, 1]).then("Relu")
    for _ in range(2):
        skip = net.last
        net.then("Conv", (3, 3, 3), pads=[1, 1]).then("Relu").then("Conv", (3, 3, 1))
        net.then("Add", skip).then("Relu")
    return (
        net.then("GlobalAveragePool").then("Squeeze", [2]).then("Dropout").dense(3, 2).then("Relu")
    )


def computed_shape():
    net = Net(2, 5, 5).then("Pad", [0, 0, 1, 0, 0, 0, 1, 2], np.float32(0.5))
    net.then("AveragePool", kernel_shape=[3, 2], strides=[3, 2], ceil_mode=1, count_include_pad=1)
    shape = net.node("Shape", net.last)
    batch = net.node("Unsqueeze", net.node("Gather", shape, 0), [0])
    channels = net.node("Cast", net.node("Slice", shape, [1], [2]), to=7)
    net.then("Relu").then("Reshape", net.node("Concat", batch, channels, [-1], axis=0))
    net.last = net.node("MatMul", (3, 2), net.last)
    return net.then("ReduceMean", axes=[1], keepdims=0).then("MatMul", (12,))


def mixed_slopes():
    net = Net(4).dense(4, 5).then("LeakyRelu", alpha=0.3).dense(5, 5, 4)
    return net.then("LeakyRelu", alpha=-1.5).then("Concat", "input", axis=1).dense(8, 2)


NETS = {
    make.__name__: make
    for make in (
        normalised_dense,
        convolutional,
        channels_last,
        residual,
        computed_shape,
        mixed_slopes,
    )
} | {
    "fixed batch": lambda: Net(2, 2, batch=4, opset=9).then("Reshape", [4, 4]).dense(4, 3, 2),
    "no states": lambda: Net(3).dense(3, 2),
    "deep": lambda: Net(6).dense(*[6] * 40, scale=1.5),
    "sigmoid": lambda: Net(3).dense(3, 4, 4, 2, activation="Sigmoid", scale=0.2),
    "tanh": lambda: Net(3).dense(3, 4, 2, activation="Tanh", scale=3).then("Tanh"),
}


@pytest.mark.parametrize("name", NETS)
def test_exact_form_matches_onnxruntime(tmp_path, name):
    net = NETS[name]()
    assert_exact_form_matches(tmp_path, net.save(tmp_path), net.samples(40))


@pytest.mark.parametrize("seed", range(60))
def test_random_graphs_match_onnxruntime(tmp_path, seed):
    net = RandomGraph(seed)
    assert_exact_form_matches(tmp_path, net.save(tmp_path), net.samples(6))


def test_a_slice_whose_ends_come_from_integer_division(tmp_path):
    net = Net(3).then("MatMul", (3, 6)).then("Relu")
    width = net.node("Gather", net.node("Shape", net.last), [1])
    third = net.node("Div", net.node("Add", width, [2]), [3])
    net.then("Slice", third, net.node("Mul", third, [2]), [1]).then("ReduceMean", axes=[1])
    assert_exact_form_matches(tmp_path, net.save(tmp_path), net.samples(20))


CONSTANTS = {
    "int64 digits": lambda node: node("Sub", node("Concat", [2**60 + 3], axis=0), [2**60]),
    "int64 attribute": lambda node: node("Mod", node("Constant", value_int=2**60 + 3), 16),
    "int32 wraps": lambda node: node("Cast", [2**32 + 5], to=TensorProto.INT32),
    "to bool": lambda node: node("Cast", np.float32([0, 0.25, -2]), to=TensorProto.BOOL),
    "float product": lambda node: node("Cast", node("Mul", np.float32(0.7), np.float32(10)), to=7),
    "quotient": lambda node: node("Cast", node("Div", np.float64(49), np.float64(49)), to=7),
    "to float": lambda node: node("Sub", node("Cast", [2**24 + 1], to=1), np.float32(2**24)),
    "integer product": lambda node: node("MatMul", [2**55 + 1, 2**55], [[1], [-1]]),
}


@pytest.mark.parametrize("name", CONSTANTS)
def test_constants_keep_their_types(tmp_path, name):
    net = Net(3)
    net.then("Add", net.node("Cast", CONSTANTS[name](net.node), to=TensorProto.FLOAT))
    assert_exact_form_matches(tmp_path, net.save(tmp_path), net.samples(5))


@pytest.mark.parametrize("dtype", ["float16", "bfloat16"])
def test_a_cast_to_16_bits_rounds(tmp_path, dtype):
    net = Net(6)
    kind = getattr(TensorProto, dtype.upper())
    values = np.float32([0.1, 2049, 2051, -257, 259, 1e-7])
    net.then("Mul", net.node("Cast", net.node("Cast", values, to=kind), to=TensorProto.FLOAT))
    _, model = fitted(tmp_path, net.save(tmp_path), net.samples(5), "--sparsity=0")
    rounded = values.astype(onnx.helper.tensor_dtype_to_np_dtype(kind)).astype("f8")
    assert matrices(model)[3].diagonal().tolist() == rounded.tolist()


@pytest.mark.parametrize(("kind", "dtype"), [("Div", "i8"), ("Add", "u1")])
def test_an_input_of_integers_is_not_taken_for_reals(tmp_path, kind, dtype):
    path = Net(3).then(kind, np.array(3, dtype)).save(tmp_path)
    model = onnx.load(path)
    model.graph.input[0].type.tensor_type.elem_type = model.graph.initializer[0].data_type
    onnx.save(model, path)
    assert "cast that to float first" in refusal_of(path)


@pytest.mark.skipif(not PUBLIC.is_dir(), reason="no public networks")
@pytest.mark.parametrize(
    ("name", "width"),
    [
        ("ACASXU_run2a_1_1_batch_2000", 5),
        ("cifar_base_kw", 3072),
        ("ffnnSIGMOID__Point_6x200", 784),
        ("mnist", 784),
        ("mnist-net_256x2", 784),
        ("mnist-net_256x6", 784),
    ],
)
def test_public_networks_match_onnxruntime(tmp_path, name, width):
    samples = np.random.default_rng(2).uniform(-0.5, 0.5, (20, width)).astype("f4")
    assert_exact_form_matches(tmp_path, PUBLIC / f"{name}.onnx", samples)


def action_and_value():
    """Its label does not follow from its last output."""
    net = Net(3).then("Relu")
    return net.also_giving(net.node("ArgMax", net.node("MatMul", "t0", (3, 2)), axis=1))


def places_of_maxima():
    net = Net(1, 4).then("MaxPool", kernel_shape=[2])
    net.nodes[0].output.append("places")
    net.last = "places"
    return net


def refusal_of(network, *flags):
    return refusal("sim", "fit", network, network.with_name("absent.npy"), "--sparsity=0.5", *flags)


@pytest.mark.parametrize(
    ("net", "message"),
    [
        (Net(1, 4).then("HardSwish").then("Elu"), "operators 'Elu', 'HardSwish'"),
        (Net(3).then("Mul", "input"), "Mul node 1: it is supported only with a constant"),
        (Net(3).then("Softmax").dense(3, 2), "Softmax is supported at the end only"),
        (Net(3, 2).then("Softmax"), "over all outputs"),
        (Net(3).then("LogSoftmax").dense(3, 2), "LogSoftmax is supported at the end only"),
        (Net(3).then("ArgMax", axis=1).then("Add", [1]), "ArgMax is supported at the end only"),
        (Net(3).then("ArgMax", axis=0), "over all outputs"),
        (Net(3).then("ArgMax", axis=1, select_last_index=1), "select_last_index"),
        (Net(3).then("Relu").then("Log"), "Log node 2: it is supported only after Softmax"),
        (Net(3).then("PRelu", "input"), "PRelu node 1: it is supported only with a constant"),
        (Net(3).then("PRelu", (2, 3)), "its slopes [2, 3] do not fit [1, 3]"),
        (Net(3).then("Clip", (3,)), "each of its bounds must be one number"),
        (Net(3, opset=9).then("Clip", max=np.nan), "NaN"),
        (Net(3).then("Add", np.float32(np.inf)), "it holds a NaN or an infinity"),
        (Net(1, 4).then("MaxPool", kernel_shape=[2], pads=[2, 0]), "nothing but padding"),
        (Net(3).then("Normalizer", domain=ML), "operator 'ai.onnx.ml.Normalizer'"),
        (Net(3).then("Scaler", scale=[1.0, 2.0], domain=ML), "its scale does not fit [1, 3]"),
        (Net(3).then("Imputer", replaced_value_float=-1.0, domain=ML), "only where NaN marks"),
        (Net(3).then("Relu").then("Tanh").also_giving("t0"), "the outputs 't0' and 't1'"),
        (action_and_value(), "the outputs 't0' and 't2'"),
        (places_of_maxima(), "MaxPool node 1: only its first output is supported"),
        (Net(3).dense(4, 2), "[1, 3] and [4, 2] cannot be multiplied"),
        (Net(3).then("Add", np.float32([1, np.nan, 1])), "tensor 'w0': it holds a NaN"),
        (Net(3).then("Div", np.float32(0)), "divides by zero"),
        (Net(3).then("Add", "elsewhere"), "nothing gives 'elsewhere'"),
        (Net(3, opset=30).then("Relu"), "operator set 30, and the newest that infimum knows is 29"),
        (Net(3).then("Cast", to=TensorProto.INT64), "can be cast only to float and double"),
        (Net(3).then("Mod", np.float32(2), fmod=1), "only with a constant as input 1"),
        (Net("width").then("Relu"), "fixed shape"),
        (Net(3, 999, 999).then("Conv", (2, 3, 1, 1)).then("Relu"), "too large for memory"),
        (Net(99999, 99999).then("Relu"), "too large for memory"),
    ],
)
def test_what_has_no_implicit_form_is_refused_by_name(tmp_path, net, message):
    assert message in refusal_of(net.save(tmp_path))


def test_corrupt_files_are_refused(tmp_path):
    path = convolutional().save(tmp_path)
    whole = path.read_bytes()
    for content in (b"", b"1,2\n3,4\n", whole[: len(whole) // 2]):
        path.write_bytes(content)
        assert "net.onnx: this is not an ONNX model" in refusal_of(path)
    model = onnx.load_from_string(whole)
    model.graph.initializer[0].dims[0] = 7
    onnx.save(model, path)
    assert "do not match its shape" in refusal_of(path)


def test_weights_in_lists_halves_and_external_files(tmp_path):
    net = Net(3).dense(3, 4, 2)
    first = numpy_helper.to_array(net.weights[0])
    net.weights[0] = onnx.helper.make_tensor("w0", 1, first.shape, first.ravel())
    net.then("Add", net.node("Cast", np.float16([0.1, -3]), to=1))
    path = net.save(tmp_path, save_as_external_data=True, location="weights.bin", size_threshold=0)
    assert_exact_form_matches(tmp_path, path, net.samples(5))
    (tmp_path / "weights.bin").write_bytes(b"short")
    assert "'weights.bin' is too short" in refusal_of(path)


def test_external_weights_stay_in_the_folder(tmp_path):
    folder = tmp_path / "model"
    folder.mkdir()
    path = (
        Net(3).dense(3, 2).save(folder, save_as_external_data=True, location="w", size_threshold=0)
    )
    (folder / "w").rename(tmp_path / "w")
    (folder / "link").symlink_to(tmp_path / "w")
    (folder / "up").symlink_to(tmp_path)
    model = onnx.load(path, load_external_data=False)
    for location in ("../w", str(tmp_path / "w"), "link", "up/w"):
        model.graph.initializer[0].external_data[0].value = location
        path.write_bytes(model.SerializeToString())
        assert "outside the model's own folder" in refusal_of(path)
