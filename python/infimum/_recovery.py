"""Basis pursuit and the lasso. A is dense, sparse, or a SciPy LinearOperator."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from infimum import _core
from infimum._arrays import MOST_INDEX, Floats, MatrixLike, as_matrix, as_vector
from infimum._results import Callback, Result, listener


@dataclass(slots=True, eq=False)
class PursuitResult(Result):
    method: str
    objective: float | None
    x: Floats | None
    y: Floats | None
    """The dual point, which proves the status."""
    evidence: dict[str, Any]
    """Its gap and residual are infinite if there is no answer to measure."""
    device: dict[str, Any] | None


@dataclass(slots=True, eq=False)
class LassoResult(Result):
    lambda_: float
    objective: float
    x: Floats
    intercept: float
    gap: float
    """The duality gap over the objective."""
    dependent_columns: int = 0
    """Columns left out because they depend on unpenalised ones to within rounding."""
    method: str = "working-set"
    """The last one used."""


def basis_pursuit(
    A: MatrixLike,
    b: ArrayLike,
    sigma: float = 0.0,
    *,
    progress: Callback | None = None,
    **options: Any,
) -> PursuitResult:
    """Minimises the 1-norm of x, with the 2-norm of A @ x - b at most sigma."""
    options["sigma"] = sigma
    return PursuitResult(
        **_core.basis_pursuit(as_matrix(A, "A")[0], as_vector(b, "b"), options, listener(progress))
    )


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
    progress: Callback | None = None,
    **options: Any,
) -> LassoResult:
    """Minimises |A @ x - b|^2 / 2 + lambda_ * sum(weights * |x|), with no division by the rows.

    With l1_ratio below 1, that share of the penalty is on |x| and the rest on x^2 / 2. Each squared
    residual is multiplied by its sample weight. `start` is a guess of x.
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
    progress: Callback | None = None,
    **options: Any,
) -> list[LassoResult]:
    """The lasso at these lambdas, or at this many, from the least at which x is zero downwards."""
    results = _core.lasso_path(
        as_matrix(A, "A")[0],
        as_vector(b, "b"),
        min(max(int(lambdas), 0), MOST_INDEX)
        if isinstance(lambdas, int | np.integer)
        else as_vector(lambdas, "lambdas"),
        None if weights is None else as_vector(weights, "weights"),
        None if sample_weights is None else as_vector(sample_weights, "sample_weights"),
        None if start is None else as_vector(start, "start"),
        options | {"l1_ratio": l1_ratio, "nonnegative": nonnegative},
        listener(progress),
    )
    return [LassoResult(**fields) for fields in results]
