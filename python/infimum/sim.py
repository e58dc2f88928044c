"""Implicit models: x = activation(A x + B u) and y = C x + D u, where u is the input and a 1."""

from dataclasses import dataclass
from typing import Any, Self

from infimum import _core
from infimum._arrays import Floats, MatrixLike, StrPath, as_matrix, as_sparse
from infimum._results import Callback, Result, listener, require_done

__all__ = ["FitResult", "ImplicitModel", "fit"]


class ImplicitModel:
    """Comes from `fit` or `read`."""

    def __init__(self, core: _core.ImplicitModel) -> None:
        self._core = core

    @classmethod
    def read(cls, path: StrPath) -> Self:
        return cls(_core.ImplicitModel.read(path))

    def write(self, path: StrPath) -> None:
        """As the `.npz` that the command reads."""
        self._core.write(path)

    def predict(
        self, inputs: MatrixLike, *, progress: Callback | None = None, **options: Any
    ) -> Floats:
        """Samples by outputs, for samples by features. A limit raises StoppedError."""
        fields = self._core.predict(as_matrix(inputs, "inputs")[0], options, listener(progress))
        outputs: Floats = require_done(fields)["outputs"]
        return outputs

    @property
    def weights(self) -> int:
        """The number of entries in the four matrices."""
        return self._core.weights

    @property
    def activation(self) -> str:
        return self._core.activation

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

    Give the share of the weights to drop, or else the penalty.
    """
    fields = _core.fit(
        network, as_matrix(inputs, "inputs")[0], sparsity, lambda_, options, listener(progress)
    )
    if fields["model"] is not None:
        fields["model"] = ImplicitModel(fields["model"])
    return FitResult(**fields)
