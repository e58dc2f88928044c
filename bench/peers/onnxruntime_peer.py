"""onnxruntime on one thread, with all its optimisations, in each way that it can be called."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import onnx
import onnxruntime
from numpy.typing import NDArray

Images = NDArray[np.float32]
Call = Callable[[], object]
BATCH_PARTS = (1, 10, 50)
"""A batch may be quicker in parts that stay in the cache."""


def session_of(network: Path | bytes) -> Any:
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    options.log_severity_level = 3
    return onnxruntime.InferenceSession(network, options, providers=["CPUExecutionProvider"])


def with_any_batch(network: Path) -> bytes:
    """The public networks were exported for one sample at a time."""
    model = onnx.load(network)
    graph = model.graph
    constants = {tensor.name: tensor for tensor in graph.initializer}
    for port in (*graph.input, *graph.output):
        if port.name not in constants:
            port.type.tensor_type.shape.dim[0].dim_param = "batch"
    for node in graph.node:
        if node.op_type == "Reshape" and node.input[0] not in constants:
            shape = constants[node.input[1]]
            extents = np.array([-1, *onnx.numpy_helper.to_array(shape)[1:]])
            shape.CopyFrom(onnx.numpy_helper.from_array(extents, shape.name))
    del graph.value_info[:]
    return bytes(model.SerializeToString())


def outputs_of(network: Path | bytes, images: Images) -> Images:
    session = session_of(network)
    [source] = session.get_inputs()
    return np.asarray(session.run(None, {source.name: images.reshape(-1, *source.shape[1:])})[0])


def one_by_one(network: Path, images: Images) -> list[Call]:
    """By `run`, and with its input and output bound once."""
    session = session_of(network)
    [source], [result] = session.get_inputs(), session.get_outputs()
    samples, name = list(images.reshape(-1, *source.shape)), source.name
    given, scores = samples[0].copy(), np.empty(result.shape, np.float32)
    binding = session.io_binding()
    binding.bind_ortvalue_input(name, onnxruntime.OrtValue.ortvalue_from_numpy(given))
    binding.bind_ortvalue_output(result.name, onnxruntime.OrtValue.ortvalue_from_numpy(scores))

    def bound() -> Images:
        for sample in samples:
            given[...] = sample
            session.run_with_iobinding(binding)
        return scores

    return [lambda: [session.run(None, {name: sample}) for sample in samples], bound]


def in_batches(network: Path, images: Images) -> list[Call]:
    session = session_of(with_any_batch(network))
    [source] = session.get_inputs()

    def split(count: int) -> Call:
        parts = np.array_split(images.reshape(-1, *source.shape[1:]), count)
        return lambda: [session.run(None, {source.name: part}) for part in parts]

    return [split(count) for count in BATCH_PARTS]
