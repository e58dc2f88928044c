"""Users' arrays, in the forms that the compiled core takes."""

import os
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from infimum._core import InputError

MOST_INDEX = 2**31 - 1


class Shaped(Protocol):
    """A SciPy sparse array or LinearOperator."""

    @property
    def shape(self) -> tuple[int, ...]: ...


Floats: TypeAlias = NDArray[np.float64]
MatrixLike: TypeAlias = ArrayLike | Shaped
Packed: TypeAlias = NDArray[np.floating[Any]] | tuple[Any, ...]
StrPath: TypeAlias = str | os.PathLike[str]


class NotNumbersError(InputError, TypeError):
    """SciPy raises a TypeError for this."""


def as_floats(values: Any, name: str, keeps_single: bool = False) -> NDArray[Any]:
    if isinstance(values, np.ma.MaskedArray) and np.ma.is_masked(values):
        raise InputError(f"{name} has masked entries")
    try:
        array = np.asarray(values)
        if array.dtype.kind != "c":
            is_kept = keeps_single and array.dtype == np.float32
            return array if is_kept else array.astype(np.float64, copy=False)
    except (TypeError, ValueError) as error:
        raise NotNumbersError(f"{name} must be an array of numbers: {error}") from None
    raise NotNumbersError(f"{name} must be real")


def as_vector(values: ArrayLike, name: str, size: int | None = None) -> Floats:
    """With a size, one number stands for that many."""
    array = as_floats(values, name)
    if size is not None and array.ndim == 0:
        return np.full(size, array)
    if array.ndim > 1 and array.size not in (0, max(array.shape)):
        raise InputError(f"{name} must be a vector, but its shape is {array.shape}")
    if size is not None and array.size != size:
        raise InputError(f"{name} has {array.size} entries, but needs {size}")
    return array.ravel()


def as_bounds(lower: Any, upper: Any, size: int) -> tuple[Floats, Floats]:
    """None is no bound, for all entries or for one."""

    def side(values: Any, name: str, missing: float) -> Floats:
        floats = as_vector(values, name, size)
        if not np.isnan(floats).any():
            return floats
        return np.where(
            np.equal(np.asarray(values, dtype=object), np.array(None)).ravel(), missing, floats
        )

    return side(lower, "lower", -np.inf), side(upper, "upper", np.inf)


def bound_pair(lower: float | None, upper: float | None) -> tuple[float, float]:
    return -np.inf if lower is None else float(lower), np.inf if upper is None else float(upper)


def as_matrix(matrix: Any, name: str) -> tuple[Packed, tuple[int, ...]]:
    """The matrix and its shape. Contiguous floats, CSR and CSC are passed as they are."""
    if not hasattr(matrix, "tocsc") and not hasattr(matrix, "rmatvec"):
        matrix = as_floats(matrix, name, keeps_single=True)
    if len(matrix.shape) != 2:
        raise InputError(f"{name} must be a matrix, but its shape is {matrix.shape}")
    rows, columns = shape = matrix.shape
    if isinstance(matrix, np.ndarray):
        is_usable = matrix.flags.forc and matrix.flags.aligned
        return (matrix if is_usable else matrix.copy()), shape
    if max(rows, columns, getattr(matrix, "nnz", 0)) > MOST_INDEX:
        raise InputError(f"{name} has over {MOST_INDEX} rows, columns or entries")
    if not hasattr(matrix, "tocsc"):
        return (
            rows,
            columns,
            lambda x: as_vector(matrix.matvec(x), f"a product of {name}"),
            lambda y: as_vector(matrix.rmatvec(y), f"a product of {name}"),
        ), shape
    if matrix.format not in ("csr", "csc"):
        matrix = matrix.tocsc()
    if not matrix.has_canonical_format:
        matrix = matrix.copy()
        matrix.sum_duplicates()
    is_by_rows = matrix.format == "csr"
    lines = shape if is_by_rows else (columns, rows)
    values = as_vector(matrix.data[: matrix.nnz], name)
    return (is_by_rows, *lines, matrix.indptr, matrix.indices[: matrix.nnz], values), shape


def as_sparse(unpacked: tuple[Any, ...]) -> Any:
    from scipy.sparse import csc_array  # Only those who ask for a matrix need SciPy.

    return csc_array(*unpacked)
