"""Problems with complex numbers or several signals, in the form that the compiled core takes."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from infimum._arrays import MOST_INDEX, Floats, as_floats, as_matrix, as_vector
from infimum._core import InputError


def is_complex(values: Any) -> bool:
    if getattr(values, "dtype", None) is not None:
        return getattr(values.dtype, "kind", "") == "c"
    try:
        return bool(np.iscomplexobj(values))
    except ValueError:  # as_floats names the cause.
        return False


def interleaved(values: Any) -> Floats:
    return np.ascontiguousarray(values, dtype=np.complex128).ravel().view(np.float64)


def packed_matrix(a: Any) -> dict[str, Any]:
    if not is_complex(a):
        return {"a": as_matrix(a, "A")[0]}
    if hasattr(a, "rmatvec") and not hasattr(a, "tocsc"):
        if 2 * max(a.shape) > MOST_INDEX:
            raise InputError(f"A has over {MOST_INDEX // 2} rows or columns")

        def on_parts(product: Callable[[Any], Any]) -> Callable[[Floats], Floats]:
            return lambda parts: interleaved(product(parts.view(np.complex128)))

        products = on_parts(a.matvec), on_parts(a.rmatvec)
        return {"a": (2 * a.shape[0], 2 * a.shape[1], *products), "is_interleaved": True}
    a = a if hasattr(a, "tocsc") else np.asanyarray(a)
    return {"a": as_matrix(a.real, "A")[0], "imaginary_a": as_matrix(a.imag, "A")[0]}


class Signals:
    """A problem for the core, and the way back from the core's flat arrays."""

    def __init__(
        self, a: Any, b: ArrayLike, joint: bool, real: bool, vectors: dict[str, ArrayLike | None]
    ) -> None:
        self.has_complex_data = is_complex(a) or is_complex(b)
        self.has_complex_x = self.has_complex_data and not real
        self.packed = packed_matrix(a) | {"real": real}
        parts = {"b": b}
        if is_complex(b):
            parts = {"b": np.asanyarray(b).real, "imaginary_b": np.asanyarray(b).imag}
        for name, part in parts.items():
            array = as_floats(part, "b")
            if not joint and array.ndim == 2 and min(array.shape) > 1:
                raise InputError(
                    f"b must be a vector, but its shape is {array.shape}; "
                    "pass joint=True for several signals with one support"
                )
            is_table = joint and array.ndim == 2
            self.row_shape = array.shape[1:] if is_table else ()
            table = array if is_table else as_vector(array, "b")[:, None]
            self.packed[name] = np.ascontiguousarray(table)
        for name, values in vectors.items():
            self.packed[name] = None if values is None else self._flat(name, values)

    def _flat(self, name: str, values: ArrayLike) -> Floats:
        if name != "start":
            return as_vector(values, name)
        if self.row_shape and np.shape(values)[1:] != self.row_shape:
            raise InputError(
                f"start needs one column for each column of b, but its shape is {np.shape(values)}"
            )
        return interleaved(values) if self.has_complex_x else as_floats(values, name).ravel()

    def like_x(self, flat: Floats | None) -> NDArray[Any] | None:
        return self._rows(flat, self.has_complex_x)

    def like_b(self, flat: Floats | None) -> NDArray[Any] | None:
        return self._rows(flat, self.has_complex_data)

    def lasso_fields(self, fields: dict[str, Any]) -> dict[str, Any]:
        is_fitted = isinstance(fields["intercept"], np.ndarray)
        rows = self.like_b(fields["intercept"]) if is_fitted else None
        return fields | {
            "x": self.like_x(fields["x"]),
            "intercept": 0.0 if rows is None else rows[0],
        }

    def _rows(self, flat: Floats | None, has_parts: bool) -> NDArray[Any] | None:
        if flat is None:
            return None
        return (flat.view(np.complex128) if has_parts else flat).reshape(-1, *self.row_shape)
