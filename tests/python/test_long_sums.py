"""Progress, Ctrl-C and memory, in sums that are long."""

import os
import signal
import threading
import time
import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from simdvoigt import add_lines, add_lines_binned, add_lines_by_layer

GRID = np.linspace(0, 100, 100_001)
SUMS = {add_lines: GRID.shape, add_lines_binned: GRID.size - 1, add_lines_by_layer: (2, GRID.size)}


def lines(count):
    return np.linspace(0, 100, count), 1, 0.01, 0.05


def endless(add, spectrum, **options):
    """A sum that would take minutes."""
    add(GRID, *lines(1_000_000), spectrum=spectrum, accuracy="precise", **options)


@pytest.mark.parametrize("threads", [1, 2])
def test_progress_rises_to_one_on_the_calling_thread(threads):
    calls = []
    options = {"accuracy": "precise", "threads": threads}

    def note(fraction):
        calls.append((fraction, threading.get_ident()))

    spectrum = add_lines(GRID, *lines(3000), progress=note, **options)
    fractions, callers = zip(*calls, strict=True)
    assert list(fractions) == sorted(fractions)
    assert 0 <= fractions[0] < 1 == fractions[-1]
    assert set(callers) == {threading.get_ident()}
    assert_array_equal(spectrum, add_lines(GRID, *lines(3000), **options))


def test_even_an_empty_sum_ends_at_one():
    fractions = []
    add_lines([], [], 1, 1, 1, progress=fractions.append)
    assert fractions == [1]


def test_progress_must_be_callable():
    with pytest.raises(TypeError, match="progress = True is not callable"):
        add_lines(GRID, *lines(1), progress=True)


@pytest.mark.parametrize("add", SUMS)
def test_an_error_in_progress_stops_the_sum(add):
    spectrum = np.ones(SUMS[add])
    with pytest.raises(ZeroDivisionError):
        endless(add, spectrum, progress=lambda fraction: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        add(GRID, *lines(1), spectrum=spectrum, progress=lambda fraction: 1 / (1 - fraction))
    assert_array_equal(spectrum, 1)


@pytest.mark.parametrize("add", SUMS)
@pytest.mark.parametrize("threads", [1, 3])
def test_ctrl_c(add, threads):
    """The delay is counted in processor time, which a busy machine does not stretch."""
    spectrum, sent = np.ones(SUMS[add]), []

    def press():
        sent.append(time.process_time())
        os.kill(os.getpid(), signal.SIGINT)

    # A shell starts a background job with this signal ignored.
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.2, press)
    timer.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            endless(add, spectrum, threads=threads)
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, handler)
    assert time.process_time() - sent[0] < 0.5 * threads
    assert_array_equal(spectrum, 1)


def test_python_may_end_during_a_sum_on_a_daemon_thread(python):
    code = """
        import threading, time, numpy as np, simdvoigt

        class SlowToEnd:
            def __del__(self, sleep=time.sleep):
                sleep(0.3)

        x, running = np.linspace(0, 100, 300_000), threading.Event()
        options = {"accuracy": "precise", "threads": 2, "progress": lambda _: running.set()}
        arguments = x, x, 1, 1, 1
        threading.Thread(None, simdvoigt.add_lines, None, arguments, options, daemon=True).start()
        time.last = SlowToEnd()
        print(running.wait())
    """
    assert python(code) == "True"


@pytest.mark.parametrize("add", SUMS)
def test_the_list_is_not_copied(add):
    count = 500_000
    table = np.column_stack(np.broadcast_arrays(*lines(count)))
    tracemalloc.start()
    add(GRID[:100], table[::-1, 0], 1, [0.01], table[:, 3], cutoff=0.1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < count
