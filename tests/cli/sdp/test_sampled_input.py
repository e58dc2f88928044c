"""Programs as pmp2sdp has converted them: folders and archives, with JSON or binary blocks."""

import json
import shutil
import subprocess
import zipfile

import pytest
from harness import BUILD, refusal
from programs import as_json, converted, eigenvalue_blocks, is_near, solve

BOOST_BLOCK = BUILD / "tests" / "boost_block"
needs_boost = pytest.mark.skipif(not BOOST_BLOCK.exists(), reason="needs Boost.Serialization")


@pytest.fixture
def sdp(tmp_path):
    return converted(tmp_path / "sdp", as_json(eigenvalue_blocks()))


def objective_of(sdp, *flags):
    return solve(sdp, "-c", "", "-o", "", *flags)["objective"]


def make_binary(sdp, bits=448):
    for path in list(sdp.glob("block_data_*.json")):
        block = json.loads(path.read_text())
        even, odd = block["bilinear_bases_even"], block["bilinear_bases_odd"]
        words = []
        for rows in (block["B"], [[entry] for entry in block["c"]], even, odd):
            words += [len(rows), len((rows or even)[0]), *(entry for row in rows for entry in row)]
        command = [BOOST_BLOCK, str(bits), path.with_suffix(".bin")]
        subprocess.run(command, input=" ".join(map(str, words)), text=True, check=True)
        path.unlink()


def test_an_archive_in_any_order_and_a_zipped_folder(sdp, tmp_path):
    wanted = objective_of(sdp)
    (sdp / "block_timings").write_text("1\n2\n")
    with zipfile.ZipFile(tmp_path / "flat", "w") as archive:
        for path in sorted(sdp.iterdir(), reverse=True):
            archive.write(path, path.name)
    nested = shutil.make_archive(tmp_path / "nested", "zip", tmp_path, "sdp")
    assert objective_of(tmp_path / "flat") == objective_of(nested) == wanted
    assert objective_of(f"{sdp}/") == wanted
    assert is_near(objective_of(sdp, "--precision=384"), 2)


@needs_boost
@pytest.mark.parametrize("bits", [448, 400, 768])
def test_binary_blocks_from_boost_give_the_same_bits(sdp, bits):
    wanted = objective_of(sdp)
    make_binary(sdp, bits)
    assert objective_of(sdp) == wanted
    assert "fewer than the 1024" in refusal("sdp", sdp, "--precision=1024")


@needs_boost
def test_a_binary_block_must_have_its_exact_length_and_shape(sdp):
    make_binary(sdp)
    path = sdp / "block_data_0.bin"
    whole = path.read_bytes()
    other = (sdp / "block_data_1.bin").read_bytes()
    for damaged in (whole + b"\0", other, *(whole[:size] for size in (0, 45, 200, len(whole) - 1))):
        path.write_bytes(damaged)
        assert "block_data_0.bin" in refusal("sdp", sdp)


@pytest.mark.parametrize(
    ("name", "change", "cause"),
    [
        ("control.json", {"num_blocks": 3}, "block_info_2.json"),
        ("block_info_0.json", {"dim": 0}, "block_info_0.json"),
        ("block_info_0.json", {"num_points": 2}, "must have 2 entries"),
        ("block_info_0.json", {"dim": 100, "num_points": 100}, "iteration needs"),
        ("objectives.json", {"b": ["1", "2"]}, "entries"),
        ("block_data_1.json", {"c": ["nan"]}, "block_data_1.json"),
        ("block_data_1.json", {"b": []}, "unknown key"),
    ],
)
def test_files_that_disagree_are_refused(sdp, name, change, cause):
    (sdp / name).write_text(json.dumps(json.loads((sdp / name).read_text()) | change))
    assert cause in refusal("sdp", sdp)
