"""The big-float product."""

import os
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from infimum import _core
from infimum._results import Callback, listener, require_done


def gram(
    P: Any, precision: int, *, progress: Callback | None = None, **options: Any
) -> NDArray[np.object_]:
    """P.T @ P at `precision` bits, as Decimals. A limit raises StoppedError.

    P is a text file, or a matrix of floats, integers, Decimals or strings. A float counts as its
    exact binary value.
    """
    columns = None
    if not isinstance(P, str | os.PathLike):
        P = np.asarray(P) if isinstance(P, np.ndarray) else np.array(P, dtype=object)
        if P.ndim != 2:
            raise _core.InputError(f"P must be a matrix, but its shape is {P.shape}")
        columns = P.shape[1]
    fields = require_done(_core.gram(P, columns, precision, options, listener(progress)))
    entries = np.array([Decimal(text) for text in fields["entries"]], dtype=object)
    return entries.reshape(fields["order"], fields["order"])
