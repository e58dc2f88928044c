"""Compressed files, made and read back by other programs than ours, and `-` for a file."""

import bz2
import gzip
import io
import json
import lzma
import subprocess
import zipfile

import numpy as np
import pytest
from harness import (
    COMMAND,
    GRID,
    GRID_OPTIMUM,
    MPIRUN,
    PATIENCE,
    infimum,
    on_ranks,
    refusal,
    summary,
)
from networks import Net
from programs import QUICK, as_json, as_mathematica, as_xml, eigenvalue_blocks, is_near


def zstd(data, *flags):
    return subprocess.run(["zstd", *flags], input=data, capture_output=True, check=True).stdout


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def unzipped(data):
    archive = zipfile.ZipFile(io.BytesIO(data))
    (member,) = archive.infolist()
    assert (member.filename, member.compress_type) == ("out.lp", zipfile.ZIP_DEFLATED)
    return archive.read(member)


PACK = {
    "gz": gzip.compress,
    "bz2": bz2.compress,
    "xz": lzma.compress,
    "zst": lambda data: zstd(data, "--long=28"),
    "zip": lambda data: zipped({"folder/": b"", "folder/f": data, "__MACOSX/folder/._f": b"?"}),
}
UNPACK = {
    "gz": gzip.decompress,
    "bz2": bz2.decompress,
    "xz": lzma.decompress,
    "zst": lambda data: zstd(data, "-d"),
    "zip": unzipped,
}


def piped(data, *arguments, **options):
    process = subprocess.run(
        [COMMAND, *arguments], input=data, capture_output=True, timeout=PATIENCE, **options
    )
    assert process.returncode == 0, process.stderr
    return process


def npy(array):
    buffer = io.BytesIO()
    np.save(buffer, array)
    return buffer.getvalue()


@pytest.mark.parametrize("kind", PACK)
def test_models_bases_and_solutions(tmp_path, kind):
    model, basis, solution = (tmp_path / name for name in ("model", "basis", "solution"))
    model.write_bytes(PACK[kind](GRID.read_bytes()))
    report = summary("solve", model, "--output", solution, "--write-basis", basis)
    assert report["objective"] == pytest.approx(GRID_OPTIMUM)
    for path in (basis, solution):
        path.write_bytes(PACK[kind](path.read_bytes()))
    piped(model.read_bytes(), "verify", "-", solution)
    assert summary("solve", model, "--read-basis", basis)["iterations"] == 0

    infimum("convert", GRID, tmp_path / f"out.lp.{kind}")
    plain = infimum("convert", GRID, "-", "--lp").stdout.encode()
    assert UNPACK[kind]((tmp_path / f"out.lp.{kind}").read_bytes()) == plain


@pytest.mark.parametrize("kind", PACK)
def test_arrays_and_big_matrices(tmp_path, kind):
    (tmp_path / "b").write_bytes(PACK[kind](b"2\n-12\n"))
    found = piped(PACK[kind](npy(np.diag([2.0, 4.0]))), "bp", "-", tmp_path / "b", "-o", "-")
    assert np.loadtxt(io.BytesIO(found.stdout)) == pytest.approx([1, -3])
    found = piped(PACK[kind](b"2 1\n3\n4\n"), "gram", "-", "--precision=64", "-o", "-")
    assert [float(word) for word in found.stdout.split()] == [1, 1, 25]


@pytest.mark.parametrize(
    ("kind", "extension", "write"),
    [("bz2", "json", as_json), ("zip", "xml", as_xml), ("zst", "m", as_mathematica)],
)
def test_polynomial_programs(tmp_path, kind, extension, write):
    data = PACK[kind](write(eigenvalue_blocks()).encode())
    report = json.loads(piped(data, "sdp", "-", "--json", *QUICK, cwd=tmp_path).stdout)
    assert is_near(report["objective"], 2) and not list(tmp_path.iterdir())
    (tmp_path / f"p.{extension}.{kind}").write_bytes(data)
    assert is_near(summary("sdp", tmp_path / f"p.{extension}.{kind}", *QUICK)["objective"], 2)


def test_networks_and_implicit_models(tmp_path):
    net = Net(3).dense(3, 4, 2)
    inputs = tmp_path / "inputs.npz"
    np.savez_compressed(inputs, net.samples(20))
    network = lzma.compress(net.save(tmp_path).read_bytes())
    model = piped(network, "sim", "fit", "-", inputs, "--sparsity=0", "-o", "-").stdout
    assert "format_version" in np.load(io.BytesIO(model))
    outputs = piped(model, "sim", "predict", "-", inputs, "-o", "-").stdout
    assert len(outputs.splitlines()) == 20
    for kind in ("xz", "zip"):
        packed = tmp_path / f"model.npz.{kind}"
        piped(network, "sim", "fit", "-", inputs, "--sparsity=0", "-o", packed)
        assert infimum("sim", "predict", packed, inputs, "-o", "-").stdout.encode() == outputs


def test_a_zip_must_hold_one_file(tmp_path):
    path = tmp_path / "models.zip"
    path.write_bytes(zipped({"a.lp": GRID.read_bytes(), "b.lp": GRID.read_bytes()}))
    assert "2 files, such as 'a.lp' and 'b.lp'" in refusal("solve", path)
    assert "pmp2sdp" in refusal("sdp", path)
    path.write_bytes(zipped({}))
    assert "holds no file" in refusal("solve", path)


def test_the_summary_makes_way_for_a_file(tmp_path):
    process = piped(GRID.read_bytes(), "solve", "-", "-o", "-", "--json", "--quiet", cwd=tmp_path)
    assert json.loads(process.stdout)["objective"] == pytest.approx(GRID_OPTIMUM)
    assert json.loads(process.stderr)["status"] == "optimal"
    piped(process.stdout, "verify", GRID, "-")
    basis = piped(GRID.read_bytes(), "solve", "-", "--write-basis", "-", cwd=tmp_path).stdout
    assert basis.startswith(b"NAME") and basis.endswith(b"ENDATA\n")
    assert infimum("solve", GRID, "--report", "-").stdout.rstrip().endswith("</html>")
    assert not list(tmp_path.iterdir())
    infimum("convert", GRID, "./-", cwd=tmp_path)
    infimum("solve", "./-", cwd=tmp_path, stdin=subprocess.DEVNULL)


def test_a_stream_carries_one_file():
    assert "MODEL and SOLUTION are both '-', but standard input" in refusal("verify", "-", "-")
    assert "standard input" in refusal("lasso", "a.npy", "-", "--weights", "-")
    assert "standard output" in refusal("solve", GRID, "-o", "-", "--write-basis", "-")


def test_redirection_does_not_get_a_model_overwritten(tmp_path):
    model = tmp_path / "model.lp"
    model.write_bytes(GRID.read_bytes())
    with model.open("r") as stream:
        assert "refusing to overwrite" in refusal("solve", "-", "-o", model, stdin=stream)
    with model.open("a") as stream:
        assert "refusing to overwrite" in refusal("convert", model, "-", stdout=stream)
    assert model.read_bytes() == GRID.read_bytes()


def test_redirected_input_is_read_from_where_it_stands(tmp_path):
    (tmp_path / "b").write_text("6\n")
    (tmp_path / "a").write_bytes(b"skip" + npy(np.array([[2.0]])))
    with (tmp_path / "a").open("rb", buffering=0) as stream:
        stream.seek(4)
        found = infimum("bp", "-", tmp_path / "b", "-o", "-", stdin=stream).stdout
    assert float(found) == pytest.approx(3)


@pytest.mark.skipif(not MPIRUN, reason="needs MPI")
def test_ranks_cannot_share_standard_input():
    request = ["gram", "-", "--precision=64"]
    assert "only one rank" in on_ranks(request, request, code=2).stderr
