"""Polynomial matrix programs."""

import json
import re
import tempfile
from collections.abc import Iterable, Mapping
from contextlib import ExitStack
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from infimum import _core
from infimum._arrays import StrPath
from infimum._results import Callback, Result, listener

SDPB_NAMES = {
    "maxIterations": "max_iterations",
    "maxRuntime": "time_limit",
    "maxSharedMemory": "memory_limit",
}
THRESHOLDS = ("dualityGapThreshold", "primalErrorThreshold", "dualErrorThreshold")


@dataclass(slots=True, eq=False)
class SdpResult(Result):
    terminate_reason: str
    trouble: str
    """What failed and its likely cause, or empty."""
    objective: Decimal
    """The primal one."""
    dual_objective: Decimal
    gap: Decimal
    primal_error: Decimal
    dual_error: Decimal
    x: list[list[Decimal]]
    y: list[Decimal]
    z: list[Decimal] | None
    """None without a normalization."""
    cold_restart_after: int | None = None
    """The steps after which a checkpoint was dropped for a cold start, if it was."""


def with_quoted_reals(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {
            key: item if key == "maxNumPoles" else with_quoted_reals(item)
            for key, item in value.items()
        }
    if isinstance(value, Iterable) and not isinstance(value, str | bytes):
        return [with_quoted_reals(item) for item in value]
    return str(value)


def sdp(
    problem: StrPath | Mapping[str, Any],
    precision: int = 400,
    *,
    output: StrPath | None = None,
    writeSolution: str = "x,y",
    checkpointDir: StrPath | None = None,
    initialCheckpointDir: StrPath | None = None,
    checkpointInterval: float = 3600,
    tolerance: float | str | Decimal | None = None,
    progress: Callback | None = None,
    **options: Any,
) -> SdpResult:
    """Solves one of SDPB's files, or a dictionary laid out as its JSON, with SDPB's parameters.

    Numbers count as they print, so 0.1 is a tenth. Files are written only where they are asked for.
    """
    keywords = dict.fromkeys(THRESHOLDS, tolerance) | {"precision": precision}
    keywords |= {SDPB_NAMES.get(name, name): value for name, value in options.items()}
    files = (
        output or "",
        checkpointDir or "",
        initialCheckpointDir,
        checkpointInterval,
        writeSolution,
    )
    with ExitStack() as stack:
        scratch = None
        if isinstance(problem, Mapping):
            file = stack.enter_context(tempfile.NamedTemporaryFile("w", suffix=".json"))
            json.dump(with_quoted_reals(problem), file)
            file.flush()
            problem = scratch = file.name
        try:
            fields = _core.sdp(problem, *files, keywords, listener(progress))
        except _core.InputError as error:
            if scratch is None:
                raise
            raise _core.InputError(
                re.sub(rf"^{re.escape(scratch)}(:1)?: ", "", str(error))
            ) from None
    names = ("objective", "dual_objective", "gap", "primal_error", "dual_error")
    fields |= zip(names, map(Decimal, fields.pop("figures")), strict=True)
    fields["x"] = [list(map(Decimal, block)) for block in fields["x"]]
    fields["y"] = list(map(Decimal, fields["y"]))
    fields["z"] = list(map(Decimal, fields["z"])) or None
    return SdpResult(**fields)
