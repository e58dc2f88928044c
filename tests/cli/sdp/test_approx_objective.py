import json
from decimal import Decimal, localcontext

import pytest
from harness import MPIRUN, launch
from programs import DROP_INS, QUICK, as_json, converted, drop_in, random_program, saved, verdict

SHAPES = [(1, 4), (2, 2), (1, 5), (1, 0)]
TIGHT = ("--precision=640", "--dualityGapThreshold=1e-45", "--writeSolution=x,y,X,Y", *QUICK)


def solved_neighbour(folder, change):
    """A program whose b, c and B all differ from the first's by about `change`, and its optimum."""

    def moved(first, direction):
        if isinstance(first, list):
            return [moved(*pair) for pair in zip(first, direction, strict=True)]
        return Decimal(str(first)) + Decimal(change) * Decimal(str(direction))

    blocks, objective = moved(list(random_program(4, SHAPES)), random_program(4, SHAPES, seed=2))
    sdp = converted(folder / f"sdp{change}", as_json(blocks, objective), bits=640)
    drop_in("sdpb", "-s", sdp, *TIGHT)
    return sdp, Decimal(verdict(folder / f"{sdp.name}_out")["dualObjective"])


def estimates(sdp, *flags):
    return json.loads(drop_in("approx_objective", "--precision=640", "--sdp", sdp, *flags).stdout)


@pytest.fixture
def sdp(tmp_path):
    return solved_neighbour(tmp_path, "0")[0]


def test_the_error_is_of_third_order(sdp, tmp_path):
    neighbours = dict(solved_neighbour(tmp_path, change) for change in ("1e-5", "1e-7"))
    listing = saved(tmp_path / "new.nsv", "\0".join(path.name for path in neighbours))
    for flags, order in (([], 3), (["--linear"], 2)):
        found = estimates(sdp, "--newSdp", listing, *flags)
        assert [("dd_objective" in entry) for entry in found] == [order == 3] * 2
        with localcontext(prec=60):
            far, near = (
                Decimal(entry["objective"]) - optimum
                for entry, optimum in zip(found, neighbours.values(), strict=True)
            )
        assert float(far / near) == pytest.approx(100**order, rel=0.01)


def test_a_saved_state_stands_in_for_the_matrices(sdp, tmp_path):
    neighbour, _ = solved_neighbour(tmp_path, "1e-6")
    [wanted] = estimates(sdp, "--newSdp", neighbour)
    if MPIRUN:
        flags = ["--precision=640", "--sdp", sdp, "--newSdp", neighbour]
        assert json.loads(launch("-n", "3", DROP_INS / "approx_objective", *flags).stdout) == [
            wanted
        ]
    assert estimates(sdp, "--writeSolverState") == []
    for path in (tmp_path / "sdp0_out").glob("[XY]_matrix_*"):
        path.unlink()
    [found] = estimates(sdp, "--newSdp", neighbour)
    assert found["dd_objective"][:60] == wanted["dd_objective"][:60]


def test_files_of_another_run_give_a_warning(sdp, tmp_path):
    def warning(*flags):
        return drop_in("approx_objective", "--precision=640", "--sdp", sdp, *flags).stderr

    solved_neighbour(tmp_path, "0.01")
    own, other = tmp_path / "sdp0_out", tmp_path / "sdp0.01_out"
    assert warning() == ""
    assert "not an optimum" in warning("--linear", "--solutionDir", other)
    for path in other.glob("[XY]_matrix_*"):
        path.replace(own / path.name)
    assert "not an optimum" in warning() and warning("--linear") == ""


def test_a_program_of_another_shape_is_refused(sdp, tmp_path):
    other = converted(tmp_path / "other", as_json(*random_program(4, SHAPES[1:])), bits=640)
    flags = ["--precision=640", "--sdp", sdp, "--newSdp", other]
    assert "another shape" in drop_in("approx_objective", *flags, code=1).stderr
