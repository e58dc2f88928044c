"""How `sdp` divides its work and memory among ranks, and the plan for that."""

import json
import math
import os

import pytest
from harness import COMMAND, MPIRUN, launch, refusal, summary
from programs import as_json, converted, random_program, saved

pytestmark = pytest.mark.skipif(not MPIRUN, reason="needs MPI")
FEW_STEPS = ("--precision=192", "--maxIterations=4", "--writeSolution=x,y,X,Y", "--json")


def files_of(folder):
    return {
        path.name: path.read_bytes() for path in folder.rglob("*_*.*") if "pmp" not in path.name
    }


@pytest.mark.parametrize("is_converted", [False, True])
def test_a_shared_block_gives_the_same_bits_and_checkpoint(tmp_path, is_converted):
    text = as_json(*random_program(140, [(1, 3), (5, 19), (2, 2)]))
    problem = converted(tmp_path / "p", text) if is_converted else saved(tmp_path / "p.json", text)
    plan = summary("sdp", problem, "--plan", "--ranks-per-node=3")["plan"]
    assert plan["shared_blocks"] == 1
    found = []
    for ranks in (1, 2, 3):
        out = tmp_path / f"out{ranks}"
        launch("-n", str(ranks), COMMAND, "sdp", problem, *FEW_STEPS, "-o", out, "-c", out, code=1)
        found.append(files_of(out))
    assert found[0] == found[1] == found[2] and "checkpoint_1.infimum" in found[0]


def test_the_check_covers_a_shared_block(tmp_path):
    problem = saved(tmp_path / "p.json", as_json(*random_program(3, [(8, 3)])))
    assert summary("sdp", problem, "--plan", "--ranks-per-node=2")["plan"]["shared_blocks"] == 1
    flags = ["--precision=192", "--tolerance=1e-6", "--initialMatrixScalePrimal=10", "--json"]
    arguments = ["sdp", problem, *flags, "--initialMatrixScaleDual=10", "-c", "", "-o", ""]
    shared = json.loads(launch("-n", "2", COMMAND, *arguments).stdout)
    assert shared["status"] == "optimal" and shared["evidence"] == summary(*arguments)["evidence"]


def outline(folder, variables, shapes):
    """A sampled program without its data."""
    folder.mkdir()
    saved(folder / "control.json", json.dumps({"num_blocks": len(shapes)}))
    saved(folder / "objectives.json", json.dumps({"constant": "0", "b": ["1"] * variables}))
    for j, (order, points) in enumerate(shapes):
        saved(folder / f"block_info_{j}.json", json.dumps({"dim": order, "num_points": points}))
    return folder


def test_the_memory_test_sums_over_a_node(tmp_path):
    # Q alone is 1.3 times the machine's memory, of which each of 8 ranks would hold a sixth.
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    sdp = outline(tmp_path / "sdp", math.isqrt(int(2.6 * memory / 1032)), [(1, 1)] * 8)
    stderr = launch("-n", "8", COMMAND, "sdp", sdp, "--precision=8192", code=2).stderr
    assert stderr.count("on the 8 ranks of node 0") == 1


def test_the_plan_divides_q_among_the_nodes(tmp_path):
    sdp = outline(tmp_path / "sdp", 10_000, [(2, 50)] * 1024)

    def plan(nodes):
        flags = ["--precision=1024", f"--nodes={nodes}", "--ranks-per-node=128", "--threads=1"]
        return summary("sdp", sdp, "--plan", *flags)["plan"]

    one, eight = plan(1), plan(8)
    # B and P, and the triangle of Q.
    least = 136 * (2 * 1024 * 150 * 10_000 + 10_000**2 / 2)
    assert least < one["least_node_bytes"] < 1.2 * least
    assert least / 8 < eight["node_bytes"] < least / 5
    assert eight["step_seconds"] < one["step_seconds"] / 3
    assert "--plan" in refusal("sdp", sdp, "--nodes=2")
