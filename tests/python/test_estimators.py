"""Cross-validation, and the estimators for scikit-learn."""

import os
import subprocess
import sys

import numpy as np
import pytest
import scipy.sparse
import scipy.sparse.linalg
import sklearn
from harness import BUILD
from sklearn import linear_model
from sklearn.exceptions import ConvergenceWarning
from sklearn.model_selection import GroupKFold, ShuffleSplit, TimeSeriesSplit
from sklearn.utils.estimator_checks import check_estimator

import infimum
import infimum.sklearn

RANDOM = np.random.default_rng(2)
X = (RANDOM.normal(size=(42, 15)) + 1) * (RANDOM.random((42, 15)) < 0.6)
Y = X[:, :4] @ [3, -2, 1, 0.5] + 4 + RANDOM.normal(size=42)
WEIGHTS = RANDOM.integers(0, 4, 42).astype(float)
EXACT = {"tol": 1e-12, "max_iter": 10**5}


def assert_same_fit(name, x, y, fit_parameters=None, **parameters):
    ours, theirs = (
        getattr(module, name)(**EXACT, **parameters).fit(x, y, **fit_parameters or {})
        for module in (infimum.sklearn, linear_model)
    )
    fitted = {key for key in vars(theirs) if key.endswith("_")}
    assert fitted == {key for key in vars(ours) if key.endswith("_")}
    for key in fitted:
        assert np.shape(getattr(ours, key)) == np.shape(getattr(theirs, key)), key
    for key in fitted - {"n_iter_"}:
        assert getattr(ours, key) == pytest.approx(getattr(theirs, key), rel=1e-5, abs=1e-5), key


@pytest.mark.parametrize("name", infimum.sklearn.__all__)
def test_scikit_learns_own_checks(name):
    quick = {"alphas": 10, "cv": 3} if name.endswith("CV") else {}
    check_estimator(getattr(infimum.sklearn, name)(**quick), on_skip=None)


@pytest.mark.parametrize("form", [np.asarray, scipy.sparse.csr_array])
@pytest.mark.parametrize("weights", [None, WEIGHTS])
@pytest.mark.parametrize("more", [{}, {"positive": True}, {"fit_intercept": False}])
def test_estimators_match_their_namesakes(form, weights, more):
    x, weighted = form(X), {"sample_weight": weights}
    assert_same_fit("Lasso", x, Y, weighted, alpha=0.1, **more)
    assert_same_fit("Lasso", x, Y[:, None], weighted, alpha=0.1, **more)
    assert_same_fit("ElasticNet", x, np.c_[Y, -Y], weighted, alpha=0.1, l1_ratio=0.3, **more)
    assert_same_fit("LassoCV", x, Y, weighted, alphas=8, **more)
    assert_same_fit("ElasticNetCV", x, Y, weighted, alphas=8, l1_ratio=[0.2, 0.9], cv=3, **more)


def test_any_splitter_and_given_alphas():
    resampled = [(RANDOM.integers(0, 30, 30), np.arange(42) >= 30)]
    for cv in (TimeSeriesSplit(3), ShuffleSplit(2, train_size=0.5, random_state=1), resampled):
        assert_same_fit("ElasticNetCV", X, Y, alphas=[0.1, 1, 0.01], l1_ratio=[0.1, 1], cv=cv)
    groups = {"groups": np.arange(42) % 7}
    with sklearn.config_context(enable_metadata_routing=True):
        assert_same_fit("LassoCV", X, Y, groups, alphas=8, cv=GroupKFold(3), n_jobs=2)


def test_path():
    ours = infimum.sklearn.ElasticNet.path(X, Y, alphas=6, positive=True, tol=1e-12)
    theirs = linear_model.enet_path(X, Y, alphas=6, positive=True, **EXACT)
    for own, other in zip(ours, theirs, strict=True):
        assert own == pytest.approx(other, abs=1e-6)


def test_a_warm_start_saves_work_and_a_limit_warns():
    model = infimum.sklearn.Lasso(1e-3, warm_start=True)
    wide = np.random.default_rng(1).normal(size=(42, 400))
    cold = model.fit(wide, Y).n_iter_
    assert model.fit(wide, Y).n_iter_ < cold
    with pytest.warns(ConvergenceWarning, match="iteration_limit"):
        infimum.sklearn.Lasso(1e-3, max_iter=1).fit(wide, Y)


def test_infimum_does_not_import_scikit_learn():
    program = "import sys, infimum; assert 'sklearn' not in sys.modules"
    environment = os.environ | {"PYTHONPATH": str(BUILD / "python")}
    subprocess.run([sys.executable, "-c", program], env=environment, check=True)


def test_folds_depend_on_the_seed_and_not_on_the_threads():
    random = np.random.default_rng(4)
    a = random.normal(size=(120, 400))
    b = a[:, :5].sum(axis=1) + random.normal(size=120)
    one, two, other = (
        infimum.lasso_cv(a, b, 20, path_ratio=0.05, **options)
        for options in ({"threads": 1}, {"threads": 2}, {"seed": 1})
    )
    assert one.status == "optimal" and one.fold_status == ["optimal"] * 5
    assert np.array_equal(one.fold_errors, two.fold_errors) and np.array_equal(one.fit.x, two.fit.x)
    assert not np.allclose(one.fold_errors, other.fold_errors)


@pytest.mark.parametrize("form", [np.asfortranarray, scipy.sparse.linalg.aslinearoperator])
def test_leaving_one_out_of_least_squares_has_a_closed_form(form):
    used = WEIGHTS > 0
    a, b = np.sqrt(WEIGHTS[used, None]) * X[used], np.sqrt(WEIGHTS[used]) * Y[used]
    hat = a @ np.linalg.pinv(a)
    errors = ((b - hat @ b) / (1 - np.diag(hat))) ** 2 / WEIGHTS[used]
    result = infimum.lasso_cv(form(X), Y, [0], cv=used.sum(), sample_weights=WEIGHTS)
    assert np.sort(result.fold_errors[:, 0]) == pytest.approx(np.sort(errors), rel=1e-6)


def test_a_fold_is_standardized_on_its_own_rows():
    training, test = np.arange(28), np.arange(28, 42)
    result = infimum.lasso_cv(X, Y, [4.2], cv=[(training, test)], intercept=True, standardize=True)
    scaled = X / X[training].std(axis=0)
    peer = linear_model.Lasso(0.1, **EXACT).fit(scaled[training], Y[training])
    assert result.mean_error[0] == pytest.approx(np.mean((peer.predict(scaled) - Y)[test] ** 2))


def test_stopping_and_bad_folds():
    events = []
    result = infimum.lasso_cv(X, Y, [1, 2], progress=lambda event: events.append(event) or True)
    assert result.status == "interrupted" and events[0].phase == "folds"
    assert result.lambda_best is None
    for cv in ([], [([0, 1], [42])], [([0, 1], np.zeros(42, bool))], 43, 2.5):
        with pytest.raises(infimum.InputError):
            infimum.lasso_cv(X, Y, cv=cv)
