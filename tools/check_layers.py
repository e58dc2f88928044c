"""Checks that each source folder includes only those above it in docs/internals/architecture.md."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FAMILIES = {
    "lp": "linear",
    "mip": "linear",
    "diagnosis": "linear",
    "l1": "recovery",
    "sim": "recovery",
    "sdp": "semidefinite",
}
"""A folder of one family may not use a folder of another."""
PUBLIC = "infimum"


def faults(root: Path) -> Iterator[str]:
    manual = (root / "docs" / "internals" / "architecture.md").read_text()
    order = [PUBLIC, *re.findall(r"^\| `src/(\w+)/` \|", manual, re.MULTILINE)]
    for folder in [root / "include" / PUBLIC, *sorted((root / "src").iterdir())]:
        if folder.name not in order:
            yield f"{folder.relative_to(root)}: not in docs/internals/architecture.md"
            continue
        above = set(order[: order.index(folder.name)])
        own = FAMILIES.get(folder.name)
        foreign = {name for name, family in FAMILIES.items() if own and family != own}
        allowed = {folder.name} | above - foreign
        for file in sorted(folder.rglob("*.[ch]pp")):
            for used in re.findall(r'^#include "([^/"]+)/', file.read_text(), re.MULTILINE):
                if used not in allowed:
                    yield f"{file.relative_to(root)}: may not include from {used}/"


def main() -> int:
    found = list(faults(ROOT))
    print(*found, f"folder order: {len(found)} faults", sep="\n")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
