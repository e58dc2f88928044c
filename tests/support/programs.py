"""Polynomial matrix programs for the tests, in each of SDPB's formats."""

import json
import random
import re
import subprocess
from decimal import Decimal
from pathlib import Path

from harness import BUILD, PATIENCE, ROOT, summary

KISSING = ROOT / "examples" / "kissing.m"
DROP_INS = BUILD / "sdpb"
QUICK = ("--initialMatrixScalePrimal=1e3", "--initialMatrixScaleDual=1e3")


def eigenvalue_blocks(lowest=2):
    """With 25 M = R diag((x - 1)^2 + lowest, (x - 3)^2 + 5) R', where R / 5 is a rotation, they
    say that M - y I is positive, and that y is at most 7. The greatest y is `lowest`."""
    first, second = [1 + lowest, -2, 1], [14, -6, 1]

    def entry(a, b, diagonal):
        return [[a * p + b * q for p, q in zip(first, second, strict=True)], [-25 * diagonal]]

    across = entry(12, -12, 0)
    return [[[entry(9, 16, 1), across], [across, entry(16, 9, 1)]], [[[[7], [-1]]]]]


def random_program(variables, shapes, seed=1):
    """With a block for each (order, degree). y = 0 is strictly feasible."""
    draw = random.Random(seed)

    def block(order, degree):
        upper = {
            (r, c): [[int(r == c)] * (degree + 1)]
            + [[draw.randint(-99, 99) / 100 for _ in range(degree + 1)] for _ in range(variables)]
            for c in range(order)
            for r in range(c + 1)
        }
        return [[upper[min(r, c), max(r, c)] for c in range(order)] for r in range(order)]

    objective = [draw.randint(-99, 99) / 100 for _ in range(variables + 1)]
    return [block(*shape) for shape in shapes], objective


def quoted(value):
    return [quoted(item) for item in value] if isinstance(value, list) else str(value)


def as_json(blocks, objective=(0, 1), **block_keys):
    matrices = [{"polynomials": quoted(block), **block_keys} for block in blocks]
    program = {"objective": quoted(list(objective)), "PositiveMatrixWithPrefactorArray": matrices}
    return json.dumps(program, indent=1)


def as_xml(blocks, objective=(0, 1)):
    def tags(name, parts):
        return "".join(f"<{name}>{part}</{name}>\n" for part in parts)

    def polynomials(vector):
        return tags("polynomial", (tags("coeff", p) for p in vector))

    def matrix(block):
        count = len(block[0][0][0])
        parts = {
            "rows": len(block),
            "cols": len(block),
            "elements": tags("polynomialVector", (polynomials(e) for row in block for e in row)),
            "samplePoints": tags("elt", range(count)),
            "sampleScalings": tags("elt", [1] * count),
            "bilinearBasis": polynomials([[1], [0, 1]]),
        }
        return "".join(tags(name, [part]) for name, part in parts.items())

    matrices = tags("polynomialVectorMatrix", map(matrix, blocks))
    parts = tags("objective", [tags("elt", objective)]) + tags(
        "polynomialVectorMatrices", [matrices]
    )
    return '<?xml version="1.0"?>\n' + tags("sdp", [parts])


def as_mathematica(blocks, objective=(0, 1)):
    def braces(items):
        return "{" + ", ".join(map(str, items)) + "}"

    def polynomial(p):
        return " + ".join(f"{c}0.`200.*^-1*x^{k}" for k, c in enumerate(p))

    def matrix(block):
        rows = braces(braces(braces(map(polynomial, e)) for e in row) for row in block)
        prefactor = "DampedRational[1, {-1}, 0.\\\n5, x]" if len(block) > 1 else "2"
        return f"PositiveMatrixWithPrefactor[{prefactor},\n{rows}]"

    program = f"SDP[{braces(objective)}, {{}}, {braces(map(matrix, blocks))}]"
    return f"(* A (* nested *) title *)\n{program}\n"


def saved(path: Path, text, encoding="utf-8"):
    path.write_text(text, encoding=encoding)
    return path


def solve(problem, *flags, code=0):
    return summary("sdp", problem, *QUICK, *flags, code=code)


def drop_in(name, *arguments, code=0):
    process = subprocess.run(
        [DROP_INS / name, *arguments], capture_output=True, text=True, timeout=PATIENCE
    )
    assert process.returncode == code, f"{process.stdout}{process.stderr}"
    return process


def converted(path: Path, text, *flags, bits=448):
    """The sampled form of a program in JSON."""
    source = saved(path.with_name(path.name + ".json"), text)
    drop_in("pmp2sdp", f"--precision={bits}", "-i", source, "-o", path, *flags)
    return path


def is_near(text, exact, digits=28):
    return abs(Decimal(text) - Decimal(exact)) < Decimal(10) ** -digits * max(
        1, abs(Decimal(exact))
    )


def verdict(folder):
    return dict(re.findall(r"^(.*?) *= (.*);$", (folder / "out.txt").read_text(), re.MULTILINE))
