"""sdpb and pmp2sdp, as a front end drives them."""

import json
import re
import signal
import subprocess
import sys
import time
import zipfile

import pytest
from harness import MPIRUN, PATIENCE, ROOT, launch
from programs import (
    DROP_INS,
    QUICK,
    as_json,
    converted,
    drop_in,
    eigenvalue_blocks,
    is_near,
    random_program,
    saved,
    solve,
    verdict,
)

PROGRAM = as_json(eigenvalue_blocks())


@pytest.fixture
def sdp(tmp_path):
    return converted(tmp_path / "sdp", PROGRAM)


def sdpb(sdp, *flags, code=0):
    return drop_in("sdpb", "-s", sdp, *QUICK, *flags, code=code)


def output_of(sdp):
    return sdp.with_name(sdp.name + "_out")


@pytest.mark.parametrize("name", ["sdpb", "pmp2sdp", "spectrum", "approx_objective"])
def test_version_help_and_usage(name):
    first, second = drop_in(name, "--version").stdout.splitlines()
    assert first == "SDPB 3.1.0" and "infimum" in second
    assert "--precision" in drop_in(name, "--help").stdout
    assert "required" in drop_in(name, code=1).stderr
    assert "--nonsense" in drop_in(name, "--nonsense", code=1).stderr


def test_a_converted_program_gives_the_bits_of_its_source(sdp):
    printed = sdpb(sdp).stdout
    direct = solve(sdp.with_suffix(".json"))
    assert verdict(output_of(sdp))["dualObjective"] == direct["dual_objective"]
    assert is_near(direct["objective"], 2) and sdp.with_suffix(".ck").is_dir()
    _, closing = printed.split("-----found primal-dual optimal solution-----")
    names = ["primalObjective", "dualObjective", "dualityGap", "primalError", "dualError"]
    assert re.findall(r"^(\w+) *= ", closing, re.MULTILINE) == names
    assert len(re.findall(r"^\d+ +\d+ ", printed, re.MULTILINE)) == direct["iterations"]
    assert not sdpb(sdp, "--verbosity=NONE").stdout


def test_limits_exit_with_0_and_errors_with_1_and_an_empty_verdict(sdp):
    sdpb(sdp, "--maxIterations", "2", "--procsPerNode=4", "--maxSharedMemory=0G")
    assert verdict(output_of(sdp))["terminateReason"] == '"maxIterations exceeded"'
    (sdp / "block_data_1.json").unlink()
    assert "block_data_1.json" in sdpb(sdp, code=1).stderr
    assert not (output_of(sdp) / "out.txt").read_text()


def test_a_failed_factorisation_is_an_error(tmp_path):
    twins = as_json([[[[[1, 1], [-1, 0], [-1, 0]]]]], objective=(0, 1, 1))
    sdp = converted(tmp_path / "sdp", twins)
    assert "not positive definite" in sdpb(sdp, code=1).stderr
    assert not (output_of(sdp) / "out.txt").read_text()


def test_sigterm_saves_everything_and_exits_with_15(sdp):
    slow = ["--stepLengthReduction=0.01", "--maxIterations=999999", "--noFinalCheckpoint"]
    command = [DROP_INS / "sdpb", "-s", sdp, *slow]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        next(line for line in process.stdout if line.startswith("3 "))
        process.send_signal(signal.SIGTERM)
        time.sleep(0.001)
        process.send_signal(signal.SIGTERM)
        assert "-----SIGTERM signal received-----" in process.communicate(timeout=PATIENCE)[0]
    assert process.returncode == 15 and list(sdp.with_suffix(".ck").iterdir())
    assert len(json.loads((output_of(sdp) / "iterations.json").read_text())) >= 3
    assert (output_of(sdp) / "c_minus_By" / "c_minus_By.json").exists()


def test_a_timed_checkpoint_writes_the_slacks(sdp):
    sdpb(sdp, "--checkpointInterval=0", "--maxIterations=3", "--writeSolution=x, y X")
    names = {path.name for path in (output_of(sdp) / "c_minus_By").iterdir()}
    assert names == {"c_minus_By.json", "c_minus_By.2.json", "c_minus_By.3.json"}


def test_pmp2sdp_takes_bare_arguments_and_replaces_only_a_program(sdp, tmp_path):
    source = sdp.with_suffix(".json")
    assert "warning" in drop_in("pmp2sdp", "448", source, sdp).stderr
    assert "warning" in drop_in("pmp2sdp", "448", source, sdp, "--zip", "-f", "json").stderr
    assert {info.compress_type for info in zipfile.ZipFile(sdp).infolist()} == {zipfile.ZIP_STORED}
    assert is_near(solve(sdp)["objective"], 2)
    (tmp_path / "papers").mkdir()
    thesis = saved(tmp_path / "papers" / "thesis.tex", "text")
    for place in (thesis, thesis.parent, source):
        drop_in("pmp2sdp", "448", source, place, "--zip", code=1)
    drop_in("pmp2sdp", "448", source, thesis.parent)
    assert thesis.read_text() == "text" and source.read_text() == PROGRAM
    drop_in("pmp2sdp", "448", thesis, sdp, code=1)
    with zipfile.ZipFile(sdp, "a") as archive:
        archive.write(thesis, thesis.name)
    drop_in("pmp2sdp", "448", source, sdp, "--zip", code=1)
    (tmp_path / "inputs").mkdir()
    own = saved(tmp_path / "inputs" / "objectives.json", PROGRAM)
    drop_in("pmp2sdp", "448", own, own.parent, code=1)
    assert own.read_text() == PROGRAM and thesis.name in zipfile.ZipFile(sdp).namelist()


@pytest.mark.skipif(not MPIRUN, reason="needs MPI")
@pytest.mark.parametrize("files", [2, 5])
def test_ranks_convert_a_list_as_one_process_does(tmp_path, files):
    blocks, objective = random_program(3, [(1, 2), (2, 1), (1, 0), (1, 4), (1, 3)] * 2)
    for k in range(files):
        saved(tmp_path / f"{k}.json", as_json(blocks[k::files], objective))
    listing = saved(tmp_path / "all.nsv", "\0".join(f"{k}.json" for k in range(files)))
    drop_in("pmp2sdp", "448", listing, tmp_path / "alone")
    launch("-n", "3", DROP_INS / "pmp2sdp", "448", listing, tmp_path / "shared", "--zip")
    with zipfile.ZipFile(tmp_path / "shared") as archive:
        for path in (tmp_path / "alone").iterdir():
            assert path.name == "control.json" or archive.read(path.name) == path.read_bytes()


def test_the_bisection_example_finds_the_moonshine_gap(tmp_path):
    script = ROOT / "examples" / "bootstrap" / "bisect_gap.py"
    command = [sys.executable, script, "--programs", DROP_INS, "--steps=4", "--functionals=6"]
    found = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE, check=True)
    allowed, excluded = map(float, re.findall(r"[\d.]+\d", found.stdout.splitlines()[-1]))
    # The Monster theory has the gap 4, which no bound can exclude.
    assert 3.5 <= allowed < excluded <= 4.5 and excluded > 4


def test_a_foreign_control_file_is_not_taken_for_a_program(tmp_path):
    source = saved(tmp_path / "p.json", as_json(eigenvalue_blocks()))
    folder, archive = tmp_path / "mine", tmp_path / "mine.zip"
    folder.mkdir()
    control = saved(folder / "control.json", '{"mine": 1}')
    with zipfile.ZipFile(archive, "w") as packed:
        packed.write(control, control.name)
    for output, file in ((folder, control), (archive, archive)):
        before = file.read_bytes()
        assert "something other" in drop_in("pmp2sdp", "448", source, output, code=1).stderr
        assert file.read_bytes() == before
