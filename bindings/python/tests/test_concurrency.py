"""Threads, forks, progress and Ctrl-C."""

import multiprocessing
import os
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from support import ESTIMATORS, QUERIES, TRUTH, assert_same_predictions

import spherewarp as sw


def noisy_data(n):
    x = sw.uniform_sample(n, seed=1)
    return sw.Data.from_xyz(x, TRUTH.simulate(x, 1e4, seed=2))


@pytest.fixture(scope="module")
def large():
    """Enough rows for a fit to start threads."""
    return noisy_data(10_000)


@pytest.fixture
def ctrl_c():
    """Press Ctrl-C as soon as the main thread is inside a function of the library.

    With no forced switches, the other thread can only run once a call releases the GIL. So this
    waits on no clock, and the interrupt also shows that the GIL was released.
    """
    main, finished = threading.get_ident(), threading.Event()

    def press(function):
        while not finished.wait(1e-4):
            frame = sys._current_frames()[main]
            if frame.f_code.co_name == "call" and frame.f_locals["function"] is function:
                os.kill(os.getpid(), signal.SIGINT)
                return

    interval = sys.getswitchinterval()
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    sys.setswitchinterval(1000)
    with ThreadPoolExecutor(1) as pool:
        yield lambda name: pool.submit(press, getattr(sw._native.lib, f"spherewarp_{name}"))
        finished.set()
    sys.setswitchinterval(interval)
    signal.signal(signal.SIGINT, handler)


# A rotation has a closed form, and so no long fit.
@pytest.mark.parametrize("name", [name for name in ESTIMATORS if name != "rotation"])
def test_ctrl_c_cancels_a_fit_and_the_next_one_works(name, data, ctrl_c):
    estimator = ESTIMATORS[name]
    expected, long_fit = estimator(data), noisy_data(200_000)
    ctrl_c(estimator.func.__name__)
    with pytest.raises(KeyboardInterrupt) as caught:
        estimator(long_fit)
    # It was raised in the callback, and so ended the call rather than waiting for it.
    assert caught.traceback[-1].name == "_tell"
    assert_same_predictions(estimator(data), expected)


def test_ctrl_c_cancels_a_prediction(ctrl_c):
    warp, x = sw.Warp.from_random(16, 100, 1e-3, seed=1), sw.uniform_sample(200_000, seed=1)
    ctrl_c("warp_apply")
    with pytest.raises(KeyboardInterrupt) as caught:
        warp.apply(x)
    assert caught.traceback[-1].name == "_tell"


def test_progress_rises_on_the_calling_thread(large):
    def fit():
        calls = []
        sw.fit(
            large, 1e-4, 3, threads=2, progress=lambda f: calls.append((f, threading.get_ident()))
        )
        return calls, threading.get_ident()

    with ThreadPoolExecutor(1) as pool:
        calls, caller = pool.submit(fit).result()
    fractions, threads = zip(*calls, strict=True)
    assert set(threads) == {caller}
    assert (np.diff([0, *fractions, 1]) >= 0).all()


def test_an_exception_from_progress_reaches_the_caller_once(data):
    with pytest.raises(ZeroDivisionError):
        sw.fit(data, 1e-4, 3, progress=lambda fraction: fraction / 0)
    assert sw.fit(data, 1e-4, 3).stop_reason == "converged"


def test_threads_share_data_and_models(estimator, data):
    model = estimator(data)
    with ThreadPoolExecutor(3) as pool:
        fitted = pool.map(lambda _: estimator(data).predict(QUERIES), range(3))
        shared = pool.map(model.predict, [QUERIES] * 3)
    assert_array_equal([*fitted, *shared], [model.predict(QUERIES)] * 6)


# From Python 3.12, the idle threads of NumPy's BLAS draw this warning.
@pytest.mark.filterwarnings("ignore:.*use of fork:DeprecationWarning")
def test_a_forked_child_fits_as_its_parent_did(estimator, large):
    settings = {"threads": 2} | ({"bandwidth": 50} if estimator.func is sw.fit_local_linear else {})
    parent = estimator(large, **settings)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        child = pool.apply_async(estimator, [large], settings).get(timeout=300)
    assert child.to_bytes() == parent.to_bytes()
