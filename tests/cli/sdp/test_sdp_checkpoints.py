import json
import os
import random
import signal
import struct
import subprocess
import time
import zlib

import pytest
from harness import COMMAND, MPIRUN, PATIENCE, infimum, on_ranks, refusal
from programs import QUICK, as_json, eigenvalue_blocks, is_near, saved, solve, verdict

SLOW = ("--precision=1024", "--stepLengthReduction=0.3", "--maxIterations=9999")


@pytest.fixture
def problem(tmp_path):
    return saved(tmp_path / "p.json", as_json(eigenvalue_blocks()))


def generations(problem):
    try:
        files = list(problem.with_name(problem.name + ".ck").glob("checkpoint_*"))
    except FileNotFoundError:  # A run makes and removes the folder, to see that it can.
        return []
    return sorted(files, key=lambda path: int(path.stem.split("_")[1]))


def uninterrupted(problem, *flags):
    return solve(problem, "-c", "", "-o", "", *flags)


def start_and_wait_for(is_ready, problem, *flags, stdout=subprocess.PIPE):
    command = [COMMAND, "sdp", problem, *QUICK, *SLOW, "--json", *flags]
    process = subprocess.Popen(command, stdout=stdout, stderr=subprocess.DEVNULL)
    deadline = time.monotonic() + PATIENCE
    while not is_ready() and process.poll() is None:
        assert time.monotonic() < deadline
        time.sleep(0.001)
    return process


def test_runs_killed_at_random_resume_to_the_same_bits(problem):
    wanted = uninterrupted(problem, *SLOW)
    draw = random.Random(1)
    for _ in range(12):
        before = generations(problem)
        process = start_and_wait_for(
            lambda before=before: generations(problem) != before, problem, "--checkpointInterval=0"
        )
        time.sleep(draw.uniform(0, 0.02))
        process.kill()
        process.communicate()
    report = solve(problem, *SLOW)
    assert report["objective"] == wanted["objective"]
    assert report["iterations"] < wanted["iterations"]
    assert sorted(generations(problem)[0].parent.iterdir()) == sorted(generations(problem))
    assert len(generations(problem)) == 2


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
def test_a_signal_saves_a_checkpoint(problem, tmp_path, number):
    log = tmp_path / "iterations.json"
    process = start_and_wait_for(
        lambda: log.exists() and log.stat().st_size > 9000,
        problem,
        "-o",
        tmp_path,
        "--noFinalCheckpoint",
    )
    process.send_signal(number)
    stopped = json.loads(process.communicate()[0])
    assert (process.returncode, stopped["status"]) == (1, "interrupted")
    assert verdict(tmp_path)["terminateReason"] == '"SIGTERM signal received"'
    resumed, wanted = solve(problem, *SLOW), uninterrupted(problem, *SLOW)
    assert resumed["objective"] == wanted["objective"]
    assert stopped["iterations"] + resumed["iterations"] == wanted["iterations"]


@pytest.mark.skipif(not MPIRUN, reason="needs MPI")
def test_a_run_resumes_on_other_ranks(problem):
    solve(problem, "--maxIterations=10", code=1)
    command = ["sdp", problem, *QUICK, "--maxIterations=10"]
    on_ranks(*[command] * 3, code=1)
    on_ranks(*[command] * 2, code=1)
    resumed, wanted = solve(problem), uninterrupted(problem)
    assert (resumed["objective"], resumed["iterations"] + 30) == (
        wanted["objective"],
        wanted["iterations"],
    )


def test_a_neighbour_starts_from_it_at_another_precision(problem, tmp_path):
    solve(problem, "--findDualFeasible")
    [before] = generations(problem)
    neighbour = saved(tmp_path / "next.json", as_json(eigenvalue_blocks(lowest=2.125)))
    report = solve(neighbour, "-i", before.parent, "--precision=640")
    assert is_near(report["objective"], "2.125") and report["resumed_from"] == str(before)
    assert generations(problem) == [before]


def test_repeated_sigterms_do_not_cut_the_checkpoint_short(problem, tmp_path):
    # The summary waits for room in the pipe, so that the signals find the process alive.
    reader, writer = os.pipe()
    os.set_blocking(writer, False)
    filling = os.write(writer, bytes(1 << 22))
    os.set_blocking(writer, True)
    log = tmp_path / "iterations.json"
    process = start_and_wait_for(
        lambda: log.exists() and log.stat().st_size > 9000, problem, "-o", tmp_path, stdout=writer
    )
    os.close(writer)
    for _ in range(30):
        process.terminate()
        time.sleep(0.01)
    with open(reader, "rb") as output:
        assert json.loads(output.read()[filling:])["status"] == "interrupted"
    assert process.wait() == 1 and len(generations(problem)) == 1


def neighbour(seed, change):
    """A program whose numbers differ from those of one with a sharp optimum by about `change`."""
    draw = random.Random(seed)
    rows = [
        [0, 0.236421276719658, 2.180298183468298],
        [-0.5240707458162, 0.0884584505919, -0.1300448334519, 0.0346400128654, 0.0104766920090],
        [-0.8689422815204, -0.9736640168903, 0.3374690820965, -0.0802153285573, -0.0221390865794],
    ]
    objective, *vector = [[v * (1 + change * draw.uniform(-1, 1)) for v in row] for row in rows]
    return as_json([[[[[1, 1, 1 / 2, 1 / 6, 1 / 24], *vector]]]], objective)


def test_a_hot_start_that_stalls_gives_way_to_a_cold_one(tmp_path):
    solve(saved(tmp_path / "first.json", neighbour(0, 0)))
    restarts = 0
    for seed, change in enumerate([1e-12, 1e-9, 1e-6, 1e-6, 1e-3, 1e-3]):
        problem = saved(tmp_path / "next.json", neighbour(seed, change))
        cold = uninterrupted(problem)
        hot = uninterrupted(problem, "-i", tmp_path / "first.json.ck")
        assert is_near(hot["objective"], cold["objective"])
        if "cold_restart_after" in hot:
            assert hot["iterations"] - cold["iterations"] == hot["cold_restart_after"] < 60
            restarts += 1
    assert 0 < restarts < 6


def test_a_run_that_diverges_keeps_its_own_checkpoint(tmp_path):
    unbounded = saved(tmp_path / "p.json", as_json([[[[[1, 0, 1], [1]]]]]))
    low = "--maxComplementarity=1e20"
    whole = solve(unbounded, low, "-c", "", code=1)
    solve(unbounded, "--maxIterations=3", code=1)
    resumed = solve(unbounded, low, code=1)
    assert resumed["terminate_reason"] == "maxComplementarity exceeded"
    assert resumed["iterations"] + 3 == whole["iterations"]
    bounded = saved(tmp_path / "next.json", as_json([[[[[4, 0, 1], [0, -1]]]]]))
    hot = solve(bounded, low, "-i", tmp_path / "p.json.ck")
    assert is_near(hot["objective"], "4") and hot["cold_restart_after"] == 0


def test_text_checkpoints_load(problem, tmp_path):
    solve(
        problem,
        "--maxIterations=20",
        "-c",
        "",
        "--writeSolution=x,y,X,Y",
        "-o",
        tmp_path / "text",
        code=1,
    )
    resumed, wanted = solve(problem, "-i", tmp_path / "text"), uninterrupted(problem)
    assert (resumed["objective"], resumed["iterations"] + 20) == (
        wanted["objective"],
        wanted["iterations"],
    )


@pytest.mark.parametrize("folder", ["p.json.ck", "p.json_out"])
def test_another_shape_is_refused(problem, tmp_path, folder):
    solve(problem, "--maxIterations=1", "--writeSolution=x,y,X,Y", code=1)
    blocks = eigenvalue_blocks()
    for other in (blocks[:1], blocks[::-1], blocks * 2):
        neighbour = saved(tmp_path / "other.json", as_json(other))
        assert "another shape" in refusal("sdp", neighbour, "-i", tmp_path / folder)
    assert "no checkpoint here" in refusal("sdp", problem, "-i", tmp_path)


def test_a_damaged_checkpoint_gives_way_to_the_one_before(problem):
    for _ in range(2):
        solve(problem, "--maxIterations=5", code=1)
    older, newer = generations(problem)
    whole = newer.read_bytes()
    places = [0, 24, 40, 48, 72, *random.Random(2).sample(range(len(whole)), 6)]
    flipped = [whole[:k] + bytes([whole[k] ^ 1]) + whole[k + 1 :] for k in places]
    for damaged in (b"", whole[:-1], *flipped):
        newer.write_bytes(damaged)
        process = infimum("sdp", problem, "--maxIterations=0", "--noFinalCheckpoint", code=1)
        assert f"warning: {newer}: this checkpoint is damaged" in process.stderr
        assert str(older) in process.stdout
    solve(problem, "--maxIterations=1", code=1)
    assert older.exists() and not newer.exists()
    for path in generations(problem):
        path.write_bytes(whole[:100])
    assert "There is none before it" in refusal("sdp", problem)


def sealed(frame):
    return frame + struct.pack("<q", zlib.crc32(frame))


def handmade_checkpoint(version):
    """As the manual describes version 1, at 64 bits, for one block of one row: y = -3, x = 1/2,
    X = 1 and Y = 4."""

    def entry(mantissa, exponent, sign=0):
        return struct.pack("<Qq", mantissa << 62, 2 * exponent + sign)

    frames = [
        b"infimum sdp checkpoint\r\n" + struct.pack("<q", version),
        struct.pack("<3q", 64, 1, 1),
        struct.pack("<2q", 1, 1),
        entry(3, 2, 1),
        entry(2, 0) + entry(2, 1) + entry(2, 3),
    ]
    return b"".join(map(sealed, frames))


def test_the_stored_format(tmp_path):
    problem = saved(tmp_path / "p.json", as_json(eigenvalue_blocks()[1:]))
    checkpoint = tmp_path / "checkpoint_7.infimum"
    checkpoint.write_bytes(handmade_checkpoint(1))
    report = solve(problem, "-c", tmp_path, "--maxIterations=0", "--precision=64", code=1)
    assert [report[key] for key in ("objective", "dual_objective", "dual_error")] == [
        "3.5",
        "-3",
        "6",
    ]
    assert (tmp_path / "checkpoint_8.infimum").read_bytes() == checkpoint.read_bytes()
    (tmp_path / "checkpoint_9.infimum").write_bytes(handmade_checkpoint(2))
    assert "version 2 needs a newer infimum" in refusal("sdp", problem, "-c", tmp_path)


def test_a_default_folder_that_cannot_be_made_is_done_without(problem):
    for suffix in (".ck", "_out"):
        problem.with_name(problem.name + suffix).write_text("in the way")
    process = infimum("sdp", problem, *QUICK)
    assert "no checkpoints are saved" in process.stderr and "no output is written" in process.stderr
