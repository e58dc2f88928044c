"""Checks that each source folder includes only those above it in docs/architecture.md."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FAMILIES = {"lp", "l1", "sdp"}
"""These may not use each other."""
PUBLIC = "infimum"


def faults(root: Path) -> Iterator[str]:
    manual = (root / "docs" / "architecture.md").read_text()
    order = [PUBLIC, *re.findall(r"^\| `src/(\w+)/` \|", manual, re.MULTILINE)]
    for folder in [root / "include" / PUBLIC, *sorted((root / "src").iterdir())]:
        if folder.name not in order:
            yield f"{folder.relative_to(root)}: not in docs/architecture.md"
            continue
        above = set(order[: order.index(folder.name)])
        allowed = {folder.name} | (above - FAMILIES if folder.name in FAMILIES else above)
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
