"""Polynomial matrix programs for the races: SDPB's test cases, and XML for SDPB 1.0."""

import json
import math
import random
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal, localcontext
from pathlib import Path
from typing import Any

DIGITS = 232
"""As many as 768 bits hold."""
WORKING_DIGITS = 400

CASE_FLAGS = {
    "SingletScalarAllowed": "--primalErrorThreshold=1e-200 --dualErrorThreshold=1e-200 "
    "--detectPrimalFeasibleJump --detectDualFeasibleJump --maxSharedMemory=100.1K",
    "dfibo": "--findPrimalFeasible --findDualFeasible --initialMatrixScalePrimal=1e10 "
    "--initialMatrixScaleDual=1e10 --maxComplementarity=1e30 --dualErrorThreshold=1e-10 "
    "--primalErrorThreshold=1e-153 --maxSharedMemory=100K",
}

Polynomial = Sequence[Decimal]


def read_verdict(path: Path) -> dict[str, str]:
    """The fields of an out.txt."""
    return dict(re.findall(r'^(\w+) *= "?([^";]*)"?;', path.read_text(), re.MULTILINE))


def agree(ours: str, theirs: str, digits: int) -> bool:
    return abs(Decimal(ours) - Decimal(theirs)) <= abs(Decimal(theirs)).scaleb(-digits)


@dataclass(frozen=True)
class Case:
    folder: Path

    @property
    def inputs(self) -> list[Path]:
        return sorted(path for path in (self.folder / "input").iterdir() if path.is_file())

    @property
    def flags(self) -> list[str]:
        own = (text for start, text in CASE_FLAGS.items() if self.folder.name.startswith(start))
        return ["--precision=768", *next(own, "").split()]

    def is_answered_by(self, report: dict[str, Any]) -> bool:
        wanted = read_verdict(self.folder / "reference" / "out.txt")
        return (
            report.get("terminate_reason") == wanted["terminateReason"]
            and agree(report["primal_objective"], wanted["primalObjective"], 28)
            and agree(report["dual_objective"], wanted["dualObjective"], 28)
        )


def public_cases(folder: Path) -> list[Case]:
    return [Case(path.parent) for path in sorted(folder.glob("*/reference"))]


def element(tag: str, parts: Iterable[str]) -> str:
    return f"<{tag}>{''.join(parts)}</{tag}>\n"


def numbers(tag: str, member: str, values: Iterable[Decimal]) -> str:
    return element(tag, (f"<{member}>{value:.{DIGITS}g}</{member}>" for value in values))


def orthonormal_basis(points: Polynomial, weights: Polynomial) -> list[Polynomial]:
    """By Gram and Schmidt. Each vector holds the values at the points, then the coefficients."""
    count, size = len(points), (len(points) + 1) // 2
    basis: list[list[Decimal]] = []

    def inner(a: Polynomial, b: Polynomial) -> Decimal:
        return sum((weights[k] * a[k] * b[k] for k in range(count)), Decimal(0))

    for degree in range(size):
        vector = [x**degree for x in points] + [Decimal(int(k == degree)) for k in range(size)]
        for known in basis:
            along = inner(vector, known)
            vector = [a - along * b for a, b in zip(vector, known, strict=True)]
        norm = inner(vector, vector).sqrt()
        basis.append([a / norm for a in vector])
    return [vector[count : count + degree + 1] for degree, vector in enumerate(basis)]


def sampling_xml(points: Polynomial, scalings: Polynomial) -> str:
    basis = (numbers("polynomial", "coeff", q) for q in orthonormal_basis(points, scalings))
    return (
        numbers("samplePoints", "elt", points)
        + numbers("sampleScalings", "elt", scalings)
        + element("bilinearBasis", basis)
    )


def write_xml(
    path: Path, objective: Polynomial, blocks: Iterable[tuple[Sequence[Polynomial], str]]
) -> None:
    """Each block is one vector of polynomials, and its sampling."""
    with path.open("w") as file:
        file.write(f"<sdp>{numbers('objective', 'elt', objective)}<polynomialVectorMatrices>")
        for polynomials, sampling in blocks:
            entry = element(
                "polynomialVector", (numbers("polynomial", "coeff", p) for p in polynomials)
            )
            parts = ["<rows>1</rows><cols>1</cols>", element("elements", [entry]), sampling]
            file.write(element("polynomialVectorMatrix", parts))
        file.write("</polynomialVectorMatrices></sdp>\n")


def write_random_program(path: Path, variables: int, blocks: int, degree: int) -> None:
    """Coefficients uniform in (-1, 1), with all their digits, and the prefactor exp(-x)."""
    draw = random.Random(1)
    with localcontext(prec=WORKING_DIGITS):

        def vector(size: int) -> Polynomial:
            whole = 10**DIGITS
            return [Decimal(draw.randrange(-whole, whole)).scaleb(-DIGITS) for _ in range(size)]

        # Near the zeros of a Laguerre polynomial.
        count = degree + 1
        points = [Decimal((math.pi * (4 * k + 3)) ** 2 / (64 * count)) for k in range(count)]
        sampling = sampling_xml(points, [(-x).exp() for x in points])
        matrices = (
            ([vector(count) for _ in range(variables + 1)], sampling) for _ in range(blocks)
        )
        write_xml(path, vector(variables + 1), matrices)


def write_case_as_xml(case: Case, path: Path) -> None:
    """For a list of JSON files with blocks of order 1, at the points that SDPB chose."""
    [listing] = case.inputs
    program: dict[str, list[Any]] = {}
    for name in filter(None, listing.read_text().split("\0")):
        for key, values in json.loads((listing.parent / name).read_text()).items():
            program.setdefault(key, []).extend(values)
    samples = json.loads((case.folder / "sampled" / "pmp_info.json").read_text())
    with localcontext(prec=WORKING_DIGITS):
        n = [Decimal(text) for text in program["normalization"]]
        k = max(range(len(n)), key=lambda i: abs(n[i]))

        def eliminate(values: Iterable[str]) -> Polynomial:
            a = [Decimal(text) for text in values]
            return [a[k] / n[k], *(a[i] - n[i] * a[k] / n[k] for i in range(len(n)) if i != k)]

        blocks = []
        for block, sample in zip(program["PositiveMatrixWithPrefactorArray"], samples, strict=True):
            points, scalings = (
                [Decimal(text) for text in sample[key]]
                for key in ("samplePoints", "sampleScalings")
            )
            padded = [p + ["0"] * (len(points) - len(p)) for p in block["polynomials"][0][0]]
            by_power = [eliminate(values) for values in zip(*padded, strict=True)]
            blocks.append((list(zip(*by_power, strict=True)), sampling_xml(points, scalings)))
        write_xml(path, eliminate(program["objective"]), blocks)


def write_outline(folder: Path, variables: int, shapes: Sequence[tuple[int, int]]) -> None:
    """A sampled program without its data, with a block for each (order, points)."""
    files: dict[str, Any] = {
        "control": {"num_blocks": len(shapes)},
        "objectives": {"constant": "0", "b": ["0"] * variables},
    }
    for j, (order, points) in enumerate(shapes):
        files[f"block_info_{j}"] = {"dim": order, "num_points": points}
    for name, content in files.items():
        (folder / f"{name}.json").write_text(json.dumps(content))
