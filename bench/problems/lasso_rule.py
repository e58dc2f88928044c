"""The one rule of accuracy that every solver of the lasso is held to, ours too."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

Array = NDArray[np.float64]
Matrix: TypeAlias = Any
"""An array, or a SciPy matrix in compressed columns."""
ACCURACY = 1e-8


def objectives(a: Matrix, b: Array, lambdas: Array, x: Array) -> Array:
    """½‖Ax - b‖² + λ‖x‖₁, with a column of x for each λ."""
    return np.asarray(((a @ x - b[:, None]) ** 2).sum(axis=0) / 2 + lambdas * np.abs(x).sum(axis=0))


def lower_bounds(a: Matrix, b: Array, lambdas: Array, x: Array) -> Array:
    """The dual objective b·θ - ½‖θ‖² at the residual, shrunk until ‖Aᵀθ‖∞ ≤ λ. True for any x."""
    theta = b[:, None] - a @ x
    theta = theta / np.maximum(1, np.abs(a.T @ theta).max(axis=0) / lambdas)
    return np.asarray(b @ theta - (theta**2).sum(axis=0) / 2)


@dataclass(frozen=True)
class Lasso:
    a: Matrix
    b: Array
    lambdas: Array
    """Decreasing."""
    bounds: Array
    """Proved to lie below the optimum at each λ."""

    def error(self, x: Array) -> float:
        """The most that an objective may exceed its optimum, relatively."""
        return float((objectives(self.a, self.b, self.lambdas, x) / self.bounds - 1).max())

    def save(self, file: Path) -> None:
        a = self.a
        parts = [a.data, a.indices, a.indptr] if scipy.sparse.issparse(a) else [a]
        np.savez(file, self.b, self.lambdas, self.bounds, *parts)

    @staticmethod
    def load(file: Path) -> "Lasso":
        b, lambdas, bounds, *parts = np.load(file).values()
        if len(parts) == 1:
            return Lasso(np.asfortranarray(parts[0]), b, lambdas, bounds)
        a = scipy.sparse.csc_matrix(tuple(parts), (len(b), len(parts[2]) - 1))
        return Lasso(a, b, lambdas, bounds)
