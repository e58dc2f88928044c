"""The files that SciPy, pandas and scikit-learn write, each against the same numbers as .npy."""

import gzip

import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse
from harness import BUILD, infimum, refusal, summary
from sklearn.datasets import dump_svmlight_file

needs_matio = pytest.mark.skipif(
    not (BUILD / "libinfimum_matio.so").exists(), reason="built without matio"
)
RANDOM = np.random.default_rng(5)
A = RANDOM.normal(size=(12, 4)).round(2) * (RANDOM.random((12, 4)) < 0.7)
B = RANDOM.normal(size=12).round(2)


@pytest.fixture(autouse=True)
def in_a_folder_with_b(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    np.save("b.npy", B)


def assert_reads(a, *files):
    summary("lasso", *files, "--lambda=0", "--output=x.npy")
    assert np.load("x.npy") == pytest.approx(np.linalg.lstsq(a.astype(float), B)[0], abs=1e-6)


def refused(name):
    return refusal("lasso", name, "b.npy", "--lambda=1")


@needs_matio
@pytest.mark.parametrize("compress", [False, True])
def test_matlab(tmp_path, compress):
    arrays = {"A": A, "single": A.astype("f4"), "whole": (9 * A).astype("i2"), "flags": A > 0}
    sparse = {"S": scipy.sparse.csc_array(A), "mask": scipy.sparse.csc_array(A > 0)}
    others = {"b": B, "note": "text", "cube": np.ones((2, 2, 2)), "Problem": sparse, "none": []}
    scipy.io.savemat("d.mat", arrays | sparse | others, do_compression=compress)
    for name, a in (arrays | {"S": A, "mask": A > 0, "Problem.S": A}).items():
        assert_reads(a, f"d.mat:{name}", "d.mat:b")
    assert "'A', 'single', 'whole'" in refused("d.mat") and "d.mat:A" in refused("d.mat")
    assert "no variable 'a'" in refused("d.mat:a")
    assert "is text" in refused("d.mat:note")
    assert "2 by 2 by 2" in refused("d.mat:cube")
    assert "empty" in refused("d.mat:none")
    assert "overwrite" in refusal("lasso", "d.mat:A", "b.npy", "--lambda=1", "--report=d.mat")

    scipy.io.savemat("pair.mat", {"b": B, "sigma": 0.1, "A": A}, do_compression=compress)
    assert_reads(A, "pair.mat", "pair.mat")
    scipy.io.savemat("one.mat", {"note": "text", "A": A}, do_compression=compress)
    whole = (tmp_path / "one.mat").read_bytes()
    (tmp_path / "one.mat.gz").write_bytes(gzip.compress(whole))
    assert_reads(A, "one.mat.gz", "b.npy")
    for size in (60, 131, len(whole) - 1):
        (tmp_path / "cut.mat").write_bytes(whole[:size])
        assert "truncated" in refused("cut.mat")
    if compress:
        (tmp_path / "bad.mat").write_bytes(whole[:-1] + bytes([whole[-1] ^ 1]))
        assert "corrupt" in refused("bad.mat")


def test_npz():
    for kind in ("csr", "csc", "coo"):
        scipy.sparse.save_npz("s.npz", scipy.sparse.csr_array(A).asformat(kind))
        assert_reads(A, "s.npz", "b.npy")
    rows, cols = (np.append(index, index[0]) for index in np.nonzero(A > 0))
    for kind in (bool, float):
        twice = scipy.sparse.coo_matrix((np.ones(len(rows), kind), (rows, cols)), shape=A.shape)
        scipy.sparse.save_npz("s.npz", twice, compressed=False)
        assert_reads(twice.toarray(), "s.npz", "b.npy")
    for kind in ("dia", "bsr"):
        scipy.sparse.save_npz("s.npz", scipy.sparse.csr_array(A).asformat(kind))
        assert f"'{kind}' is not read" in refused("s.npz")
    parts = {"format": "csr", "shape": [2, 2], "data": [1.0], "indices": [0], "indptr": [0, 1, 1]}
    for fault in ({"indices": [2]}, {"indptr": [0, 2, 1]}, {"shape": [3, 2]}, {"indices": [-1]}):
        np.savez("s.npz", **parts | fault)
        assert "do not fit" in refused("s.npz")

    np.savez_compressed("d.npz", X=A > 0, y=B)
    assert_reads(A > 0, "d.npz:X", "d.npz:y")
    assert "2 arrays: 'X', 'y'" in refused("d.npz")
    assert "no part named 'X'" in refused("b.npy:X")


@pytest.mark.parametrize("zero_based", [False, True])
def test_libsvm(zero_based):
    dump_svmlight_file(A, B, "d.svm", zero_based=zero_based, query_id=np.arange(12))
    assert_reads(A, "d.svm", "d.svm")


def test_pandas_with_booleans_and_numbers_for_names():
    frame = pd.DataFrame(A, columns=[400, 410, 420, 430]).astype({430: bool})
    frame.to_csv("d.csv")
    assert_reads(frame.to_numpy(float), "d.csv", "b.npy")


def test_a_row_whose_label_starts_with_a_hash_is_never_lost_in_silence(tmp_path):
    table = tmp_path / "ids.csv"
    flags = ("--response=y", "--drop=id", "--lambda=0")
    table.write_text("id,a,y\n#1,1,10\nb,1,1\n")
    assert "starts with #" in refusal("lasso", table, *flags)
    table.write_text('id,a,y\n# Two rows.\n"#1",1,10\nb,1,1\n')
    assert summary("lasso", table, *flags)["objective"] == pytest.approx(4.5**2)
    table.write_text(",a\nb,1\n#1,1\n")
    assert "looks like a row" in infimum("bp", table, table).stderr
