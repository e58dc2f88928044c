"""SciPy's own tests of `linprog` and `milp`, run from its package on ours."""

from types import SimpleNamespace

import pytest
from scipy.optimize.tests import test_linprog as linprog_tests
from scipy.optimize.tests import test_milp as milp_tests

import infimum

LEFT_OUT = {
    "test_callback": "HiGHS refuses a callback, and we take one",
    "test_integrality_without_highs": "SciPy drops the integers there, and we keep them",
    "test_highs_status_message": "expects HiGHS's status codes in the message",
    "test_result": "expects HiGHS's status codes in the message",
    "test_unknown_solvers_and_options": "expects the words of SciPy's warning",
    "TestLinprogHiGHSSimplexDual.test_maxiter": "expects a solve to need over three iterations",
    "TestLinprogHiGHSIPM.test_singleton_row_ub_1": "expects no iteration after presolve's proof",
    "TestLinprogHiGHSIPM.test_infeasible_inequality_bounds": "expects the same",
    "test_deprecation": "SciPy's old methods are deprecated, and ours of those names are not",
}


@pytest.fixture(autouse=True)
def ours(monkeypatch, request):
    if reason := LEFT_OUT.get(request.node.originalname) or LEFT_OUT.get(request.node.getmodpath()):
        pytest.skip(reason)
    if request.node.get_closest_marker("xslow"):
        pytest.skip("SciPy too leaves out its slowest tests by default")
    monkeypatch.setattr(linprog_tests, "linprog", infimum.linprog)
    monkeypatch.setattr(milp_tests, "milp", infimum.milp)
    # The types of the exceptions count, and not their wording.
    lenient = SimpleNamespace(
        **vars(pytest) | {"raises": lambda kind, match=None: pytest.raises(kind)}
    )
    monkeypatch.setattr(milp_tests, "pytest", lenient)


# The other classes test the engines behind SciPy's deprecated methods.
for module in (linprog_tests, milp_tests):
    globals().update(
        (name, test)
        for name, test in vars(module).items()
        if name.startswith(("test_", "TestLinprogHiGHS"))
    )
