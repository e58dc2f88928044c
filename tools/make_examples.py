"""Writes the inputs of the signal and network tutorials and the regression guide into examples/."""

from pathlib import Path

import numpy as np
import onnx
from numpy.typing import NDArray
from onnx import helper, numpy_helper
from sklearn.neural_network import MLPClassifier

EXAMPLES = Path(__file__).resolve().parent.parent / "examples"
Array = NDArray[np.float64]

FREQUENCIES = np.arange(5, 1005, 5)
"""In hertz."""
VOLTS = {50: 325.0, 150: 16.0, 250: -19.0, 350: 11.0, 550: -6.0, 175: 4.0}
SECONDS = 0.1


def cosines(times: Array) -> Array:
    return np.cos(2 * np.pi * np.outer(times, FREQUENCIES))


def write_signal(folder: Path) -> None:
    random = np.random.default_rng(1)
    times = np.sort(random.uniform(0, SECONDS, 50)).round(6)
    a = cosines(times)
    b = a @ [VOLTS.get(int(hertz), 0) for hertz in FREQUENCIES]
    np.save(folder / "cosines.npy", a)
    np.savetxt(folder / "times.csv", times, "%.6f")
    np.savetxt(folder / "volts.csv", b, "%.17g")
    np.savetxt(folder / "noisy.csv", b + random.normal(0, 0.2, b.size), "%.2f")


def write_network(folder: Path) -> None:
    random = np.random.default_rng(1)
    arm, radius = random.integers(3, size=2000), np.sqrt(random.uniform(0.01, 1, 2000))
    angle = 2 * np.pi * arm / 3 + 4 * radius + random.normal(0, 0.3, arm.size)
    points = (radius * np.array([np.cos(angle), np.sin(angle)])).T
    trained = MLPClassifier((64, 64), max_iter=500, random_state=1).fit(points, arm)
    nodes, weights, last = [], [], "point"
    for k, (w, b) in enumerate(zip(trained.coefs_, trained.intercepts_, strict=True)):
        if k > 0:
            nodes.append(helper.make_node("Relu", [last], [last := f"state{k}"]))
        for name, array in ((f"w{k}", w), (f"b{k}", b)):
            weights.append(numpy_helper.from_array(array.astype(np.float32), name))
        nodes.append(helper.make_node("Gemm", [last, f"w{k}", f"b{k}"], [last := f"sum{k}"]))
    nodes.append(helper.make_node("Softmax", [last], ["arm"]))
    point, scores = (
        helper.make_tensor_value_info(name, onnx.TensorProto.FLOAT, ["batch", width])
        for name, width in (("point", 2), ("arm", 3))
    )
    graph = helper.make_graph(nodes, "spirals", [point], [scores], weights)
    opsets = [helper.make_opsetid("", 17)]
    onnx.save(helper.make_model(graph, opset_imports=opsets, ir_version=8), folder / "spirals.onnx")
    np.savetxt(folder / "points.csv", points, "%.4f", ",")


def write_regression(folder: Path) -> None:
    random = np.random.default_rng(1)
    count = 200
    area = random.normal(110, 30, count).round()
    columns = {
        "area": area.astype(int),
        "rooms": (area / 28 + random.normal(0, 0.7, count)).round().clip(1).astype(int),
        "age": random.integers(0, 90, count),
        "garden": random.random(count) < 0.4,
        "km_to_centre": random.uniform(0.5, 20, count).round(1),
    }
    effects = np.column_stack(list(columns.values())) @ [2.5, 0, -0.7, 35, -6]
    price = (200 + effects + random.normal(0, 45, count)).round()
    streets = random.choice(["Elm Road", "High Street", "Mill Lane"], count)
    surveys = {f"survey_{k}": random.integers(1, 6, count) for k in range(1, 16)}
    table = {"id": 1001 + np.arange(count), "street": streets, **columns, **surveys, "price": price}
    lines = [list(table), *zip(*table.values(), strict=True)]
    (folder / "homes.csv").write_text("".join(",".join(map(str, line)) + "\n" for line in lines))


if __name__ == "__main__":
    for name, write in (
        ("signal", write_signal),
        ("network", write_network),
        ("regression", write_regression),
    ):
        (EXAMPLES / name).mkdir(exist_ok=True)
        write(EXAMPLES / name)
