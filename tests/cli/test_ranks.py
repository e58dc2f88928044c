import json

import numpy as np
import pytest
import scipy.io
import scipy.sparse
from harness import MPIRUN, on_ranks
from recovery_problems import planted, saved, solved

pytestmark = pytest.mark.skipif(MPIRUN is None, reason="MPI is not installed")


@pytest.mark.parametrize(
    ("layout", "request_"),
    [
        ("C", "bp"),
        ("F", "bp --method=admm"),
        ("C", "bp --method=admm --memory-limit=400K"),
        ("C", "bp --method=admm --sigma=0.5"),
        ("sparse", "bp --method=admm"),
        ("complex", "bp --sigma=0.5"),
        ("complex", "lasso --lambda=5 --intercept"),
        ("sparse", "lasso --lambda=0.5 --intercept"),
        ("F", "lasso --path=4 --intercept --standardize"),
        ("sparse", "lasso --lambda=5 --intercept --method=coordinate --nonnegative"),
        ("C", "lasso --lambda=5 --intercept --method=gram --l1-ratio=0.5"),
    ],
)
def test_every_count_of_ranks_gives_the_same_answer(tmp_path, layout, request_):
    a, b, _ = planted(100, 700, 12)
    a = a * np.exp(1j * np.arange(700)) if layout == "complex" else a
    files = saved(tmp_path, a=np.asfortranarray(a) if layout == "F" else a, b=b)
    if layout == "sparse":
        files[0] = tmp_path / "a.mtx"
        scipy.io.mmwrite(files[0], scipy.sparse.coo_array(a))
    command, *flags = request_.split()
    alone, x = solved(command, *files, *flags)
    for count in (2, 3):
        output = tmp_path / f"x{count}.npy"
        process = on_ranks(*[[command, *files, *flags, "--json", "--output", output]] * count)
        report = json.loads(process.stdout)
        assert (report["status"], report["ranks"]) == ("optimal", count)
        assert report["objective"] == pytest.approx(alone["objective"], rel=1e-8)
        assert np.load(output) == pytest.approx(x, abs=1e-6)


@pytest.mark.parametrize("method", ["auto", "admm"])
def test_more_ranks_than_rows(tmp_path, method):
    files = saved(tmp_path, a=[[1, 0, 2], [0, 1, 2]], b=[3, 3])
    process = on_ranks(*[["bp", *files, "--json", "--method", method]] * 3)
    assert json.loads(process.stdout)["objective"] == pytest.approx(1.5)


def test_a_limit_on_one_rank_stops_all(tmp_path):
    a, b, _ = planted(20, 50, 3)
    request = ["bp", *saved(tmp_path, a=a, b=b), "--json"]
    process = on_ranks(request, [*request, "--time-limit=0"], code=1)
    assert json.loads(process.stdout)["status"] == "time_limit"


def test_an_error_anywhere_ends_all_ranks_with_one_message(tmp_path):
    a, b, _ = planted(20, 50, 3)
    holed = a.copy()
    holed[-1, 4] = np.nan
    good, rhs, nan, other = saved(tmp_path, a=a, b=b, nan=holed, other=2 * b)
    for first, second, message in [
        ([good, rhs], [tmp_path / "absent.npy", rhs], "rank 1: "),
        ([nan, rhs], [nan, rhs], "NaN in row 20, column 5"),
        ([good, rhs], [good, other], "differs between ranks 0 and 1"),
        ([good, rhs, "--output", tmp_path / "absent" / "x.npy"], [good, rhs], "rank 0: "),
        ([good], [good], "B is required"),
    ]:
        process = on_ranks(["bp", *first], ["bp", *second], code=2)
        assert process.stderr.count("infimum: ") == 1, process.stderr
        assert message in process.stderr
        assert not process.stdout
