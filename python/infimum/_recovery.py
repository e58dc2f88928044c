"""Basis pursuit and the lasso. A is dense, sparse, or a SciPy LinearOperator."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from infimum import _core
from infimum._arrays import MOST_INDEX, MatrixLike, as_matrix, as_vector
from infimum._results import Callback, Result, listener
from infimum._signals import Signals, is_complex


@dataclass(slots=True, eq=False)
class PursuitResult(Result):
    method: str
    objective: float | None
    x: NDArray[Any] | None
    y: NDArray[Any] | None
    """The dual point, which proves the status."""
    evidence: dict[str, Any]
    """Its gap and residual are infinite if there is no answer to measure."""
    device: dict[str, Any] | None


@dataclass(slots=True, eq=False)
class LassoResult(Result):
    lambda_: float
    objective: float
    x: NDArray[Any]
    intercept: Any
    """A float; complex for complex data, and an array for joint signals."""
    gap: float
    """The duality gap over the objective."""
    dependent_columns: int = 0
    """Columns left out because they depend on unpenalised ones to within rounding."""
    method: str = "working-set"
    """The last one used."""
    tolerance: float = 0.0
    """The one asked for, or a larger one for an operator in single precision."""


def basis_pursuit(
    A: MatrixLike,
    b: ArrayLike,
    sigma: float = 0.0,
    *,
    weights: ArrayLike | None = None,
    nonnegative: bool = False,
    start: ArrayLike | None = None,
    joint: bool = False,
    real: bool = False,
    progress: Callback | None = None,
    **options: Any,
) -> PursuitResult:
    """Minimises sum(weights * |x|), with the 2-norm of A @ x - b at most sigma.

    Complex data give a complex x, unless it is `real` or `nonnegative`. With `joint`, the columns
    of b are signals with one support, and |x| is the norm of a row of x. `start` is a guess of x.
    """
    signals = Signals(A, b, joint, real or nonnegative, {"weights": weights, "start": start})
    options |= {"sigma": sigma, "nonnegative": nonnegative}
    fields = _core.basis_pursuit(signals.packed, options, listener(progress))
    fields["x"], fields["y"] = signals.like_x(fields["x"]), signals.like_b(fields["y"])
    return PursuitResult(**fields)


def lasso(
    A: MatrixLike,
    b: ArrayLike,
    lambda_: float,
    *,
    weights: ArrayLike | None = None,
    l1_ratio: float = 1.0,
    nonnegative: bool = False,
    sample_weights: ArrayLike | None = None,
    start: ArrayLike | None = None,
    joint: bool = False,
    real: bool = False,
    progress: Callback | None = None,
    **options: Any,
) -> LassoResult:
    """Minimises |A @ x - b|^2 / 2 + lambda_ * sum(weights * |x|), with no division by the rows.

    With l1_ratio below 1, that share of the penalty is on |x| and the rest on x^2 / 2. Each squared
    residual is multiplied by its sample weight. `start`, `joint` and `real` are as for
    `basis_pursuit`.
    """
    return lasso_path(
        A,
        b,
        [lambda_],
        weights=weights,
        l1_ratio=l1_ratio,
        nonnegative=nonnegative,
        sample_weights=sample_weights,
        start=start,
        joint=joint,
        real=real,
        progress=progress,
        **options,
    )[0]


def lasso_path(
    A: MatrixLike,
    b: ArrayLike,
    lambdas: int | ArrayLike = 100,
    *,
    weights: ArrayLike | None = None,
    l1_ratio: float = 1.0,
    nonnegative: bool = False,
    sample_weights: ArrayLike | None = None,
    start: ArrayLike | None = None,
    joint: bool = False,
    real: bool = False,
    progress: Callback | None = None,
    **options: Any,
) -> list[LassoResult]:
    """The lasso at these lambdas, or at this many, from the least at which x is zero downwards."""
    steps = (
        min(max(int(lambdas), 0), MOST_INDEX)
        if isinstance(lambdas, int | np.integer)
        else as_vector(lambdas, "lambdas")
    )
    vectors = {"weights": weights, "sample_weights": sample_weights, "start": start}
    options |= {"l1_ratio": l1_ratio, "nonnegative": nonnegative}
    if joint or is_complex(A) or is_complex(b):
        signals = Signals(A, b, joint, real or nonnegative, vectors)
        found = _core.signal_lasso_path(signals.packed, steps, options, listener(progress))
        return [LassoResult(**signals.lasso_fields(fields)) for fields in found]
    weights, sample_weights, start = (
        None if values is None else as_vector(values, name) for name, values in vectors.items()
    )
    results = _core.lasso_path(
        as_matrix(A, "A")[0],
        as_vector(b, "b"),
        steps,
        weights,
        sample_weights,
        start,
        options,
        listener(progress),
    )
    return [LassoResult(**fields) for fields in results]
