import socket
import struct
import threading

import numpy as np
import pytest
import scipy.optimize
from device_link import (
    ABORT,
    BAD_ARGUMENT,
    BAD_CHECKSUM,
    BAD_COMMAND,
    BAD_LENGTH,
    BAD_MAGIC,
    BAD_VERSION,
    BUSY,
    CUT_OFF,
    FINE,
    IDENTIFY,
    LOAD,
    PROGRESS,
    READ,
    START,
    connect,
    frame,
    reply,
)
from harness import (
    BUILD,
    GRID,
    GRID_OPTIMUM,
    INFEASIBLE,
    UNBOUNDED,
    infimum,
    refusal,
    summary,
)
from recovery_problems import planted, saved

pytestmark = pytest.mark.skipif(
    not (BUILD / "libinfimum_chip_float.so").exists(), reason="Verilator is not installed"
)


def dense_lp(folder, rows, cols):
    """Rows of all three senses; free, boxed and plain columns. Returns its file and optimum."""
    random = np.random.default_rng(rows)
    a = random.normal(size=(rows, cols)).round(3)
    senses = random.choice([-1, 0, 1], rows)
    b = (a @ random.random(cols) - senses * random.random(rows)).round(3)
    cost = a.T @ (senses * random.random(rows)) + random.random(cols) * (np.arange(cols) > 1)
    bounds = [(None, None)] * 2 + [(-1, 2)] * 3 + [(0, None)] * (cols - 5)

    def terms(row):
        return " ".join(f"{value:+.17g} x{j}" for j, value in enumerate(row))

    lines = [
        f"{terms(row)} {['=', '>=', '<='][s]} {v}" for row, s, v in zip(a, senses, b, strict=True)
    ]
    path = folder / "dense.lp"
    boxes = ["x0 free", "x1 free", *(f"-1 <= x{j} <= 2" for j in (2, 3, 4))]
    path.write_text(
        "\n".join(["Minimize", terms(cost), "Subject To", *lines, "Bounds", *boxes, "End"])
    )
    flipped = -senses[:, None] * a, -senses * b
    return path, scipy.optimize.linprog(cost, *flipped, a[senses == 0], b[senses == 0], bounds).fun


def assert_chip_did_the_work(report):
    device = report["device"]
    assert device["pivots"] + device["host_pivots"] == report["iterations"]
    assert device["host_pivots"] <= 0.05 * report["iterations"] + 2
    assert device["cycles"] > device["pivots"] > 0
    assert 0 < device["wait_seconds"] < report["seconds"]


@pytest.mark.parametrize(
    ("chip", "rows", "cols"), [("sim", 8, 12), ("sim", 100, 200), ("sim:fixed", 30, 50)]
)
def test_dense_models(tmp_path, chip, rows, cols):
    path, optimum = dense_lp(tmp_path, rows, cols)
    report = summary("solve", path, "--device", chip)
    assert report["objective"] == pytest.approx(optimum, rel=1e-8)
    assert not report["device"]["streamed"]
    assert 1 < report["device"]["link_bytes"] / report["device"]["loads"] / (4 * rows * cols) < 5
    assert_chip_did_the_work(report)


@pytest.mark.parametrize(("text", "status"), [(INFEASIBLE, "infeasible"), (UNBOUNDED, "unbounded")])
def test_the_chip_tells_the_statuses_apart(tmp_path, text, status):
    (tmp_path / "model.lp").write_text(text)
    report = summary("solve", tmp_path / "model.lp", "--device=sim", "--no-presolve")
    assert (report["status"], report["device"]["outcome"]) == (status, status)
    assert report["evidence"]["passed"]


def test_repairs_are_never_silent(tmp_path):
    path = tmp_path / "spread.lp"
    rows = [f"x{k} + y{k} <= 1e-{k}" for k in range(7)] + [
        f"x{k} + 2 y{k} <= 1e5" for k in range(7)
    ]
    costs = " + ".join(f"1e-{k} x{k}" for k in range(7))
    path.write_text(
        "\n".join(["Maximize", f"1e9 z + {costs}", "Subject To", "z <= 1", *rows, "End"])
    )
    process = infimum("solve", path, "--device=sim:fixed", "--no-presolve", "--no-scaling")
    assert "so the host took" in process.stderr


def test_limits_and_bad_requests(tmp_path):
    path, _ = dense_lp(tmp_path, 30, 50)
    report = summary("solve", path, "--device=sim", "--max-iterations=5", code=1)
    assert (report["status"], report["device"]["pivots"], report["iterations"]) == (
        "iteration_limit",
        5,
        5,
    )
    for spec in ("fpga", "sim:none", "tcp://127.0.0.1", "tcp://127.0.0.1:99999"):
        assert f"not '{spec}'" in refusal("solve", GRID, "--device", spec)
    files = saved(tmp_path, a=np.ones((2, 5000)), b=[1, 1])
    assert "too large for the device" in refusal("bp", *files, "--device=sim")
    assert "no sigma" in refusal("bp", *files, "--device=sim", "--sigma=1")


@pytest.mark.parametrize("chip", ["sim", "sim:fixed"])
def test_recovery_stops_by_itself(tmp_path, chip):
    a, b, x = planted(64, 256, 8)
    report = summary("bp", *saved(tmp_path, a=a, b=b), "--device", chip)
    device = report["device"]
    assert report["objective"] == pytest.approx(np.abs(x).sum(), rel=1e-8)
    assert (device["outcome"], device["host_pivots"]) == ("optimal", 0)
    assert device["error"] < 1e-4
    assert device["cycles"] <= 0.25 * a.size * device["pivots"]


def test_recovery_with_dependent_rows(tmp_path):
    a, b, x = planted(20, 40, 2)
    a, b = np.vstack([a, a[0]]), np.append(b, b[0])
    report = summary("bp", *saved(tmp_path, a=a, b=b), "--device=sim")
    assert report["objective"] == pytest.approx(np.abs(x).sum())
    b[-1] += 1
    assert summary("bp", *saved(tmp_path, a=a, b=b), "--device=sim")["status"] == "infeasible"


def test_tcp_gives_what_the_simulation_does(server):
    near, far = (summary("solve", GRID, "--device", name) for name in ("sim", server))
    assert far["objective"] == pytest.approx(GRID_OPTIMUM)
    own = {"name": server, "wait_seconds": far["device"]["wait_seconds"]}
    assert far["device"] == near["device"] | own
    assert "cannot listen" in refusal("device", "serve", "--port", server.rpartition(":")[2])


def test_bad_frames_get_an_error_and_the_server_goes_on(server):
    with connect(server) as link, link.makefile("rb") as stream:
        for request, status in [
            (b"hello there", BAD_MAGIC),
            (b"IF\x02" + frame(IDENTIFY)[3:], BAD_VERSION),
            (b"IF\x01\x02" + struct.pack("<I", 1 << 31) + bytes(5000), BAD_LENGTH),
            (frame(IDENTIFY)[:-1] + b"?", BAD_CHECKSUM),
            (frame(99), BAD_COMMAND),
            (frame(LOAD, 3, 2**26 - 1, 7, 7), BAD_ARGUMENT),
            (frame(LOAD, 1 | 4 << 8, 0, 7), BAD_ARGUMENT),
            (frame(LOAD, 2, 1, 7, 7, 7, 7), BAD_ARGUMENT),
            (frame(LOAD), BAD_ARGUMENT),
            (frame(READ, 1, 0, 513), BAD_ARGUMENT),
            (frame(START, 0), BAD_ARGUMENT),
        ]:
            link.sendall(request + frame(PROGRESS))
            assert [reply(stream), reply(stream)] == [(status, ()), (FINE, (0, 0, 0, 0))]
        link.sendall(frame(LOAD, 1, 5, 11, 12) + frame(LOAD, 1, 5, 99)[:-2])
        assert [reply(stream), reply(stream)] == [(FINE, ()), (CUT_OFF, ())]
        link.sendall(frame(READ, 1, 5, 2) + frame(IDENTIFY)[:5])
        link.shutdown(socket.SHUT_WR)
        assert [reply(stream), reply(stream)] == [(FINE, (11, 12)), (CUT_OFF, ())]
    assert summary("solve", GRID, "--device", server)["status"] == "optimal"


def test_a_running_chip_is_busy_until_aborted(server):
    # With a relaxation of 0, ADMM stays where it starts, which is not a solution.
    one = 0x3F800000
    settings = [1, 1, 0, 2**32 - 1, 0, 0, 0, 0, 0, one, 0, 0]
    requests = [frame(LOAD, 7, 0, *[one] * 16), frame(LOAD, 7, 4096, *[0] * 16)]
    with connect(server) as link, link.makefile("rb") as stream:
        for request in (*requests, frame(LOAD, 0, 0, *settings), frame(START, 3)):
            link.sendall(request)
            assert reply(stream) == (FINE, ())
        link.sendall(frame(LOAD, 0, 0, 1) + frame(PROGRESS) + frame(ABORT))
        assert [reply(stream)[0], reply(stream)[1][0], reply(stream)[0]] == [BUSY, 1, FINE]
        state = 1
        while state == 1:
            link.sendall(frame(PROGRESS))
            state = reply(stream)[1][0]
        assert state == 6


@pytest.mark.parametrize(
    ("answer", "message"),
    [(b"", "closed the connection"), (b"HTTP/1.1 400", "does not speak"), (None, "has stalled")],
)
def test_a_client_says_what_became_of_its_server(answer, message):
    with socket.create_server(("127.0.0.1", 0)) as listener:

        def serve():
            with listener.accept()[0] as link:
                link.recv(100)
                link.recv(1) if answer is None else link.sendall(answer)

        threading.Thread(target=serve, daemon=True).start()
        name = f"tcp://127.0.0.1:{listener.getsockname()[1]}"
        assert message in refusal("solve", GRID, "--device", name)
    assert "cannot connect" in refusal("solve", GRID, "--device", name)
