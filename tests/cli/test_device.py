import json
import socket
import struct
import threading

import numpy as np
import pytest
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
from device_problems import assert_chip_did_the_work, dense_lp
from harness import (
    BUILD,
    GRID,
    GRID_OPTIMUM,
    INFEASIBLE,
    INTEGER,
    UNBOUNDED,
    infimum,
    refusal,
    summary,
)
from recovery_problems import planted, saved

pytestmark = pytest.mark.skipif(
    not (BUILD / "libinfimum_chip_float.so").exists(), reason="Verilator is not installed"
)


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
    for spec in (
        "fpga",
        "sim:none",
        "tcp://127.0.0.1",
        "tcp://127.0.0.1:99999",
        "udp://",
        "udp://a:",
        "sim,",
        "sim,cpu",
    ):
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


@pytest.mark.parametrize("chips", ["sim,sim", "sim:fixed, sim:fixed, sim:fixed"])
def test_chips_share_a_recovery(tmp_path, chips):
    a, b, x = planted(30, 100, 4)
    files = saved(tmp_path, a=a, b=b)
    one, several = (summary("bp", *files, "--device", d) for d in (chips.split(",")[0], chips))
    assert several["objective"] == pytest.approx(np.abs(x).sum(), rel=1e-8)
    assert (several["device"]["outcome"], several["device"]["host_pivots"]) == ("optimal", 0)
    assert several["device"]["cycles"] < 0.9 * one["device"]["cycles"]
    assert "must compute alike" in refusal("bp", *files, "--device=sim,sim:fixed")


def test_a_matrix_too_large_for_one_chip_fits_on_two(tmp_path):
    a, b, x = planted(40, 400, 2)
    files = saved(tmp_path, a=a, b=b)
    assert "room for 256 columns" in refusal("bp", *files, "--device=sim:narrow")
    report = summary("bp", *files, "--device=sim:narrow,sim:narrow")
    assert report["objective"] == pytest.approx(np.abs(x).sum(), rel=1e-8)
    assert report["device"]["error"] < 1e-2


@pytest.mark.parametrize("device", ["cpu", "sim:fixed", "sim,sim:fixed"])
def test_a_batch(tmp_path, device):
    models = [dense_lp(tmp_path, rows, 20) for rows in range(6, 14)]
    paths = [path for path, _ in models]
    report = summary("batch", *paths, "--device", device, "--output-folder", tmp_path / "out")
    assert report["status"] == "answered"
    assert [m["objective"] for m in report["models"]] == pytest.approx([o for _, o in models])
    assert {chip["name"] for chip in report["devices"]} == set(device.split(",")) - {"cpu"}
    assert all(chip["host_pivots"] <= 0.05 * chip["pivots"] for chip in report["devices"])
    infimum("verify", paths[-1], tmp_path / "out" / f"{paths[-1].name}.json")


def test_one_bad_model_does_not_cost_a_batch_the_others(tmp_path, model):
    paths = [model(INTEGER, "integer.lp"), GRID, model(INFEASIBLE, "none.lp")]
    process = infimum("batch", *paths, "--device=sim", "--json", code=2)
    statuses = [m["status"] for m in json.loads(process.stdout)["models"]]
    assert statuses == ["error", "optimal", "infeasible"]
    assert "integer.lp: " in process.stderr
    assert summary("batch", GRID, GRID, "--max-iterations=1", code=1)["status"] == "iteration_limit"
    assert "would both write" in refusal("batch", GRID, GRID, "--output-folder", tmp_path)


def test_a_model_too_large_for_one_chip_goes_to_another(tmp_path):
    path, optimum = dense_lp(tmp_path, 3, 300)
    [model] = summary("batch", path, "--no-presolve", "--device=sim:narrow,sim")["models"]
    assert (model["objective"], model["device"]) == (pytest.approx(optimum), "sim")


def test_a_chip_without_the_extensions_still_works(server, tmp_path):
    """A go-between refuses what the first chips refused."""
    seen = []
    with socket.create_server(("127.0.0.1", 0)) as listener:

        def serve():
            for _ in range(2):
                with listener.accept()[0] as near, connect(server) as far:
                    requests, replies = near.makefile("rb"), far.makefile("rb")
                    while requests.peek(1):
                        command, words = reply(requests)
                        seen.append((command, *words[:1]))
                        if command == IDENTIFY and words:
                            near.sendall(frame(BAD_ARGUMENT))
                            continue
                        far.sendall(frame(command, *words))
                        status, words = reply(replies)
                        near.sendall(frame(status, *words))
                    requests.close()

        threading.Thread(target=serve, daemon=True).start()
        name = f"tcp://127.0.0.1:{listener.getsockname()[1]}"
        assert_chip_did_the_work(summary("solve", GRID, "--device", name))
        a, b, _ = planted(20, 40, 2)
        assert_chip_did_the_work(summary("bp", *saved(tmp_path, a=a, b=b), "--device", name))
    assert {request[0] for request in seen} == {IDENTIFY, LOAD, START, PROGRESS, READ}
    assert all(request[1] <= 3 for request in seen if request[0] == START)
