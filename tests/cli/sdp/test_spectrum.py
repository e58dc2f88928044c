import json

import numpy as np
import pytest
from harness import MPIRUN, launch, refusal, summary
from programs import DROP_INS, KISSING, QUICK, as_json, converted, drop_in, is_near, saved, solve


def with_roots(roots):
    """The square of the polynomial with these roots."""
    return np.polynomial.polynomial.polyfromroots([*roots, *roots]).tolist()


def planted_blocks():
    """Block j says that a matrix with known zeros, less y[j] times the identity, is positive."""

    def entry(j, polynomial, is_diagonal=True):
        return [polynomial, *([-int(is_diagonal and k == j)] for k in range(3))]

    # The eigenvalues are 25 (x - 1)^2, with the vector (3, 4) / 5, and 25 (1 + x^2).
    first, across, second = [25, -18, 25], [0, -24], [25, -32, 25]
    off = entry(1, across, False)
    return [
        [[entry(0, with_roots([0.5, 3]))]],
        [[entry(1, first), off], [off, entry(1, second)]],
        [[entry(2, [0])]],
    ]


PLANTED = as_json(planted_blocks(), objective=(0, 1, 1, 1))


def test_planted_zeros_and_their_weights(tmp_path):
    solve(saved(tmp_path / "p.json", PLANTED), "-o", tmp_path / "out")
    summary("sdp", "spectrum", tmp_path / "out", "--output", tmp_path / "spectrum.json")
    scalar, matrix, constant = json.loads((tmp_path / "spectrum.json").read_text())
    for block, wanted in ((scalar, [0.5, 3]), (matrix, [1]), (constant, [0])):
        assert [float(zero["zero"]) for zero in block["zeros"]] == pytest.approx(wanted, abs=1e-14)
        assert float(block["error"]) < 1e-14

    def weights(zero, damping=1):
        return [float(v) * np.exp(-damping * float(zero["zero"]) / 2) for v in zero["lambda"]]

    # Each y has the cost 1, so each block's weights have the trace 1.
    assert sum(weights(zero)[0] ** 2 for zero in scalar["zeros"]) == pytest.approx(1, abs=1e-13)
    assert weights(matrix["zeros"][0]) == pytest.approx([0.6, 0.8], abs=1e-13)
    assert weights(constant["zeros"][0], 0) == pytest.approx([1], abs=1e-13)


def test_weights_of_more_zeros_than_sample_points(tmp_path):
    """The block is the sum of ((x - k - 1)^2 - y[k]) u u' over four orthonormal vectors u."""
    vectors = np.eye(4) - 0.5

    def entry(r, c):
        shares = vectors[:, r] * vectors[:, c]
        constant = shares @ [with_roots([k + 1]) for k in range(4)]
        return [constant.tolist(), *([-share] for share in shares.tolist())]

    block = [[entry(r, c) for c in range(4)] for r in range(4)]
    solve(saved(tmp_path / "p.json", as_json([block], objective=(0, 1, 1, 1, 1))))
    summary("sdp", "spectrum", tmp_path / "p.json_out", "--output", tmp_path / "spectrum.json")
    [found] = json.loads((tmp_path / "spectrum.json").read_text())
    assert float(found["error"]) < 1e-12
    for k, (u, zero) in enumerate(zip(vectors, found["zeros"], strict=True)):
        v = np.array(zero["lambda"], dtype=float) * np.exp(-(k + 1) / 2)
        assert np.outer(v, v) == pytest.approx(np.outer(u, u), abs=1e-12)


def test_a_solution_that_a_failed_solve_left_behind_is_named(tmp_path):
    sdp, out = converted(tmp_path / "sdp", PLANTED), tmp_path / "out"
    bare = ["448", sdp / "pmp_info.json", out, tmp_path / "s.json", "1e-10"]
    drop_in("sdpb", "-s", sdp, "-o", out, *QUICK)
    assert not drop_in("spectrum", *bare).stderr
    (sdp / "block_data_0.json").write_text("{")
    drop_in("sdpb", "-s", sdp, "-o", out, *QUICK, code=1)
    assert "an earlier one" in drop_in("spectrum", *bare).stderr
    (out / "out.txt").unlink()
    assert "an earlier one" in drop_in("spectrum", *bare).stderr


@pytest.mark.parametrize("bits", [448, 768, 1024])
@pytest.mark.parametrize("roots", [[0, 3], [0], [0, 0], [1e-12]])
def test_a_multiple_zero_at_the_origin_is_found_once(tmp_path, bits, roots):
    program = saved(tmp_path / "p.json", as_json([[[[with_roots(roots), [-1]]]]]))
    solve(program, f"--precision={bits}")
    zeros = summary("sdp", "spectrum", tmp_path / "p.json_out")["zeros"]
    assert [float(zero["zero"]) for zero in zeros] == pytest.approx(sorted(set(roots)), abs=1e-11)


def test_an_unfinished_solve_is_named_and_no_input_is_overwritten(tmp_path):
    out = tmp_path / "out"
    solve(KISSING, "-o", out, "-c", "", "--maxIterations=3", code=1)
    bare = ["448", out / "pmp_info.json", out]
    assert "maxIterations" in drop_in("spectrum", *bare, tmp_path / "s.json", "1e-10").stderr
    for name in ("pmp_info.json", "x_0.txt", "c_minus_By/c_minus_By.json"):
        assert "is an input" in drop_in("spectrum", *bare, out / name, "1e-10", code=1).stderr


def test_the_drop_in_reads_an_archive_and_needs_no_solution_without_lambda(tmp_path):
    sdp = converted(tmp_path / "sdp.zip", PLANTED, "--zip")
    out, result = tmp_path / "out", tmp_path / "spectrum.json"
    drop_in("sdpb", "-s", sdp, "-o", out, *QUICK)
    bare = ["448", sdp / "pmp_info.json", out, result, "1e-10"]
    drop_in("spectrum", *bare)
    whole = result.read_text()
    assert len(json.loads(whole)[0]["zeros"]) == 2
    if MPIRUN:
        result.unlink()
        launch("-n", "2", DROP_INS / "spectrum", *bare)
        assert result.read_text() == whole
    slacks = out / "c_minus_By" / "c_minus_By.json"
    flags = ["--precision=448", "--threshold=1e-10", "--lambda=false", "-m", "2", "--format=x"]
    warned = drop_in("spectrum", "-i", bare[1], "--cMinusBy", slacks, "-o", result, *flags).stderr
    [zero] = json.loads(result.read_text())[0]["zeros"]
    assert is_near(zero["zero"], "0.5", 14) and zero["lambda"] == [] and "--format" in warned


def test_the_solution_of_another_program_is_refused(tmp_path):
    solve(KISSING, "-o", tmp_path / "out", "-c", "")
    sdp = converted(tmp_path / "sdp", PLANTED)
    assert "another program" in refusal("sdp", "spectrum", tmp_path / "out", "--pmpInfo", sdp)
    assert "pmp_info.json" in refusal("sdp", "spectrum", tmp_path)


def test_the_page_shows_the_zeros(tmp_path):
    solve(saved(tmp_path / "p.json", as_json([[[[with_roots([2.625]), [-1]]]]])))
    summary("sdp", "spectrum", tmp_path / "p.json_out", "--report", tmp_path / "page.html")
    assert "2.625" in (tmp_path / "page.html").read_text()
