"""Each way of installing, tried outside the checkout. The git URL gives the last commit."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from harness import BUILD, GRID, GRID_OPTIMUM, ROOT

from bench.problems.lp import DEFAULT_DATA

pytestmark = pytest.mark.packages

PIP = next(Path("/usr/share/python-wheels").glob("pip-*.whl"), None)
AFIRO = next((DEFAULT_DATA / "lp" / "netlib").glob("afiro.*"), None)
SYSTEM_LIBRARIES = {"c", "m", "gcc_s", "stdc++", "z", "bz2", "lzma", "expat", "crypto", "ssl"}

PYOMO_MODEL = """
import pyomo.environ as pyo
model = pyo.ConcreteModel()
model.x = pyo.Var([0, 1], bounds=(0, None))
model.cost = pyo.Objective(expr=2 * model.x[0] + 3 * model.x[1])
model.demand = pyo.Constraint(expr=model.x[0] + model.x[1] >= 4)
model.supply = pyo.Constraint(expr=model.x[0] <= 1)
model.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
"""
PYOMO_RUN = """
import infimum.pyomo
pyo.SolverFactory("infimum").solve(model, device="sim")
print(model.dual[model.demand], model.dual[model.supply])
"""
BESIDE_CONDA = """
import gmpy2, numpy as np, scipy.linalg, infimum
a = np.random.default_rng(1).normal(size=(300, 600))
scipy.linalg.svd(a)
assert np.isclose(infimum.basis_pursuit(a, a[:, 7], threads=2).x[7], 1)
assert infimum.linprog([3], bounds=(0.1, 1), options={"exact": True}).fun_exact == gmpy2.mpq(3, 10)
"""
CLIENT = """
#include <infimum/infimum.hpp>
#include <iostream>
int main(int, char** argv) {
  infimum::LpOptions options;
  options.device = "sim";
  std::cout << std::fixed << infimum::solve(infimum::read_model(argv[1]), options).objective;
}
"""


def run(*command, cwd):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    process = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
    assert process.returncode == 0, process.stdout + process.stderr
    return process.stdout


def pip(python, *arguments, cwd):
    return run(python, *([PIP / "pip"] if PIP else ["-m", "pip"]), *arguments, cwd=cwd)


def installed(source, folder):
    """The bin/ of a new environment."""
    run(sys.executable, "-m", "venv", *(["--without-pip"] if PIP else []), "env", cwd=folder)
    pip(folder / "env/bin/python", "install", "--no-compile", source, "pyomo", cwd=folder)
    return folder / "env/bin"


def assert_command_solves(command, folder):
    for model, optimum in [(GRID, GRID_OPTIMUM), *([(AFIRO, -464.75314286)] if AFIRO else [])]:
        report = json.loads(run(command, "solve", model, "--json", "--watch", cwd=folder))
        assert report["objective"] == pytest.approx(optimum)


def assert_environment_works(programs, folder):
    assert_command_solves(programs / "infimum", folder)
    assert run(programs / "python", "-c", PYOMO_MODEL + PYOMO_RUN, cwd=folder).split() == [
        "3.0",
        "-1.0",
    ]
    (folder / "model.py").write_text(PYOMO_MODEL)
    assert "Function Value: 11" in run(
        programs / "pyomo", "solve", "model.py", "--solver=infimum", cwd=folder
    )


def test_pip_installs_from_a_git_url(tmp_path):
    assert_environment_works(installed(f"git+{ROOT.as_uri()}", tmp_path), tmp_path)


def test_a_wheel_from_the_source_archive_carries_its_libraries(tmp_path):
    build_archive = (
        f"from scikit_build_core.build import build_sdist; build_sdist({str(tmp_path)!r})"
    )
    run(sys.executable, "-c", build_archive, cwd=ROOT)
    pip(sys.executable, "wheel", "--no-deps", *tmp_path.glob("*.tar.gz"), cwd=tmp_path)
    [wheel] = tmp_path.glob("*.whl")
    programs = installed(wheel, tmp_path)
    assert_environment_works(programs, tmp_path)

    [package] = tmp_path.glob("env/lib/*/site-packages/infimum")
    assert (package / "py.typed").exists()
    for binary in [package / "infimum", *package.glob("*.so")]:
        if "mpi" in binary.name:
            continue
        links = re.findall(r"lib(\S+?)\.so\S* => (\S+)", run("ldd", binary, cwd=tmp_path))
        foreign = {name for name, path in links if not path.startswith(str(package))}
        assert foreign <= SYSTEM_LIBRARIES


def repaired_wheel(python, folder):
    run(sys.executable, "-m", "tools.wheels", python, "--output", folder, cwd=ROOT)
    [wheel] = folder.glob("*manylinux*.whl")
    return wheel


@pytest.mark.smoke
@pytest.mark.skipif((ROOT / ".deps").exists(), reason="licences come from installed packages")
def test_a_repaired_wheel_has_its_own_libraries_and_their_licences(tmp_path):
    assert_environment_works(
        installed(repaired_wheel(sys.executable, tmp_path), tmp_path), tmp_path
    )
    [packages] = tmp_path.glob("env/lib/*/site-packages")
    [core] = packages.glob("infimum/_core*.so")
    links = re.findall(r"lib(\S+?)\.so\S* => (\S+)", run("ldd", core, cwd=tmp_path))
    assert {name for name, path in links if not path.startswith(str(packages))} <= SYSTEM_LIBRARIES
    licences = {path.stem for path in packages.glob("infimum-*/licenses/third-party/*")}
    assert {"libgmp10", "libopenblas0-openmp", "LGPL-3", "nanobind"} <= licences


@pytest.mark.skipif(shutil.which("micromamba") is None, reason="needs micromamba")
def test_one_wheel_serves_later_pythons_beside_condas_libraries(tmp_path):
    def environment(name, *packages):
        run(
            "micromamba",
            "create",
            "-qy",
            "-p",
            tmp_path / name,
            "-c",
            "conda-forge",
            "pip",
            *packages,
            cwd=tmp_path,
        )
        return tmp_path / name / "bin"

    wheel = repaired_wheel(environment("builder", "python=3.12") / "python", tmp_path)
    assert "-cp312-abi3-" in wheel.name
    programs = environment("user", "python=3.13", "numpy", "scipy", "pyomo", "gmpy2")
    run(programs / "python", "-m", "pip", "install", "--no-deps", wheel, cwd=tmp_path)
    assert_environment_works(programs, tmp_path)
    run(programs / "python", "-W", "error", "-c", BESIDE_CONDA, cwd=tmp_path)


@pytest.mark.smoke
def test_pkg_config_finds_the_c_library(tmp_path):
    run("cmake", "--install", BUILD, "--prefix", tmp_path / "first", cwd=tmp_path)
    [notes] = (tmp_path / "first").rename(tmp_path / "prefix").glob("lib*/**/infimum.pc")
    flags = run("pkg-config", "--cflags", "--libs", notes, cwd=tmp_path).split()
    library = notes.parent.parent / "libinfimum.so.1"
    strict = ("-std=c99", "-pedantic", "-Werror", f"-Wl,-rpath,{library.parent}")
    run("cc", ROOT / "examples" / "dispatch.c", *flags, *strict, cwd=tmp_path)
    assert run(tmp_path / "a.out", cwd=tmp_path).splitlines() == [
        "hydro 70 MW, gas 30 MW, price 60",
        "130 MW need more hydro",
        "130 MW need more gas",
    ]
    symbols = run("nm", "--dynamic", "--defined-only", "--just-symbols", library, cwd=tmp_path)
    assert all(symbol.lower().startswith("infimum_") for symbol in symbols.split())


def test_find_package_finds_a_moved_installation(tmp_path):
    run("cmake", "--install", BUILD, "--prefix", tmp_path / "first", cwd=tmp_path)
    prefix = (tmp_path / "first").rename(tmp_path / "prefix")
    assert_command_solves(prefix / "bin" / "infimum", tmp_path)
    (tmp_path / "client.cpp").write_text(CLIENT)
    (tmp_path / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.22)\nproject(client CXX)\n"
        "find_package(infimum 0.1 REQUIRED)\n"
        "add_executable(client client.cpp)\ntarget_link_libraries(client infimum::infimum)\n"
    )
    run("cmake", "-B", "build", "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={prefix}", cwd=tmp_path)
    run("cmake", "--build", "build", cwd=tmp_path)
    assert float(run(tmp_path / "build" / "client", GRID, cwd=tmp_path)) == pytest.approx(
        GRID_OPTIMUM
    )


def test_the_debian_package(tmp_path):
    run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", tmp_path, cwd=tmp_path)
    [package] = tmp_path.glob("infimum_*.deb")
    depends = run("dpkg-deb", "--field", package, "Depends", cwd=tmp_path)
    assert "libopenblas0-openmp" in depends and "libmpfr6" in depends and "-dev" not in depends
    run("dpkg-deb", "--extract", package, "root", cwd=tmp_path)
    assert_command_solves(tmp_path / "root/usr/bin/infimum", tmp_path)
