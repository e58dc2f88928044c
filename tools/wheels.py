"""Builds wheels for other machines, one for each Python that is named.

auditwheel copies in the libraries that a wheel needs, under names that no other copy has. This then
adds the licence texts of those, and of the libraries that are compiled in.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
from importlib.metadata import distribution
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
HOSTS_OWN = ("libmpi.so.40", "libOpenCL.so.1")
"""They must match the machine's launcher and drivers."""
COMPILED_IN = (
    "libcli11-dev",
    "libfast-float-dev",
    "libhwy-dev",
    "libkissfft-dev",
    "nlohmann-json3-dev",
    "verilator",
)
SYSTEM_ROOTS = (Path("/"), ROOT / ".deps" / "root")


def call(*command: str | Path) -> None:
    tools = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    # Under the same name as in build/, the compiler shares its cache.
    subprocess.run(command, check=True, env={"CXX": "c++"} | os.environ | {"PATH": tools})


def pip_of(python: str) -> list[str | Path]:
    """Debian's environments have no pip, but it runs straight from its wheel."""
    if subprocess.run([python, "-m", "pip", "--version"], capture_output=True).returncode == 0:
        return [python, "-m", "pip"]
    wheels = (
        wheel for root in SYSTEM_ROOTS for wheel in root.glob("usr/share/python-wheels/pip-*")
    )
    return [python, next(wheels) / "pip"]


def package_of(library: Path) -> str:
    """The Debian package of a library that auditwheel has renamed."""
    name = re.sub(r"-[0-9a-f]{8}(?=\.)", "", library.name)
    found = subprocess.run(["dpkg-query", "--search", f"*/{name}"], capture_output=True, text=True)
    owners = sorted(line.split(":")[0] for line in found.stdout.splitlines())
    if not owners:
        raise SystemExit(f"no installed package has {name}, so its licence is unknown")
    return next((owner for owner in owners if "openmp" in owner), owners[0])


def add_licences(wheel: Path) -> None:
    [metadata] = wheel.glob("*.dist-info")
    folder = metadata / "licenses" / "third-party"
    folder.mkdir(parents=True)
    texts = {
        package: Path("/usr/share/doc", package, "copyright")
        for package in (*map(package_of, (wheel / "infimum.libs").iterdir()), *COMPILED_IN)
    }
    for package, text in texts.items():
        shutil.copy(text, folder / f"{package}.txt")
        # Debian's texts point to the common licences instead of quoting them.
        for name in re.findall(r"common-licenses/([\w.-]*\w)", text.read_text(errors="replace")):
            if (common := Path("/usr/share/common-licenses", name)).exists():
                shutil.copy(common, folder / f"{name}.txt")
    [own, *_] = (file for file in distribution("nanobind").files or () if file.name == "LICENSE")
    (folder / "nanobind.txt").write_text(own.read_text())


def build(python: str, target: Path) -> None:
    with tempfile.TemporaryDirectory() as name:
        plain, repaired, unpacked = (Path(name, step) for step in ("plain", "repaired", "unpacked"))
        setting = "--config-settings=cmake.define.INFIMUM_AUDITWHEEL=ON"
        call(*pip_of(python), "wheel", "--quiet", "--no-deps", setting, "--wheel-dir", plain, ROOT)
        excluded = (f"--exclude={library}" for library in HOSTS_OWN)
        call(
            sys.executable,
            "-m",
            "auditwheel",
            "repair",
            *excluded,
            "-w",
            repaired,
            *plain.iterdir(),
        )
        call(sys.executable, "-m", "wheel", "unpack", "--dest", unpacked, *repaired.iterdir())
        [wheel] = unpacked.iterdir()
        add_licences(wheel)
        call(sys.executable, "-m", "wheel", "pack", "--dest-dir", target, wheel)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.wheels", description=__doc__)
    parser.add_argument("pythons", nargs="+", help="3.12 or later gives the wheel for all of those")
    parser.add_argument("--output", type=Path, default=ROOT / "dist")
    arguments = parser.parse_args()
    arguments.output.mkdir(parents=True, exist_ok=True)
    for python in arguments.pythons:
        build(python, arguments.output)


if __name__ == "__main__":
    main()
