"""scikit-learn's lasso and elastic net, fitted by infimum.

Each class derives from its namesake, and so has its parameters, attributes and scaling: it
minimises |y - X w|^2 / (2 n) + alpha * (l1_ratio * |w|_1 + (1 - l1_ratio) * |w|^2 / 2).
`precompute`, `copy_X`, `selection`, `random_state` and `verbose` are accepted and change nothing.
"""

import warnings
from numbers import Integral, Number
from typing import Any

import numpy as np
from joblib import effective_n_jobs
from numpy.typing import ArrayLike
from sklearn import get_config, linear_model
from sklearn.exceptions import ConvergenceWarning
from sklearn.model_selection import check_cv
from sklearn.utils.metadata_routing import process_routing
from sklearn.utils.validation import _check_sample_weight, check_X_y, column_or_1d, validate_data

from infimum._arrays import Floats
from infimum._recovery import LassoResult, lasso, lasso_path
from infimum._results import Result
from infimum._validation import lasso_cv

__all__ = ["ElasticNet", "ElasticNetCV", "Lasso", "LassoCV"]

_INPUT = {"accept_sparse": ("csc", "csr"), "dtype": (np.float64, np.float32), "y_numeric": True}
_LEAST_ALPHA = float(np.finfo(float).resolution)


def _tolerance(tol: float) -> float:
    """scikit-learn holds the gap to tol |y|^2. Ours is relative to the objective, which is less."""
    return float(np.clip(tol, 1e-12, 1e-1))


def _options(estimator: Any, X: Any, sample_weight: Any, fits: int = 1) -> dict[str, Any]:
    """The weights add up to the number of rows, which makes lambda that many times alpha."""
    weights = None
    if sample_weight is not None and not isinstance(sample_weight, Number):
        weights = _check_sample_weight(sample_weight, X, dtype=float, ensure_non_negative=True)
        weights = weights * (len(weights) / weights.sum())
    return {
        "intercept": bool(estimator.fit_intercept),
        "nonnegative": bool(estimator.positive),
        "sample_weights": weights,
        "tolerance": _tolerance(estimator.tol),
        "max_iterations": estimator.max_iter and estimator.max_iter * fits,
    }


def _alpha_grid(X: Any, y: Any, alphas: Any, eps: float, options: dict[str, Any]) -> Floats:
    """The given alphas in decreasing order, or that many from the least at which w is zero."""
    if not isinstance(alphas, Integral):
        return np.sort(np.asarray(alphas, dtype=float))[::-1]
    if options["l1_ratio"] == 0:
        raise ValueError("Automatic alpha grid generation is not supported for l1_ratio=0")
    largest = lasso_path(X, y, 1, **options)[0].lambda_ / X.shape[0]
    if largest <= _LEAST_ALPHA:
        return np.full(int(alphas), _LEAST_ALPHA)
    return np.geomspace(largest, largest * eps, int(alphas))


def _warn_unless_proved(results: list[Any]) -> None:
    unproved: list[Result] = [result for result in results if result.status != "optimal"]
    if unproved:
        message = f"infimum ended with the status {unproved[0].status}; raise max_iter or tol"
        warnings.warn(message, ConvergenceWarning, stacklevel=3)


def _dual_gaps(fits: list[LassoResult], rows: int) -> Floats:
    return np.array([fit.gap * fit.objective / rows for fit in fits])


def _adopt(estimator: Any, X: Any, fits: list[LassoResult], is_flat: bool) -> None:
    """Sets the fitted attributes. Only the intercept keeps an axis for a y of one column."""
    own = 0 if len(fits) == 1 else slice(None)
    estimator.coef_ = np.array([fit.x for fit in fits], dtype=X.dtype)[own]
    estimator.dual_gap_ = _dual_gaps(fits, X.shape[0])[own]
    estimator.n_iter_ = [max(fit.iterations, 1) for fit in fits][own]
    intercepts = np.array([fit.intercept for fit in fits], dtype=X.dtype)
    estimator.intercept_ = intercepts[0] if is_flat else intercepts
    if not estimator.fit_intercept:
        estimator.intercept_ = 0.0


def _enet_path(
    X: Any,
    y: ArrayLike,
    *,
    l1_ratio: float = 0.5,
    eps: float = 1e-3,
    alphas: int | ArrayLike = 100,
    coef_init: ArrayLike | None = None,
    positive: bool = False,
    tol: float = 1e-4,
    return_n_iter: bool = False,
    **unused: Any,
) -> tuple[Any, ...]:
    """The alphas, the coefficients in one column for each, and the gaps, without an intercept."""
    X, response = check_X_y(X, y, **_INPUT)
    options: dict[str, Any] = {"l1_ratio": l1_ratio, "nonnegative": positive}
    grid = _alpha_grid(X, response, alphas, eps, options)
    fits = lasso_path(
        X, response, grid * X.shape[0], start=coef_init, tolerance=_tolerance(tol), **options
    )
    _warn_unless_proved(fits)
    path = grid, np.column_stack([fit.x for fit in fits]), _dual_gaps(fits, X.shape[0])
    return (*path, [fit.iterations for fit in fits]) if return_n_iter else path


def _lasso_path(X: Any, y: ArrayLike, **parameters: Any) -> tuple[Any, ...]:
    """The path of the elastic net with an l1_ratio of 1."""
    return _enet_path(X, y, l1_ratio=1.0, **parameters)


class _OneAlpha:
    def fit(self: Any, X: Any, y: Any, sample_weight: Any = None, check_input: bool = True) -> Any:
        """Fits each column of y by itself."""
        self._validate_params()
        X, y = validate_data(self, X, y, multi_output=True, **_INPUT)
        targets = np.atleast_2d(np.asarray(y).T)
        starts: Any = [None] * len(targets)
        if self.warm_start and hasattr(self, "coef_"):
            starts = np.atleast_2d(self.coef_)
        options = _options(self, X, sample_weight) | {"l1_ratio": self.l1_ratio}
        fits = [
            lasso(X, target, self.alpha * X.shape[0], start=start, **options)
            for target, start in zip(targets, starts, strict=True)
        ]
        _warn_unless_proved(fits)
        _adopt(self, X, fits, y.ndim == 1)
        return self


class _Validated:
    def _folds(self: Any, X: Any, y: Any, sample_weight: Any, params: dict[str, Any]) -> list[Any]:
        if get_config()["enable_metadata_routing"]:
            routed = process_routing(self, "fit", sample_weight=sample_weight, **params)
            params = routed.splitter.split
        elif params:
            raise ValueError(
                f"Passing {sorted(params)} to fit is only supported if enable_metadata_routing=True"
            )
        return list(check_cv(self.cv).split(X, y, **params))

    def fit(self: Any, X: Any, y: Any, sample_weight: Any = None, **params: Any) -> Any:
        """Chooses alpha, and l1_ratio if there are several, and fits all rows with them."""
        self._validate_params()
        X, y = validate_data(self, X, y, multi_output=True, **_INPUT)
        if y.ndim > 1 and y.shape[1] > 1:
            raise ValueError(f"For multi-task outputs, use MultiTask{type(self).__name__}")
        y = column_or_1d(y, warn=True)
        folds = self._folds(X, y, sample_weight, params)
        is_counted = isinstance(self.alphas, Integral)
        options = _options(self, X, sample_weight, self.alphas if is_counted else len(self.alphas))
        options["threads"] = None if self.n_jobs is None else effective_n_jobs(self.n_jobs)
        ratios = np.atleast_1d(getattr(self, "l1_ratio", 1.0))
        grids, results = [], []
        for ratio in ratios:
            options["l1_ratio"] = float(ratio)
            grids.append(_alpha_grid(X, y, self.alphas, self.eps, options))
            results.append(lasso_cv(X, y, grids[-1] * X.shape[0], cv=folds, **options))
        _warn_unless_proved(results)

        errors = np.nan_to_num([result.mean_error for result in results], nan=np.inf)
        best, step = np.unravel_index(errors.argmin(), errors.shape)
        self.alpha_ = grids[best][step]
        if hasattr(self, "l1_ratio"):
            self.l1_ratio_ = ratios[best]
        self.alphas_ = np.array(grids) if is_counted and len(grids) > 1 else grids[0]
        self.mse_path_ = np.squeeze([result.fold_errors.T for result in results])
        _adopt(self, X, [results[best].fit], True)
        return self


class ElasticNet(_OneAlpha, linear_model.ElasticNet):  # type: ignore[misc]
    """`sklearn.linear_model.ElasticNet`, fitted by infimum."""

    path = staticmethod(_enet_path)


class Lasso(_OneAlpha, linear_model.Lasso):  # type: ignore[misc]
    """`sklearn.linear_model.Lasso`, fitted by infimum."""

    path = staticmethod(_enet_path)


class ElasticNetCV(_Validated, linear_model.ElasticNetCV):  # type: ignore[misc]
    """`sklearn.linear_model.ElasticNetCV`, fitted by infimum, with the folds in parallel."""

    path = staticmethod(_enet_path)


class LassoCV(_Validated, linear_model.LassoCV):  # type: ignore[misc]
    """`sklearn.linear_model.LassoCV`, fitted by infimum, with the folds in parallel."""

    path = staticmethod(_lasso_path)
