"""Runs clang-format and clang-tidy on all C++ code.

A clean clang-tidy result is remembered under a hash of all that decides it: the tool, its
settings, the compile command, the file and the project headers it includes. The hash leaves out
where the clone is, so a fresh clone reuses the results of an earlier one. Sources that the
build compiles as one unit are linted as one.
"""

import argparse
import hashlib
import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build"
CODE_FOLDERS = ("include", "src", "tests", "examples", "bench", "python")
INCLUDE_FOLDERS = ("include", "src", "tests")
INCLUDE = re.compile(r'^\s*#\s*include\s*["<]([^">]+)[">]', re.MULTILINE)
FORMAT = "clang-format-14"
TIDY = "clang-tidy-14"


@cache
def direct_includes(file: Path) -> list[Path]:
    folders = [file.parent, *(ROOT / folder for folder in INCLUDE_FOLDERS)]
    names = INCLUDE.findall(file.read_text(errors="replace"))
    return [(f / name).resolve() for name in names for f in folders if (f / name).is_file()]


def with_includes(source: Path) -> list[Path]:
    found = [source]
    for file in found:
        found.extend(header for header in direct_includes(file) if header not in found)
    return found


def results_folder() -> Path:
    user_cache = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"))
    folder = user_cache / "infimum" / "clang-tidy"
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError:
        return BUILD
    return folder if os.access(folder, os.W_OK) else BUILD


class Tidy:
    def __init__(self) -> None:
        database = json.loads((BUILD / "compile_commands.json").read_text())
        self.commands: dict[Path, str] = {
            Path(entry["file"]).resolve(): entry["command"].replace(str(ROOT), "")
            for entry in database
        }
        self.version = subprocess.check_output([TIDY, "--version"]).partition(b"Host CPU")[0]
        self.results = results_folder()

    def units(self, sources: list[Path]) -> list[Path]:
        """What to lint to cover `sources`, the largest first."""
        joined = [file for file in self.commands if file.is_relative_to(BUILD)]
        unit_of = {source: unit for unit in joined for source in direct_includes(unit)}
        units = {unit_of.get(source, source) for source in sources}
        return sorted(units, key=lambda unit: -len(with_includes(unit)))

    def fingerprint(self, source: Path) -> str:
        settings = [f / ".clang-tidy" for f in source.parents if f.is_relative_to(ROOT)]
        digest = hashlib.sha256(self.version + self.commands.get(source, "").encode())
        for file in [*filter(Path.is_file, settings), *with_includes(source)]:
            text = file.read_bytes().replace(bytes(ROOT), b"")
            digest.update(hashlib.sha256(text).digest())
        return digest.hexdigest()

    def passes(self, source: Path) -> bool:
        stamp = self.results / self.fingerprint(source)
        if stamp.exists():
            return True
        command = [TIDY, "-p", str(BUILD), "--quiet", "--extra-arg=-Wno-unknown-warning-option"]
        if source not in self.commands:
            # Such as a fuzz target. It borrows the command of any neighbour, which may lack these.
            command += [f"--extra-arg=-I{ROOT / folder}" for folder in INCLUDE_FOLDERS]
        run = subprocess.run([*command, source], capture_output=True, text=True, check=False)
        if run.returncode != 0:
            print(run.stdout + run.stderr, flush=True)
            return False
        stamp.touch()
        return True


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("paths", nargs="*", default=CODE_FOLDERS, help="folders to lint")
    arguments = parser.parse_args()

    files = sorted(file for path in arguments.paths for file in (ROOT / path).rglob("*.[ch]pp"))
    formatted = subprocess.run([FORMAT, "--dry-run", "--Werror", *files], check=False)
    tidy = Tidy()
    units = tidy.units([file for file in files if file.suffix == ".cpp"])
    with ThreadPoolExecutor(arguments.jobs) as pool:
        passed = sum(pool.map(tidy.passes, units))
    print(f"clang-tidy: {passed} of {len(units)} units are clean")
    return 0 if formatted.returncode == 0 and passed == len(units) else 1


if __name__ == "__main__":
    sys.exit(main())
