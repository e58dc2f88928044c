"""`lasso` on a table with a header, and its cross-validation."""

import numpy as np
import pandas as pd
import pytest
from harness import MPIRUN, infimum, on_ranks, refusal, summary
from sklearn.datasets import dump_svmlight_file
from sklearn.linear_model import Lasso, LassoCV

NAMES = ["area", "=cost", "2024", "<b>größe, m²", "noise"]
RANDOM = np.random.default_rng(3)
X = RANDOM.normal(size=(33, 5))
Y = X @ [3, -2, 0, 1, 0] + 5 + RANDOM.normal(size=33)
BY_NAME = ("lasso", "homes.csv", "--response=price", "--drop=id", "--drop=city", "--intercept")


@pytest.fixture(autouse=True)
def in_a_folder_with_homes(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    frame = pd.DataFrame(X, columns=NAMES)
    frame.to_csv("X.csv", index=False)
    frame.insert(2, "price", Y)
    frame.insert(1, "city", "Oslo")
    frame.assign(id=range(33), weight=1 + np.arange(33) % 3).to_csv("all.csv", index=False)
    frame.assign(id=range(33)).to_csv("homes.csv", index=False)
    np.save("y.npy", Y)


def expected(penalty, weights=None):
    total = len(Y) if weights is None else weights.sum()
    return Lasso(penalty / total, tol=1e-12).fit(X, Y, weights).coef_


def test_names_reach_the_output_the_summary_and_the_page(tmp_path):
    report = summary(*BY_NAME, "--lambda=9", "--output=x.csv", "--report=page.html")
    written = pd.read_csv("x.csv")
    assert list(written.name) == ["area", "'=cost", "'2024", NAMES[3], "noise"]
    assert written.coefficient.to_numpy() == pytest.approx(expected(9), abs=1e-7)
    selected = {name: value for name, value in zip(NAMES, expected(9), strict=True) if value}
    assert {each["name"]: each["value"] for each in report["coefficients"]} == pytest.approx(
        selected
    )
    page = (tmp_path / "page.html").read_text()
    assert "&#60;b&#62;größe, m²" in page and "<b>" not in page

    again = summary(*BY_NAME, "--lambda=9", "--start=x.csv")
    assert again["iterations"] < report["iterations"]
    assert again["objective"] == pytest.approx(report["objective"])

    steps = summary(*BY_NAME, "--path=3", "--output=path.tsv")["results"]
    path = pd.read_csv("path.tsv", sep="\t", index_col=0)
    assert [float(name.removeprefix("lambda=")) for name in path] == [s["lambda"] for s in steps]


def test_the_output_has_bare_numbers_unless_names_are_asked_for():
    request = ("lasso", "X.csv", "y.npy", "--lambda=9", "--intercept", "--output=x.csv")
    assert "Selected   area" in infimum(*request).stdout
    assert np.loadtxt("x.csv") == pytest.approx(expected(9), abs=1e-7)
    infimum(*request, "--names")
    assert pd.read_csv("x.csv").name[0] == "area"


def test_sample_weights_from_a_column_and_the_response_from_libsvm():
    dump_svmlight_file(X, Y, "homes.svm")
    flags = ("--lambda=9", "--intercept", "--sample-weights=all.csv:weight", "--output=x.npy")
    infimum("lasso", "homes.svm", *flags)
    assert np.load("x.npy") == pytest.approx(expected(9, 1 + np.arange(33) % 3), abs=1e-7)


def test_cross_validation_agrees_with_scikit_learn(tmp_path):
    flags = ("--cv=4", "--no-shuffle", "--path=20", "--output=x.npy", "--report=page.html")
    report = summary(*BY_NAME, *flags)
    peer = LassoCV(cv=4, alphas=20, tol=1e-12).fit(X, Y)
    curve = pd.DataFrame(report["cv"]["curve"]).to_numpy().T
    mean, error = peer.mse_path_.mean(axis=1), peer.mse_path_.std(axis=1, ddof=1) / 2
    assert curve == pytest.approx(np.array([33 * peer.alphas_, mean, error]), rel=1e-6)
    assert report["lambda"] == report["cv"]["lambda_best"] == pytest.approx(33 * peer.alpha_)
    assert np.load("x.npy") == pytest.approx(peer.coef_, abs=1e-7)
    assert "error on the held-out rows" in (tmp_path / "page.html").read_text()

    simplest = 33 * peer.alphas_[mean <= mean.min() + error[mean.argmin()]].max()
    assert simplest > 1.1 * report["lambda"]
    assert summary(*BY_NAME, *flags, "--choose=1se")["lambda"] == pytest.approx(simplest)
    assert np.load("x.npy") == pytest.approx(expected(simplest), abs=1e-7)


def test_a_limit_is_not_hidden():
    report = summary(*BY_NAME, "--cv=3", "--max-iterations=12", code=1)
    assert report["status"] == report["cv"]["folds"][0]["status"] == "iteration_limit"
    assert not report["evidence"]["passed"] and len(report["cv"]["curve"]) < 100
    assert summary(*BY_NAME, "--cv=3", "--time-limit=0", code=1)["status"] == "time_limit"


@pytest.mark.skipif(not MPIRUN, reason="MPI is not installed")
def test_ranks_share_each_fold():
    request = (*BY_NAME, "--cv=3", "--path=5")
    infimum(*request, "--output=alone.npy")
    on_ranks(*[(*request, "--output=together.npy")] * 2)
    assert np.load("together.npy") == pytest.approx(np.load("alone.npy"), abs=1e-7)


def test_bad_requests():
    one = "--lambda=1"
    assert "no column 'cost', only 'area'" in refusal("lasso", "homes.csv", "--response=cost", one)
    assert "the column is 'city'" in refusal("lasso", "homes.csv", "--response=price", one)
    assert "no response" in refusal("lasso", "X.csv", one)
    assert "either B or --response" in refusal(*BY_NAME, "y.npy", one)
    assert "needs a header" in refusal("lasso", "y.npy", "y.npy", "--names", one)
    assert "33 rows" in refusal(*BY_NAME, one, "--sample-weights=X.csv")
    assert "5 columns" in refusal(*BY_NAME, one, "--start=y.npy")
    assert "overwrite" in refusal(*BY_NAME, one, "--sample-weights=all.csv:weight", "-o", "all.csv")
    assert "need --cv" in refusal(*BY_NAME, one, "--seed=2")
    assert "34 folds" in refusal(*BY_NAME, "--cv=34")
    assert "cv is 1" in refusal(*BY_NAME, "--cv=1")
