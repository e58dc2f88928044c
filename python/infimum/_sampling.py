"""The built-in operators, for a signal of which only some samples are known."""

from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from infimum import _core
from infimum._arrays import as_floats
from infimum._core import InputError
from infimum._signals import interleaved, is_complex


class Sampling:
    """The operator from a signal's coefficients in `basis` to its samples where `mask` is true.

    The samples are those of the signal, or of its unitary Fourier transform, in the order of
    `signal[mask]`. It serves as A here, and in `scipy.sparse.linalg.aslinearoperator`.
    """

    def __init__(
        self,
        mask: ArrayLike,
        sampled: Literal["signal", "fourier", "centred-fourier"] = "signal",
        basis: Literal["identity", "dct", "haar", "db2", "db4"] = "identity",
    ) -> None:
        marks = as_floats(mask, "mask")
        if not np.isin(marks, (0, 1)).all():
            raise InputError("mask must hold only True and False, or 1 and 0")
        self._arguments = marks == 1, sampled, basis
        kept = np.flatnonzero(marks).astype(np.int32)
        self._core = _core.Sampler(list(marks.shape), kept, {"sampled": sampled, "basis": basis})
        self.signal_shape = marks.shape
        self.shape = (len(kept), marks.size)
        self.dtype = np.dtype(np.float64 if sampled == "signal" else np.complex128)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self._arguments

    def matvec(self, x: ArrayLike) -> NDArray[Any]:
        return self._product(x, False)

    def rmatvec(self, y: ArrayLike) -> NDArray[Any]:
        return self._product(y, True)

    def signal(self, x: ArrayLike) -> NDArray[Any]:
        """The signal with these coefficients. Several columns of x give a last axis."""
        x = np.asarray(x)
        if x.shape[:1] != self.shape[1:]:
            raise InputError(f"x needs {self.shape[1]} rows, but its shape is {x.shape}")
        flat = self._core.signal(interleaved(x) if is_complex(x) else as_floats(x, "x").ravel())
        values = flat.view(np.complex128) if is_complex(x) else flat
        return values.reshape(*self.signal_shape, *x.shape[1:])

    def _product(self, values: ArrayLike, is_adjoint: bool) -> NDArray[Any]:
        if self.dtype.kind == "c":
            return self._core.product(interleaved(values), is_adjoint).view(np.complex128)
        values = np.asarray(values)
        if is_complex(values):
            real, imaginary = (self._product(own, is_adjoint) for own in (values.real, values.imag))
            return np.asarray(real + 1j * imaginary)
        return self._core.product(as_floats(values, "x").ravel(), is_adjoint)
