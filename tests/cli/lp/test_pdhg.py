import json
import random

import pytest
from harness import MPIRUN, has_two_devices, on_ranks, refusal, summary

SIZE = 40


@pytest.fixture
def transport(tmp_path):
    """Points on a line are best matched in their order, so the optimum needs no solver."""
    rng = random.Random(1)
    sources, sinks = (sorted(rng.sample(range(1000), SIZE)) for _ in range(2))
    span = range(SIZE)
    costs = " + ".join(f"{abs(sources[i] - sinks[j])} x{i}_{j}" for i in span for j in span)
    rows = [" + ".join(f"x{i}_{j}" for j in span) + " = 1" for i in span]
    rows += [" + ".join(f"x{i}_{j}" for i in span) + " = 1" for j in span]
    model = tmp_path / "transport.lp"
    model.write_text("\n".join(["min", costs, "st", *rows, "end"]))
    return model, sum(abs(a - b) for a, b in zip(sources, sinks, strict=True))


def test_a_point_without_crossover_verifies(transport, tmp_path):
    model, optimum = transport
    saved = tmp_path / "point.json"
    report = summary("solve", model, "--method=pdhg", "--no-crossover", "--output", saved)
    assert report["objective"] == pytest.approx(optimum, rel=1e-6)
    assert report["evidence"]["relative"] and report["pdhg"]["crossover_pivots"] == 0
    assert summary("verify", model, saved)["status"] == "optimal"


def test_an_opencl_device_runs_pdhg(transport, monkeypatch):
    if not has_two_devices(monkeypatch):
        pytest.skip("PoCL is not installed")
    model, optimum = transport
    report = summary("solve", model, "--device=opencl:1")
    assert report["method"] == "pdhg" and report["pdhg"]["device"]
    assert report["objective"] == pytest.approx(optimum, rel=1e-9)
    assert "one OpenCL device" in refusal("solve", model, "--device=opencl:0,1")


def test_methods_and_devices_that_do_not_fit_are_refused(transport):
    model, _ = transport
    assert "only the method pdhg" in refusal("solve", model, "--method=barrier", "--device=opencl")
    assert "cpu or opencl" in refusal("solve", model, "--method=pdhg", "--device=sim")


@pytest.mark.skipif(MPIRUN is None, reason="MPI is not installed")
class TestRanks:
    @pytest.mark.parametrize("count", [2, 4])
    def test_only_rank_0_needs_the_file(self, transport, count):
        model, optimum = transport
        flags = ["--method", "pdhg", "--json"]
        process = on_ranks(["solve", model, *flags], *[["solve", "absent", *flags]] * (count - 1))
        report = json.loads(process.stdout)
        assert report["objective"] == pytest.approx(optimum, rel=1e-9)
        assert report["pdhg"]["grid_rows"] * report["pdhg"]["grid_columns"] == count

    def test_a_fault_is_reported_once(self):
        process = on_ranks(*[["solve", "absent.mps", "--method=pdhg"]] * 2, code=2)
        assert process.stderr.count("cannot open") == 1

    def test_other_methods_run_alone_on_each_rank(self, transport):
        process = on_ranks(*[["solve", transport[0], "--quiet"]] * 2)
        assert process.stdout.count("optimal") == 2
