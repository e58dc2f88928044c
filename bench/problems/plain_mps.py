"""Rewrites fixed MPS so that a reader which splits lines at spaces takes it rightly."""

from collections.abc import Iterable
from fractions import Fraction

FIELDS = ((1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61))


def plain_mps(lines: Iterable[str]) -> tuple[str, Fraction]:
    """The same model with plain names, and each number as written; and the objective's constant."""
    rows: dict[str, str] = {}
    columns: dict[str, str] = {}
    objective, constant = None, Fraction(0)
    section, text = "", []
    for line in lines:
        if line.startswith("*") or not line.strip():
            continue
        if not line.startswith(" "):
            section = line.split()[0]
            text.append("NAME MODEL" if section == "NAME" else section)
            continue
        kind, owner, *rest = (line[start:end].strip() for start, end in FIELDS)
        if section == "ROWS":
            objective = owner if objective is None and kind == "N" else objective
            words = [kind, rows.setdefault(owner, f"R{len(rows)}")]
        elif section == "BOUNDS":
            words = [kind, "BOUND", columns[rest[0]], rest[1]]
        else:
            is_column = section == "COLUMNS"
            words = [columns.setdefault(owner, f"C{len(columns)}") if is_column else "SET"]
            for row, number in (rest[:2], rest[2:]):
                words += [rows[row], number] if number else []
                if number and (section, row) == ("RHS", objective):
                    constant = -Fraction(number)
        text.append(" " + " ".join(words).rstrip())
    return "\n".join([*text, ""]), constant
