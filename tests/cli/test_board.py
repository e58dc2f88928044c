"""The simulated board, from its UDP port."""

import json
import random
import signal
import socket
import time

import numpy as np
import pytest
import scipy.optimize
from device_link import (
    ANSWER,
    AWAIT,
    BAD_MAGIC,
    CLOSE,
    CUT_OFF,
    FINE,
    HELLO,
    IDENTIFY,
    LOAD,
    OPEN,
    READ,
    REFUSAL,
    REQUEST,
    START,
    STATUS,
    board_reply,
    datagram,
    frame,
)
from device_problems import assert_chip_did_the_work, dense_lp
from harness import BUILD, COMMAND, GRID, GRID_OPTIMUM, PATIENCE, infimum, refusal, summary
from recovery_problems import planted, saved

from bench.harness.board import served_board

pytestmark = pytest.mark.skipif(
    not (BUILD / "libinfimum_board_ecpix5.so").exists(), reason="Verilator is not installed"
)
RHS, VECTORS = 3, 7


@pytest.fixture(scope="module")
def board():
    with served_board(command=COMMAND) as name:
        yield name


@pytest.fixture(scope="module")
def lossy():
    with served_board("--loss=0.05", command=COMMAND) as name:
        yield name


class Host:
    """Has a session of its own."""

    def __init__(self, link, session):
        self.link, self.session = link, session
        link.send(datagram(HELLO, session))
        self.opening = datagram(OPEN, session, board_reply(link)[3][0])
        link.send(self.opening)
        assert board_reply(link)[3][:3] == (session, 0, 3)

    def send(self, number, *frames):
        self.link.send(datagram(REQUEST, self.session, number, b"".join(frames)))

    def answer(self, number):
        *header, frames = board_reply(self.link)
        assert header == [ANSWER, self.session, number]
        return frames

    def ask(self, number, *frames):
        self.send(number, *frames)
        return self.answer(number)


@pytest.fixture
def host():
    with served_board(command=COMMAND) as name, socket.socket(type=socket.SOCK_DGRAM) as link:
        link.connect(("127.0.0.1", int(name.rpartition(":")[2])))
        link.settimeout(PATIENCE)
        own = Host(link, 5)
        own.name = name
        yield own


def test_the_self_test_passes(board):
    report = summary("device", "test", "--device", board)
    assert all(report[part]["passed"] for part in ("link", "chip", "training", "memory"))


def test_a_bad_network_changes_nothing(tmp_path, board, lossy):
    path, optimum = dense_lp(tmp_path, 30, 50)
    clean, rough = (summary("solve", path, "--device", name) for name in (board, lossy))
    assert clean["objective"] == rough["objective"] == pytest.approx(optimum, rel=1e-8)
    assert_chip_did_the_work(rough)
    for field in ("pivots", "cycles", "loads"):
        assert clean["device"][field] == rough["device"][field]
    assert clean["device"]["busy_cycles"] > clean["device"]["cycles"]


def test_a_model_streams_from_the_memory(tmp_path, lossy):
    random = np.random.default_rng(1)
    a, cost = random.random((130, 260)).round(2), np.where(np.arange(260) % 40 == 0, -1, 1)
    rows = [" + ".join(f"{v} x{j}" for j, v in enumerate(row)) + " <= 1" for row in a]
    objective = " ".join(f"{c:+} x{j}" for j, c in enumerate(cost))
    (tmp_path / "wide.lp").write_text("\n".join(["Minimize", objective, "st", *rows, "End"]))
    report = summary("solve", tmp_path / "wide.lp", "--no-presolve", "--device", lossy)
    assert report["objective"] == pytest.approx(scipy.optimize.linprog(cost, a, np.ones(130)).fun)
    assert report["device"]["streamed"] and report["device"]["repeats"] > 0
    assert_chip_did_the_work(report)


def test_two_boards_share_a_recovery(tmp_path, board, lossy):
    a, b, x = planted(20, 60, 3)
    files = saved(tmp_path, a=a, b=b)
    one, two = (summary("bp", *files, "--device", names) for names in (lossy, f"{board},{lossy}"))
    assert one["objective"] == two["objective"] == pytest.approx(np.abs(x).sum(), rel=1e-8)
    assert one["device"]["pivots"] == two["device"]["pivots"] == two["iterations"]
    assert "twice" in refusal(
        "bp", *files, "--device", f"{board},{board.replace('127.0.0.1', 'localhost')}"
    )


def unused_port():
    with socket.socket(type=socket.SOCK_DGRAM) as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def test_a_batch_loads_while_it_pivots_and_outlives_a_dead_board(tmp_path, board):
    models = [dense_lp(tmp_path, rows, 40) for rows in range(20, 26)]
    dead = f"udp://127.0.0.1:{unused_port()}"
    process = infimum("batch", *(p for p, _ in models), "--json", f"--device={dead},{board}")
    report = json.loads(process.stdout)
    assert [m["objective"] for m in report["models"]] == pytest.approx([o for _, o in models])
    assert f"cannot reach the device {dead}" in process.stderr
    [chip] = report["devices"]
    assert chip["overlapped_loads"] > 0 and chip["host_pivots"] <= 0.05 * chip["pivots"]


def test_a_request_runs_once_and_in_its_turn(host):
    write, read = (lambda value: frame(LOAD, RHS, 0, value)), frame(READ, RHS, 0, 1)
    for number, frames in [(2, [write(22)]), (1, [read]), (2, [write(22)]), (8, [write(88)])]:
        host.send(number, *frames)
    host.send(0, write(11))
    assert [host.answer(k) for k in range(3)] == [[(FINE, ())], [(FINE, (11,))], [(FINE, ())]]
    # Late copies get their old answers, and a late opening does not begin the numbers anew.
    assert host.ask(0, write(11)) == [(FINE, ())]
    assert host.ask(1, read) == [(FINE, (11,))]
    host.link.send(host.opening)
    assert board_reply(host.link)[:3] == (STATUS, 5, 0)
    assert host.ask(0, write(11)) == [(FINE, ())]
    # Request 8 was beyond the window when it came.
    assert [host.ask(k, read) for k in range(3, 10)] == [[(FINE, (22,))]] * 7


def test_damaged_datagrams_are_ignored_and_bad_frames_answered(host):
    rng = random.Random(1)
    assert host.ask(0, frame(LOAD, RHS, 0, 7)) == [(FINE, ())]
    sound = datagram(REQUEST, 5, 1, frame(LOAD, RHS, 0, 8))
    for round in range(40):
        flipped = bytearray(sound)
        flipped[rng.randrange(len(sound))] ^= 1 << rng.randrange(8)
        for data in (flipped, sound[:round], rng.randbytes(rng.randrange(1500)), sound + b"\0"):
            host.link.send(data)
        host.link.send(datagram(HELLO, 9, round))
        assert board_reply(host.link)[:3] == (STATUS, 9, round)
    assert host.ask(1, frame(READ, RHS, 0, 1)) == [(FINE, (7,))]
    assert host.ask(2, frame(LOAD, RHS, 0, 8)[:-4]) == [(CUT_OFF, ())]
    assert host.ask(3, b"junk") == [(BAD_MAGIC, ())]
    assert host.ask(4) == []
    host.send(5, frame(READ, RHS, 0, 512))
    assert len(host.link.recv(2000)) == 1472
    assert host.ask(6, frame(READ, RHS, 0, 1)) == [(FINE, (7,))]
    host.link.send(datagram(CLOSE, 5))
    assert board_reply(host.link)[3][:3] == (5, 7, 2)
    host.send(7, frame(IDENTIFY))
    assert board_reply(host.link)[:3] == (REFUSAL, 5, 7)


def test_a_board_is_taken_from_a_host_that_has_died(host):
    # With a relaxation of 0, ADMM never ends.
    one = 1 << 20
    settings = frame(LOAD, 0, 0, 1, 1, 0, 2**32 - 1, 0, 0, 0, 0, 0, one, 0, 0)
    vectors = frame(LOAD, VECTORS, 0, *[one] * 4), frame(LOAD, VECTORS, 2048, *[0] * 4)
    frames = host.ask(0, *vectors, settings, frame(START, 3), frame(AWAIT, 2000))
    assert frames[-1][1][0] == 1 and frames[-1][1][2] > 2000
    assert summary("solve", GRID, "--device", host.name)["objective"] == pytest.approx(GRID_OPTIMUM)
    host.send(1, frame(IDENTIFY))
    assert board_reply(host.link)[0] == REFUSAL


def test_a_client_says_what_keeps_it_from_a_board(host, start):
    with socket.socket(type=socket.SOCK_DGRAM) as silent:
        silent.bind(("127.0.0.1", 0))
        name = f"udp://127.0.0.1:{silent.getsockname()[1]}"
        stopped = start("solve", GRID, "--device", name)
        silent.recv(100)
        stopped.send_signal(signal.SIGINT)
        assert "interrupted" in stopped.communicate()[0]
        unanswered, second = (start("solve", GRID, "--device", n) for n in (name, host.name))
        # The wait for a silent board is longer than this limit, and no part of it.
        batch = start("batch", GRID, GRID, "--time-limit=8", f"--device={name},sim:fixed")
        for number in range(10 * PATIENCE):
            if second.poll() is not None:
                break
            assert host.ask(number, frame(IDENTIFY))[0][0] == FINE
            time.sleep(0.1)
        assert "in use by another program" in second.communicate()[1]
        assert "does not answer" in unanswered.communicate()[1]
        assert "moved to another device" in batch.communicate()[1]
        assert (second.returncode, unanswered.returncode, batch.returncode) == (2, 2, 0)
    assert "cannot reach" in refusal("solve", GRID, "--device", name)


def test_bad_requests_to_serve():
    assert "the boards are ecpix5" in refusal("device", "serve", "--board=../x", "--port=0")
    assert "needs a board" in refusal("device", "serve", "--loss=0.1", "--port=0")
    assert "either" in refusal("device", "serve", "--board=ecpix5", "--device=sim:fixed")
