"""Run by test_guest.py, in a process of its own: solves in workers that are forked."""

import ctypes
import multiprocessing
import os
import sys
import threading
import warnings
from concurrent.futures import ProcessPoolExecutor

import numpy as np

RANDOM = np.random.default_rng(0)
A = RANDOM.normal(size=(400, 3000))
B = A[:, :10].sum(axis=1)
DENSE = RANDOM.random((300, 300))
SAMPLES = RANDOM.normal(size=(200, 6))


def in_worker(work, *arguments):
    with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as pool:
        return pool.submit(work, *arguments).result()


def by_lp_method(method):
    import infimum

    model = infimum.Model()
    model.add_columns(-np.ones(len(DENSE)))
    model.add_rows(DENSE, upper=np.ones(len(DENSE)))
    return model.solve(method=method, threads=2).objective


def lasso(**options):
    import infimum

    result = infimum.lasso(A, B, 0.5, **options)
    assert result.status == "optimal"
    return result.objective


def fit(network, device="cpu"):
    import infimum

    result = infimum.sim.fit(network, SAMPLES, lambda_=0.01, threads=2, device=device)
    assert result.status == "optimal"
    return result.relative_error


def every_family(network, program):
    import infimum

    return [
        *map(by_lp_method, ("simplex", "tableau", "barrier", "pdhg")),
        lasso(threads=2),
        *(infimum.basis_pursuit(A, B, method=way, threads=2).objective for way in ("auto", "admm")),
        fit(network),
        infimum.gram(A[:, :30], 128, threads=2)[0, 1],
        infimum.sdp(program, 256, tolerance="1e-5", threads=2).objective,
    ]


def families(*files):
    answers = every_family(*files)
    assert in_worker(every_family, *files) == answers


def threads_in_a_solve(**options):
    """The most threads that a solve adds to the process."""
    before = set(os.listdir("/proc/self/task"))
    seen = []
    lasso(progress=lambda _: seen.append(set(os.listdir("/proc/self/task"))), **options)
    return max(len(threads - before) for threads in [*seen, set(os.listdir("/proc/self/task"))])


def solves_twice_over():
    with warnings.catch_warnings(action="error"):
        assert threads_in_a_solve(threads=2) >= min(2, len(os.sched_getaffinity(0))) - 1
        return in_worker(lasso), lasso()


def imported_after_the_fork(*_):
    """Another library has left OpenMP's workers idle, and nothing of ours saw the fork."""
    body = ctypes.CFUNCTYPE(None, ctypes.c_void_p)(lambda _: None)
    ctypes.CDLL("libgomp.so.1").GOMP_parallel(body, None, 2, 0)
    assert "infimum" not in sys.modules
    assert in_worker(solves_twice_over) == (lasso(), lasso())


def while_another_thread_solves(*_):
    answer, is_done, seen = lasso(), threading.Event(), []

    def keep_solving():
        while not is_done.is_set():
            seen.append(lasso())

    thread = threading.Thread(target=keep_solving)
    thread.start()
    try:
        assert [in_worker(lasso) for _ in range(3)] == [answer] * 3
    finally:
        is_done.set()
        thread.join()
    assert set(seen) == {answer}


def fit_with_warnings(network):
    with warnings.catch_warnings(record=True, action="always") as caught:
        return fit(network, "opencl"), [str(warning.message) for warning in caught]


def opencl(network, _):
    import infimum  # noqa: F401

    error, said = in_worker(fit_with_warnings, network)
    assert not said
    assert fit_with_warnings(network) == (error, [])
    again, [warning] = in_worker(fit_with_warnings, network)
    assert np.isclose(again, error, rtol=1e-3) and "OpenCL does not survive a fork" in warning


def count_threads(*_):
    print(threads_in_a_solve(), threads_in_a_solve(threads=2))


if __name__ == "__main__":
    globals()[sys.argv[1]](*sys.argv[2:])
