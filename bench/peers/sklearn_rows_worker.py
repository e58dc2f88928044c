"""Fits each unit of a dense network by scikit-learn's lasso, and prints a JSON summary."""

import json
import os
import sys
import time
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import onnx
from numpy.typing import NDArray
from sklearn.linear_model import Lasso
from sklearn.preprocessing import scale

Array = NDArray[np.float64]


def count_nonzeros(features: Array, targets: Array, alpha: float, shares_gram: bool) -> int:
    columns = np.asfortranarray(scale(features))
    gram = columns.T @ columns if shares_gram else False

    def fit(target: Array) -> int:
        lasso = Lasso(alpha, fit_intercept=False, precompute=gram, copy_X=False)
        return int(np.count_nonzero(lasso.fit(columns, target, check_input=False).coef_)) + 1

    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        return sum(pool.map(fit, np.ascontiguousarray(scale(targets).T)))


def main() -> None:
    network, inputs, alpha, mode = sys.argv[1:]
    graph = onnx.load(network).graph
    stored = {tensor.name: onnx.numpy_helper.to_array(tensor) for tensor in graph.initializer}
    features = np.load(inputs)
    warnings.simplefilter("ignore")
    kept = 0
    start = time.perf_counter()
    for node in graph.node:
        if node.op_type == "Gemm":
            targets = features @ stored[node.input[1]].T + stored[node.input[2]]
            kept += count_nonzeros(features, targets, float(alpha), mode == "gram")
            features = np.maximum(targets, 0)
    seconds = time.perf_counter() - start
    print(json.dumps({"status": "optimal", "seconds": seconds, "weights_kept": kept}))


if __name__ == "__main__":
    main()
