"""The lasso's lambda, chosen by cross-validation."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from infimum import _core
from infimum._arrays import MOST_INDEX, Floats, MatrixLike, as_matrix, as_vector
from infimum._core import InputError
from infimum._recovery import LassoResult
from infimum._results import Callback, Result, Status, listener


@dataclass(slots=True, eq=False)
class CrossValidationResult(Result):
    """The status is optimal only if every fold, at every lambda, and the refit are."""

    fit: LassoResult
    """On all rows, at the chosen lambda."""
    lambda_best: float | None
    """None if a limit left no lambda with an error from every fold."""
    lambda_1se: float | None
    """The largest lambda whose mean error is within one standard error of the least."""
    lambdas: Floats
    """In decreasing order."""
    mean_error: Floats
    standard_error: Floats
    fold_errors: Floats
    """The mean squared error of each fold (row) at each lambda; NaN where a limit cut it short."""
    fold_status: list[Status]


def _as_rows(picked: ArrayLike, count: int) -> NDArray[np.int32]:
    """Takes what indexes a NumPy array: row numbers or a mask."""
    try:
        return np.ravel(np.arange(count)[np.asarray(picked)]).astype(np.int32)
    except IndexError as error:
        raise InputError(f"a fold must pick some of the {count} rows: {error}") from None


def lasso_cv(
    A: MatrixLike,
    b: ArrayLike,
    lambdas: int | ArrayLike = 100,
    *,
    cv: int | Iterable[tuple[ArrayLike, ArrayLike]] = 5,
    shuffle: bool = True,
    seed: int = 0,
    choose: Literal["best", "1se"] = "best",
    weights: ArrayLike | None = None,
    sample_weights: ArrayLike | None = None,
    progress: Callback | None = None,
    **options: Any,
) -> CrossValidationResult:
    """Chooses among the lambdas of `lasso_path` by their error on held-out rows, and refits.

    `cv` is the number of folds, or pairs of training and test rows. A fold that trains on a share
    of the rows is solved at that share of each lambda.
    """
    matrix, (rows, _) = as_matrix(A, "A")
    validation: dict[str, Any] = {"shuffle": shuffle, "seed": seed, "choose": choose}
    folds = []
    if isinstance(cv, Iterable):
        folds = [(_as_rows(training, rows), _as_rows(test, rows)) for training, test in cv]
        if not folds:
            raise InputError("cv has no folds")
    else:
        validation["cv"] = cv
    vectors = {"weights": weights, "sample_weights": sample_weights}
    fields = _core.lasso_cv(
        matrix,
        as_vector(b, "b"),
        min(max(int(lambdas), 0), MOST_INDEX)
        if isinstance(lambdas, int | np.integer)
        else as_vector(lambdas, "lambdas"),
        {name: None if given is None else as_vector(given, name) for name, given in vectors.items()}
        | {"folds": folds},
        validation,
        options,
        listener(progress),
    )
    fields["fit"] = LassoResult(**fields["fit"])
    fields["fold_errors"] = np.array(fields["fold_errors"], ndmin=2)
    return CrossValidationResult(**fields)
