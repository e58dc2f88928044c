"""Implicit models: x = activation(A x + B u) and y = C x + D u, where u is the input and a 1."""

from dataclasses import dataclass
from typing import Any, Self

from infimum import _core
from infimum._arrays import Floats, MatrixLike, StrPath, as_matrix, as_sparse
from infimum._results import Callback, Result, StoppedError, listener

__all__ = ["FitResult", "ImplicitModel", "fit"]


class ImplicitModel:
    """Comes from `fit` or `read`."""

    def __init__(self, core: _core.ImplicitModel) -> None:
        self._core = core
        self._predictor: _core.Predictor | None = None

    @classmethod
    def read(cls, path: StrPath) -> Self:
        return cls(_core.ImplicitModel.read(path))

    def write(self, path: StrPath) -> None:
        """As the `.npz` that the command reads."""
        self._core.write(path)

    def export(self, path: StrPath, **options: Any) -> None:
        """As an ONNX network from "input", samples by features, to "output"."""
        self._core.export(path, options)

    def predict(
        self, inputs: MatrixLike, *, progress: Callback | None = None, **options: Any
    ) -> Floats:
        """Samples by outputs, for samples by features. A limit raises StoppedError.

        The first call plans the work, and later ones reuse the plan.
        """
        if self._predictor is None:
            self._predictor = _core.Predictor(self._core)
        packed = as_matrix(inputs, "inputs")[0]
        outputs = self._core.predict(self._predictor, packed, options, listener(progress))
        if isinstance(outputs, str):
            raise StoppedError(outputs)
        return outputs

    @property
    def weights(self) -> int:
        """The number of entries in the four matrices."""
        return self._core.weights

    @property
    def activation(self) -> str:
        """That of all states, or "mixed"."""
        return self._core.activation

    @property
    def activations(self) -> list[str]:
        """That of each state."""
        return self._core.activations

    @property
    def output(self) -> str:
        """The function that is applied to y."""
        return self._core.output

    @property
    def matrices(self) -> tuple[Any, ...]:
        """A, B, C and D, each a `scipy.sparse.csc_array`."""
        return tuple(map(as_sparse, self._core.matrices()))


@dataclass(slots=True, eq=False)
class FitResult(Result):
    model: ImplicitModel | None
    """None after an early stop."""
    lambda_: float
    residual: float
    agreement: float
    """The share of the samples set aside that get the network's class."""
    relative_error: float
    original_weights: int = 0
    """Those in the network's file, where a convolution stores each kernel once."""
    original_operations: int = 0
    """The network's for one sample. The model takes one for each of its weights."""


def fit(
    network: StrPath,
    inputs: MatrixLike,
    *,
    sparsity: float | None = None,
    lambda_: float | None = None,
    progress: Callback | None = None,
    **options: Any,
) -> FitResult:
    """A sparse model that imitates an ONNX network on inputs like these.

    Give the share of the weights to drop, or else the penalty. Warns if the model is larger than
    the network.
    """
    fields = _core.fit(
        network, as_matrix(inputs, "inputs")[0], sparsity, lambda_, options, listener(progress)
    )
    if fields["model"] is not None:
        fields["model"] = ImplicitModel(fields["model"])
    return FitResult(**fields)
