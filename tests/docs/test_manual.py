"""Runs the manual's examples, in a folder with the files that they name."""

import gzip
import os
import re
import shlex
import shutil
import subprocess
import sys

import numpy as np
import pytest
import scipy.io
from harness import BUILD, COMMAND, GRID, PATIENCE, ROOT, has_two_devices, infimum
from networks import Net
from programs import as_json, eigenvalue_blocks
from sklearn.datasets import dump_svmlight_file

PAGES = [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").rglob("*.md"))]
# A synopsis has words in capitals. The others wait for a client, or need a server or two devices.
NOT_RUN = re.compile(r" [A-Z]+\b(?!\.\w)|device serve|tcp://|udp://|opencl:")


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


def commands(page):
    lines = re.findall(r"^    infimum( .*)", page.read_text(), re.MULTILINE)
    return [shlex.split(line, comments=True) for line in lines if not NOT_RUN.search(line)]


def pages_with(find):
    pages = [page for page in PAGES if find(page)]
    return pytest.mark.parametrize("page", pages, ids=[page.name for page in pages])


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("manual")
    shutil.copytree(ROOT / "examples", folder / "examples")
    shutil.copy(GRID, folder / "commitment.lp")
    infimum("convert", GRID, folder / "model.mps")
    infimum(
        "solve",
        shutil.copy(folder / "model.mps", folder / "tuesday.mps"),
        "--write-basis",
        folder / "monday.bas",
    )
    for name in ("model", "year", "commitment"):
        (folder / f"{name}.mps.gz").write_bytes(gzip.compress((folder / "model.mps").read_bytes()))
    a = np.random.default_rng(1).normal(size=(20, 40))
    scipy.io.mmwrite(folder / "A.mtx", a)
    for names, array in (("A X", a), ("b y noisy", a[:, 0] - a[:, 9])):
        for name in names.split():
            np.save(folder / name, array)
            np.savetxt(folder / f"{name}.csv", array, delimiter=",")
    image = np.add.outer(np.arange(8.0), np.arange(8))
    np.save(folder / "mask", np.resize(a, (8, 8)) > 0)
    np.save(folder / "pixels", image)
    np.save(folder / "scan", np.fft.fft2(image, norm="ortho"))
    np.save(folder / "channels", a[:, :2] @ [[1, 2], [3, -1]])
    scipy.io.savemat(folder / "data.mat", {"X": a, "y": a[:, 0]})
    dump_svmlight_file(a, a[:, 0], str(folder / "data.svm"))
    net = Net(8).dense(8, 12, 3)
    shutil.move(net.save(tmp_path_factory.mktemp("net")), folder / "net.onnx")
    for name in ("samples", "new", "states", "targets"):
        np.save(folder / name, net.samples(300))
    infimum(
        "sim", "fit", "net.onnx", "samples.npy", "--sparsity=0", "--output=model.npz", cwd=folder
    )
    (folder / "P.txt").write_text("2 2\n1 2\n3 4\n")
    (folder / "pmp.json").write_text(as_json(eigenvalue_blocks()))
    return folder


def run(command, folder):
    environment = os.environ | {"PYTHONPATH": str(BUILD / "python")}
    process = subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, text=True, timeout=PATIENCE
    )
    assert process.returncode == 0, f"{command}: {process.stdout}{process.stderr}"


@pages_with(commands)
def test_commands(page, folder, monkeypatch):
    has_opencl = has_two_devices(monkeypatch)
    for arguments in commands(page):
        if has_opencl or "opencl" not in arguments:
            run([COMMAND, *arguments], folder)


@pages_with(lambda page: blocks(page, "python"))
def test_python(page, folder):
    run([sys.executable, "-c", "\n".join(blocks(page, "python"))], folder)


def test_cpp(folder):
    """The build joins the blocks of each page into one function of this program."""
    run([BUILD / "tests" / "manual_examples"], folder)


def test_links_lead_somewhere():
    for page in PAGES:
        for name, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", page.read_text()):
            target = page.parent / name if name else page
            assert target.exists(), f"{page.name}: {name}"
            if anchor:
                titles = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
                assert anchor in [
                    re.sub(r"[^\w -]", "", t.lower()).replace(" ", "-") for t in titles
                ], page.name
