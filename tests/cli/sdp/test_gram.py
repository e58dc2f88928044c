import json
import random
import re
from fractions import Fraction

import pytest
from harness import MPIRUN, infimum, on_ranks, refusal, summary

needs_mpi = pytest.mark.skipif(MPIRUN is None, reason="MPI is not installed")


def saved(folder, rows, cols, exponent=lambda col: 0):
    draw = random.Random(rows).randrange
    lines = [
        " ".join(f"{draw(-(10**90), 10**90)}e{exponent(col) - draw(85, 95)}" for col in range(cols))
        for _ in range(rows)
    ]
    path = folder / "p.txt"
    path.write_text("\n".join([f"{rows} {cols}", *lines, ""]))
    return path


def columns(path):
    lines = path.read_text().splitlines()[1:]
    return list(zip(*(map(Fraction, line.split()) for line in lines), strict=True))


def least_limit(*request):
    message = refusal(*request, "--memory-limit=1")
    return int(re.search(r"the least that works is (\d+) bytes", message)[1])


@pytest.mark.parametrize("bits", [64, 77, 256, 4096])
def test_q_is_within_its_bound_of_the_decimals(tmp_path, bits):
    p_file = saved(tmp_path, 30, 5, lambda col: 300 * (col - 2))
    report = summary("gram", p_file, f"--precision={bits}", "--output", tmp_path / "q.txt")
    assert (report["status"], report["evidence"]) == ("done", {"passed": True})
    p, q = columns(p_file), columns(tmp_path / "q.txt")
    exact = [[sum(x * y for x, y in zip(a, b, strict=True)) for a in p] for b in p]
    for i in range(5):
        for j in range(5):
            assert q[i][j] == q[j][i]
            assert ((q[i][j] - exact[i][j]) * 2 ** (bits - 4)) ** 2 <= exact[i][i] * exact[j][j]


def test_the_least_limit_that_is_named_works(tmp_path):
    request = ["gram", saved(tmp_path, 50, 20), "--precision=200", "--output", tmp_path / "q.txt"]
    infimum(*request, "--threads=1")
    expected = (tmp_path / "q.txt").read_text()
    least = least_limit(*request)
    assert "too small" in refusal(*request, f"--memory-limit={least - 1}")
    assert summary(*request, f"--memory-limit={least}")["window_bytes"] == least
    assert (tmp_path / "q.txt").read_text() == expected


@needs_mpi
@pytest.mark.parametrize(
    ("rows", "cols", "ranks", "per_node", "is_tight"),
    [
        (900, 30, 2, 0, False),
        (50, 20, 3, 0, True),
        (9, 150, 2, 1, False),
        (50, 20, 4, 2, True),
        (50, 20, 3, 2, False),
        (2, 1, 4, 3, False),
    ],
)
def test_every_split_gives_the_same_file(tmp_path, rows, cols, ranks, per_node, is_tight):
    request = ["gram", saved(tmp_path, rows, cols), "--precision=300"]
    infimum(*request, "--output", tmp_path / "alone.txt")
    request += [f"--memory-limit={least_limit(*request) if is_tight else '1G'}", "--json"]
    request += [f"--ranks-per-node={per_node}", "--output", tmp_path / "q.txt"]
    report = json.loads(on_ranks([*request, "--threads=2"], *[request] * (ranks - 1)).stdout)
    assert (report["ranks"], report["nodes"]) == (ranks, -(-ranks // (per_node or ranks)))
    assert (tmp_path / "q.txt").read_text() == (tmp_path / "alone.txt").read_text()


@needs_mpi
def test_ranks_fail_and_stop_together(tmp_path):
    request = ["gram", saved(tmp_path, 50, 20), "--precision=64"]
    for flag, message in [("--memory-limit=9", "least that works"), ("--precision=65", "differ")]:
        process = on_ranks(request, [*request, flag], code=2)
        assert process.stderr.count("infimum: ") == 1, process.stderr
        assert message in process.stderr
    for flag, status in [
        ("--time-limit=0", "time_limit"),
        ("--max-iterations=0", "iteration_limit"),
    ]:
        process = on_ranks([*request, "--json"], [*request, flag], code=1)
        assert json.loads(process.stdout)["status"] == status


def test_nothing_is_written_without_an_answer(tmp_path):
    p_file, q_file = saved(tmp_path, 3, 2), tmp_path / "q.txt"
    q_file.write_text("earlier")
    request = ["gram", p_file, "--output", q_file]
    assert summary(*request, "--precision=64", "--time-limit=0", code=1)["status"] == "time_limit"
    assert "--precision is required" in refusal(*request)
    assert "between 64 and 16384" in refusal(*request, "--precision=53")
    assert "overwrite" in refusal("gram", p_file, "--precision=64", "--output", p_file)
    p_file.write_text("1 1\n1e1000001\n")
    assert "p.txt:2: the exponent" in refusal(*request, "--precision=64")
    p_file.write_text("0 100000000\n")
    assert "more memory than is free" in refusal(*request, "--precision=64")
    assert q_file.read_text() == "earlier"
