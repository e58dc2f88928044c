"""What the plug-ins for modelling tools share: options as text, and a solve with a log."""

import ast
import shlex
import sys
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from typing import Any, TextIO

from infimum._arrays import StrPath
from infimum._core import version
from infimum._model import LpResult, Model
from infimum._results import Progress

LOG_SECONDS = 1.0
VERSION = tuple(int(part) for part in version.split("."))


def parse_options(options: str | Mapping[str, Any] | None) -> dict[str, Any]:
    """From a mapping, or from text such as "method=barrier threads=2"."""
    if isinstance(options, str):
        options = dict(word.partition("=")[::2] for word in shlex.split(options))
    return {name.replace("-", "_"): literal(value) for name, value in (options or {}).items()}


def literal(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    try:
        return ast.literal_eval(value.capitalize())
    except (SyntaxError, ValueError):
        return value


def describe(result: LpResult) -> str:
    value = f", objective {result.objective:.12g}" if result.has_solution else ""
    work = f"{result.method}, {result.iterations} iterations, {result.seconds:.3f} s"
    return f"{result.status}{value}; {work}"


def console(is_shown: object) -> list[TextIO]:
    return [sys.stdout] if is_shown else []


def solve_with_log(
    model: Model, options: Mapping[str, Any], streams: Sequence[TextIO], path: StrPath | None = None
) -> LpResult:
    """The log goes to the streams, and to the file if there is one."""
    if not streams and not path:
        return model.solve(**options)
    with ExitStack() as stack:
        files = [stack.enter_context(open(path, "w", encoding="utf-8"))] if path else []
        keywords = dict(options)
        users_callback = keywords.pop("progress", None)
        next_seconds = LOG_SECONDS

        def write(line: object) -> None:
            for stream in (*streams, *files):
                print(line, file=stream, flush=True)

        def show(progress: Progress) -> object:
            nonlocal next_seconds
            if progress.seconds >= next_seconds:
                next_seconds = progress.seconds + LOG_SECONDS
                write(progress)
            return users_callback and users_callback(progress)

        write("infimum {}: {} rows, {} columns".format(version, *model.shape))
        result = model.solve(progress=show, **keywords)
        for warning in result.evidence["warnings"]:
            write(f"warning: {warning}")
        write(describe(result))
        return result
