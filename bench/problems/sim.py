"""The public networks with their images, split for fitting and judging."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from bench.harness.page import Section
from bench.harness.solvers import COMMAND, Run, run

Array = NDArray[np.float64]
FITTED_SHARE = 0.8


def images_for(network: Path) -> tuple[Array, Array]:
    """Inputs and labels, in a seeded random order."""
    is_cifar = network.name.startswith("cifar")
    source = network.with_name("cifar10_test.csv" if is_cifar else "mnist_5k.csv.gz")
    table = np.random.default_rng(0).permutation(np.loadtxt(source, delimiter=","))
    if not is_cifar:
        return table[:, :-1] / 255, table[:, -1]
    pixels = (table[:, 1:].reshape(-1, 1024, 3) / 255 - [0.485, 0.456, 0.406]) / 0.225
    return pixels.transpose(0, 2, 1).reshape(len(table), -1), table[:, 0]


@dataclass(frozen=True)
class Trial:
    network: Path
    folder: Path
    images: Array
    """Those that judge, as are the labels."""
    labels: Array

    @staticmethod
    def prepare(network: Path, folder: Path) -> "Trial":
        images, labels = images_for(network)
        fitted = int(FITTED_SHARE * len(images))
        np.save(folder / "fit.npy", images[:fitted])
        np.save(folder / "judge.npy", images[fitted:])
        return Trial(network, folder, images[fitted:], labels[fitted:])

    def sim(self, section: Section, *arguments: object) -> Run:
        result = run([str(COMMAND), "sim", *map(str, arguments), "--json"])
        if result.status not in ("optimal", "done"):
            section.faults.append(f"`{self.network.stem}` ended with {result.status}.")
        return result

    def fit(self, section: Section, sparsity: float) -> Run:
        files = (self.network, self.folder / "fit.npy", "--output", self.folder / "model.npz")
        return self.sim(section, "fit", *files, f"--sparsity={sparsity}")

    def scores(self, section: Section, sparsity: float) -> Array:
        self.fit(section, sparsity)
        output = self.folder / "scores.npy"
        files = (self.folder / "model.npz", self.folder / "judge.npy", "--output", output)
        self.sim(section, "predict", *files)
        return np.asarray(np.load(output))

    def pruned_scores(self, sparsity: float) -> Array:
        """By onnxruntime, without the smallest of all the weights. Biases stay."""
        import onnx
        import onnxruntime

        model = onnx.load(self.network)
        tensors = [tensor for tensor in model.graph.initializer if len(tensor.dims) > 1]
        arrays = [onnx.numpy_helper.to_array(tensor) for tensor in tensors]
        least = np.quantile(np.concatenate([abs(array).ravel() for array in arrays]), sparsity)
        for tensor, array in zip(tensors, arrays, strict=True):
            tensor.raw_data = (array * (abs(array) >= least)).tobytes()
        session = onnxruntime.InferenceSession(model.SerializeToString())
        [source] = session.get_inputs()
        batches = self.images.astype(np.float32).reshape(-1, *source.shape)
        return np.vstack([session.run(None, {source.name: batch})[0] for batch in batches])

    def accuracies(self, scores: Sequence[Array]) -> list[float]:
        return [100 * float(np.mean(own.argmax(axis=1) == self.labels)) for own in scores]
