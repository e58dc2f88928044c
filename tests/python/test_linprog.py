import numpy as np
import pytest
import scipy.optimize
import scipy.sparse

import infimum


def random_problem(seed):
    """In general position, so that the solution and its marginals are unique."""
    random = np.random.default_rng(seed)
    count, limits, targets = random.integers(4, 14), random.integers(0, 14), random.integers(0, 4)
    point = random.normal(size=count)
    a_ub, a_eq = random.normal(size=(limits, count)), random.normal(size=(targets, count))
    lower, upper = point - 3 * random.random(count), point + 3 * random.random(count)
    return {
        "c": random.normal(size=count),
        "A_ub": a_ub,
        "b_ub": a_ub @ point + random.normal(0.5, 1.5, limits),
        "A_eq": a_eq,
        "b_eq": a_eq @ point,
        "bounds": [
            (low if random.random() < 0.8 else None, high if random.random() < 0.6 else None)
            for low, high in zip(lower, upper, strict=True)
        ],
    }


def assert_same(ours, theirs):
    assert (ours.status, ours.success) == (theirs.status, theirs.success)
    if not theirs.success:
        assert ours.x is None and ours.fun is None and ours.ineqlin.marginals is None
        return
    for name in ("x", "fun", "slack", "con"):
        np.testing.assert_allclose(ours[name], theirs[name], rtol=1e-7, atol=1e-7)
    for side in ("ineqlin", "eqlin", "lower", "upper"):
        for name in ("residual", "marginals"):
            np.testing.assert_allclose(ours[side][name], theirs[side][name], rtol=1e-7, atol=1e-7)


@pytest.mark.parametrize("method", ["highs", "highs-ds", "highs-ipm", "tableau"])
def test_agrees_with_scipy(method):
    statuses = set()
    for seed in range(150):
        problem = random_problem(seed)
        theirs = scipy.optimize.linprog(**problem, options={"presolve": False})
        assert_same(infimum.linprog(**problem, method=method), theirs)
        statuses.add(theirs.status)
    assert statuses == {0, 2, 3}


def with_repeated_entries(a):
    rows, columns = np.nonzero(a)
    starts = 2 * np.searchsorted(rows, np.arange(len(a) + 1)).astype(np.int64)
    return scipy.sparse.csr_array(
        ((a[rows, columns] / 2).repeat(2), columns.repeat(2), starts), a.shape
    )


@pytest.mark.parametrize(
    "form",
    [
        np.ndarray.tolist,
        np.asfortranarray,
        lambda a: a.astype(np.float32),
        lambda a: a.astype(">i8"),
        lambda a: a.repeat(2, axis=1)[:, ::2],
        scipy.sparse.csr_matrix,
        scipy.sparse.csc_array,
        scipy.sparse.coo_array,
        scipy.sparse.lil_array,
        with_repeated_entries,
    ],
)
def test_every_form_of_matrix(form):
    a = np.array([[1.0, 2, 0], [3, 0, 1]])
    result = infimum.linprog([-1, -1, -1], form(a), [[4], [6]])
    np.testing.assert_allclose(result.x, [0, 2, 6])


@pytest.mark.parametrize(
    "bounds",
    [
        None,
        (0, None),
        (-1, None),
        (1, 2),
        [(1, 2)],
        [(None, 1), (0.5, np.nan)],
        np.array([[0, 1], [2, 3]]),
        (3, 2),
    ],
)
def test_every_form_of_bounds(bounds):
    problem = {"c": [-1, 2], "A_ub": [[1, 1]], "b_ub": 5, "bounds": bounds}
    assert_same(infimum.linprog(**problem), scipy.optimize.linprog(**problem))


def test_scipys_options():
    problem = random_problem(1) | {"bounds": (-9, 9)}
    assert infimum.linprog(**problem, options={"maxiter": 1, "presolve": False}).status == 1
    with pytest.warns(UserWarning, match="no effect"):
        options = {"simplex_dual_edge_weight_strategy": "devex", "dual_feasibility_tolerance": 1e-9}
        assert infimum.linprog(**problem, options=options).success


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"c": []}, "c has no entries"),
        ({"c": [1, np.nan]}, "cost"),
        ({"c": [[1, 2], [3, 4]]}, "must be a vector"),
        ({"c": [1j, 1]}, "must be real"),
        ({"A_ub": [[1, "x"]]}, "array of numbers"),
        ({"A_ub": [[1, 2], [3]]}, "array of numbers"),
        ({"A_ub": [1, 1]}, "must be a matrix"),
        ({"A_ub": None}, "must be a matrix"),
        ({"A_ub": [[1, np.inf]]}, "inf"),
        ({"b_ub": [1, 2]}, "b_ub has 2 entries"),
        ({"b_ub": None}, "b_ub has 0 entries"),
        ({"bounds": [(0, 1)] * 3}, "one pair or 2"),
        ({"integrality": [0, 4]}, "integrality must"),
        ({"method": "best"}, "option method takes auto"),
    ],
)
def test_bad_input(change, cause):
    with pytest.raises(ValueError, match=cause):
        infimum.linprog(**{"c": [1, 1], "A_ub": [[1, 1]], "b_ub": [1]} | change)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"threds": 1}, "unknown option 'threds'"),
        ({"threads": 1.5}, "whole number"),
        ({"time_limit": -1}, "must lie between"),
    ],
)
def test_a_bad_option_is_ignored_with_a_warning(options, cause):
    with pytest.warns(scipy.optimize.OptimizeWarning, match=cause):
        assert infimum.linprog([2], bounds=(1, 3), options=options).fun == 2


def test_indices_outside_a_sparse_matrix_are_refused():
    a = scipy.sparse.csr_array([[1.0, 1.0]])
    a.indices[1] = 7
    with pytest.raises(infimum.InputError, match="do not fit"):
        infimum.linprog([1, 1], a, [1])
