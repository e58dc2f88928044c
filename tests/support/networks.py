"""Small seeded networks in ONNX, and what NumPy and onnxruntime make of them."""

import numpy as np
import onnx
import onnxruntime
import pytest
import scipy.sparse
from harness import summary
from onnx import TensorProto, helper, numpy_helper

ML = "ai.onnx.ml"


class Net:
    """A chain of operators. An operand is a name, a shape of random weights, or an array."""

    def __init__(self, *shape, batch="N", opset=17):
        self.shape, self.batch, self.opset = shape, batch, opset
        self.random = np.random.default_rng(1)
        self.nodes, self.weights, self.last = [], [], "input"
        self.other_outputs = []

    def name_of(self, operand):
        if isinstance(operand, str):
            return operand
        if isinstance(operand, tuple):
            operand = self.random.normal(size=operand).astype("f4") / 2
        self.weights.append(numpy_helper.from_array(np.asarray(operand), f"w{len(self.weights)}"))
        return self.weights[-1].name

    def node(self, kind, *operands, **attributes):
        output = f"t{len(self.nodes)}"
        names = [self.name_of(operand) for operand in operands]
        self.nodes.append(helper.make_node(kind, names, [output], **attributes))
        return output

    def then(self, kind, *operands, **attributes):
        self.last = self.node(kind, self.last, *operands, **attributes)
        return self

    def also_giving(self, *names):
        """These become outputs too, ahead of the last tensor."""
        self.other_outputs += names
        return self

    def dense(self, *widths, activation="Relu", scale=1.0):
        for k in range(len(widths) - 1):
            if k > 0:
                self.then(activation)
            weights = scale * self.random.normal(size=widths[k : k + 2]) / np.sqrt(widths[k])
            self.then("Gemm", weights.astype("f4"), (widths[k + 1],))
        return self

    def save(self, folder, **options):
        graph = helper.make_graph(
            self.nodes,
            "net",
            [helper.make_tensor_value_info("input", TensorProto.FLOAT, [self.batch, *self.shape])],
            [helper.make_empty_tensor_value_info(n) for n in (*self.other_outputs, self.last)],
            self.weights,
        )
        opsets = [helper.make_opsetid("", self.opset), helper.make_opsetid(ML, 1)]
        path = folder / "net.onnx"
        onnx.save(helper.make_model(graph, opset_imports=opsets, ir_version=9), path, **options)
        return path

    def samples(self, count):
        """Correlated, as real features are."""
        width = np.prod(self.shape)
        common = self.random.normal(size=(count, 4)) @ self.random.normal(size=(4, width))
        return (common / 2 + self.random.normal(size=(count, width)) / 4).astype("f4")


def session_of(path):
    options = onnxruntime.SessionOptions()
    options.log_severity_level = 3
    options.graph_optimization_level = onnxruntime.GraphOptimizationLevel.ORT_DISABLE_ALL
    options.intra_op_num_threads = 1
    return onnxruntime.InferenceSession(path, options)


def by_onnxruntime(path, samples):
    """The last output. That of a ZipMap is a dictionary for each sample."""
    session = session_of(path)
    [source] = session.get_inputs()
    batch = source.shape[0] if isinstance(source.shape[0], int) else 1
    batches = samples.astype("f4").reshape(-1, batch, *source.shape[1:])
    outputs = [session.run(None, {source.name: part})[-1] for part in batches]
    if isinstance(outputs[0], list):
        outputs = [list(scores.values()) for part in outputs for scores in part]
    return np.reshape(outputs, (len(samples), -1))


def matrices(path):
    stored = np.load(path)
    return [
        scipy.sparse.csr_array(
            tuple(stored[f"{name}_{part}"] for part in ("data", "indices", "indptr")),
            shape=tuple(stored[f"{name}_shape"]),
        )
        for name in "ABCD"
    ]


def fitted(folder, network, samples, *flags):
    """The summary and the file of a fit, which must be well posed."""
    np.save(folder / "fit.npy", samples)
    model = folder / "model.npz"
    report = summary("sim", "fit", network, folder / "fit.npy", "--output", model, *flags)
    parts = matrices(model)
    norm = abs(parts[0]).sum(axis=1).max(initial=0)
    is_triangular = scipy.sparse.triu(parts[0]).nnz == 0
    assert report["well_posed"] == {"triangular": is_triangular, "contraction": norm < 1}
    can_be_rescaled = report["model"]["activation"] in ("relu", "leaky_relu")
    assert norm <= report["kappa"] or (is_triangular and not can_be_rescaled)
    assert sum(part.nnz for part in parts) == report["weights_kept"]
    return report, model


def predicted(folder, model, samples, *flags):
    np.save(folder / "new.npy", samples)
    summary("sim", "predict", model, folder / "new.npy", "--output", folder / "y.npy", *flags)
    return np.load(folder / "y.npy")


def exported(folder, model, samples, *flags):
    """The summary of an export, and what onnxruntime makes of all the samples at once."""
    report = summary("sim", "export", model, "--output", folder / "exported.onnx", *flags)
    inputs = samples.astype("f4").reshape(len(samples), -1)
    return report, session_of(folder / "exported.onnx").run(["output"], {"input": inputs})[0]


def assert_exact_form_matches(folder, network, samples):
    """So does its export. Returns the summary of the fit."""
    report, model = fitted(folder, network, samples, "--sparsity=0")
    expected = by_onnxruntime(network, samples)
    close = pytest.approx(expected, abs=1e-5 * float(abs(expected).max()))
    assert predicted(folder, model, samples) == close
    assert exported(folder, model, samples)[1] == close
    return report
