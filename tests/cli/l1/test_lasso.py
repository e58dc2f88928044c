import numpy as np
import pytest
from harness import refusal
from recovery_problems import planted, saved, solved
from sklearn.linear_model import LassoLars

from bench.problems.lp import DEFAULT_DATA

PUBLIC = DEFAULT_DATA / "l1"


def by_scikit_learn(a, b, penalty, intercept):
    """The objective and the fitted values, which are unique even where x is not."""
    a = np.unique(a, axis=1)  # Duplicate columns change neither, but stop LARS.
    model = LassoLars(penalty / len(b), fit_intercept=intercept, max_iter=10**4).fit(a, b)
    fitted = model.predict(a)
    return np.sum((fitted - b) ** 2) / 2 + penalty * np.abs(model.coef_).sum(), fitted


@pytest.mark.parametrize("intercept", [False, True])
def test_weights_and_intercept(tmp_path, intercept):
    a, b, _ = planted(30, 80, 6)
    weights = np.linspace(0.5, 2, 80)
    *files, weight_file = saved(tmp_path, a=a + 1, b=b + 3, w=weights)
    flags = ["--lambda=2", "--weights", weight_file, *["--intercept"] * intercept]
    report, x = solved("lasso", *files, *flags)
    objective, fitted = by_scikit_learn((a + 1) / weights, b + 3, 2, intercept)
    assert report["objective"] == pytest.approx(objective, rel=1e-8)
    assert (a + 1) @ x + report["intercept"] == pytest.approx(fitted, abs=1e-6)


def test_a_path_has_one_column_for_each_lambda(tmp_path):
    a, b, _ = planted(30, 80, 6)
    report, path = solved("lasso", *saved(tmp_path, a=a, b=b), "--path=3", "--path-ratio=0.01")
    lambdas = [entry["lambda"] for entry in report["results"]]
    assert lambdas == pytest.approx(np.abs(a.T @ b).max() * np.array([1, 0.1, 0.01]))
    for penalty, x in zip(lambdas, path.T, strict=True):
        assert a @ x == pytest.approx(by_scikit_learn(a, b, penalty, False)[1], abs=1e-6)


def test_bad_requests(tmp_path):
    a, b, _ = planted(6, 9, 2)
    *files, short, negative = saved(tmp_path, a=a, b=b, short=np.ones(8), negative=-np.ones(9))
    assert "either --lambda or --path" in refusal("lasso", *files)
    assert "0 or more" in refusal("lasso", *files, "--lambda=-1")
    assert "9 columns" in refusal("lasso", *files, "--lambda=1", "--weights", short)
    assert "weight 1 is -1" in refusal("lasso", *files, "--lambda=1", "--weights", negative)
    assert "takes one" in refusal("lasso", files[0], files[0], "--lambda=1")


@pytest.mark.skipif(not PUBLIC.is_dir(), reason="the public problems are not at hand")
@pytest.mark.parametrize("name", ["golub", "colon"])
@pytest.mark.parametrize("share", [0.1, 0.01, 0.001])
def test_gene_expression_regressions(tmp_path, name, share):
    a, b = (np.load(PUBLIC / name / file) for file in ("X.npy", "y.npy"))
    standard = (a - a.mean(axis=0)) / a.std(axis=0)
    penalty = share * np.abs(standard.T @ (b - b.mean())).max()
    flags = (f"--lambda={penalty}", "--intercept", "--standardize")
    report, x = solved("lasso", *saved(tmp_path, a=a, b=b), *flags)
    objective, fitted = by_scikit_learn(standard, b, penalty, True)
    assert report["objective"] == pytest.approx(objective, rel=1e-8)
    assert a @ x + report["intercept"] == pytest.approx(fitted, abs=1e-6)
