"""The spectrum of a solved polynomial matrix program."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from infimum import _core
from infimum._arrays import StrPath


@dataclass(frozen=True, slots=True)
class Zero:
    x: Decimal
    lambdas: list[Decimal]
    """One for each row of the block, up to a common sign. Empty unless they were asked for."""


@dataclass(frozen=True, slots=True)
class BlockSpectrum:
    path: str
    """The file that the block came from."""
    zeros: list[Zero]
    error: Decimal
    """The norm of what the weights leave of the primal solution."""
    trouble: str
    """Why the block could not be analysed, or empty."""


def spectrum(
    solution: StrPath,
    threshold: float | str | Decimal = "1e-10",
    *,
    pmpInfo: StrPath | None = None,
    lambdas: bool = True,
    output: StrPath | None = None,
    **options: Any,
) -> list[BlockSpectrum]:
    """The zeros of each block, from the output folder of a solve.

    If the solve read a program that pmp2sdp had converted, `pmpInfo` must name that.
    """
    keywords = options | {"threshold": threshold, "lambda": lambdas}
    blocks = _core.spectrum(solution, pmpInfo or "", output or "", keywords)
    return [
        BlockSpectrum(
            path,
            [Zero(Decimal(x), list(map(Decimal, weights))) for x, weights in zeros],
            Decimal(error),
            trouble,
        )
        for path, zeros, error, trouble in blocks
    ]
