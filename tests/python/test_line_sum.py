"""The plan's sums: values, bits, misuse, threads and pickling."""

import copy
import os
import pickle
import signal
import threading
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from types import MappingProxyType

import dask
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy_lines import GRID, assert_sum, random_lines

from simdvoigt import LineSum, add_lines, add_lines_binned, add_lines_by_layer

LINE = {"center": np.array([1.0, 2]), "strength": 1, "doppler_hwhm": 1.0, "lorentz_hwhm": 1.0}
LONG_GRID = np.linspace(0, 100, 100_001)
ENDLESS = LINE | {"center": np.linspace(0, 100, 1_000_000)}  # in a precise sum


@pytest.mark.parametrize("shape", [(1,), (300,), (1, 40), (3, 40)])
@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_sums_are_scipys(shape, dtype):
    lines = {field: values.astype(dtype) for field, values in random_lines(shape).items()}
    assert_sum(LineSum(GRID).add(lines), GRID, lines)


@pytest.mark.parametrize("options", [{}, {"cutoff": 2, "subtract_pedestal": True, "threads": 2}])
@pytest.mark.parametrize(
    ("add", "shape"),
    [(add_lines, (200,)), (add_lines_binned, (200,)), (add_lines_by_layer, (3, 9))],
)
def test_the_bits_are_the_functions_whatever_came_before(add, shape, options):
    plan, lines = LineSum(GRID, add is add_lines_binned, **options), random_lines(shape)
    for extras in ({}, {"gamma2": 0.002, "delta2": -0.001, "narrowing": 0.01 + 0.002j}):
        expected = add(GRID, **lines, **extras, **options)
        plan.add(random_lines((2, 500), seed=2))
        assert_array_equal(plan.add(lines | extras), expected)
        # Only a dict of NumPy's own arrays and numbers takes the short way.
        assert_array_equal(plan.add(MappingProxyType(lines | extras)), expected)


def test_the_two_spellings_of_a_complex_narrowing():
    plan, parts = LineSum(GRID), {"narrowing": 0.25, "narrowing_shift": 0.125}
    lines = random_lines((5,))
    together = plan.add(lines | {"narrowing": np.full(5, 0.25 + 0.125j, np.complex64)})
    assert_array_equal(together, plan.add(lines | parts))
    assert not np.allclose(together, plan.add(lines | {"narrowing": 0.25}))


def test_columns_with_any_strides_broadcast():
    table = random_lines((4, 60))
    lines = {
        "center": table["center"][0, ::-2],
        "strength": np.asfortranarray(table["strength"])[::-1, 30:],
        "doppler_hwhm": np.float32(0.02),
        "lorentz_hwhm": table["lorentz_hwhm"][:, :1].astype(np.float32),
        "mixing": np.array(0.01),
    }
    assert_sum(LineSum(GRID).add(lines), GRID, lines)


def test_the_plan_keeps_its_own_grid():
    grid, lines = GRID.copy(), random_lines((5,))
    plan = LineSum(grid)
    grid[:] = np.nan
    assert_sum(plan.add(lines), GRID, lines)


@pytest.mark.parametrize("order", ["C", "F"])
@pytest.mark.parametrize("view", [np.s_[:], np.s_[::-1, ::-1]])
def test_chunks_add_to_a_spectrum(order, view):
    plan, lines = LineSum(GRID), random_lines((3, 40))
    spectra = np.zeros((3, GRID.size), order=order)[view]
    for chunk in (np.s_[:, :15], np.s_[:, 15:]):
        assert plan.add({field: lines[field][chunk] for field in lines}, spectra) is spectra
    assert_sum(spectra, GRID, lines)


def test_a_column_may_lie_in_the_spectrum():
    grid, spectrum = np.arange(3.0), np.array([1.0, 2, 3])
    expected = add_lines(grid, **LINE | {"strength": [1, 2]}, spectrum=spectrum.copy())
    for add in (LineSum(grid).add, lambda lines, to: add_lines(grid, **lines, spectrum=to)):
        target = spectrum.copy()
        assert_array_equal(add(LINE | {"strength": target[:2]}, target), expected)


def test_nothing_to_sum():
    assert_array_equal(LineSum([1, 2]).add(LINE | {"center": np.ones(0)}), [0, 0])
    assert LineSum([1, 2]).add(LINE | {"center": np.ones((0, 3))}).shape == (0, 2)
    assert LineSum([]).add(LINE).shape == LineSum([], bins=True).add(LINE).shape == (0,)


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
@pytest.mark.parametrize("holder", [dict, MappingProxyType])
def test_neither_a_column_nor_the_spectrum_is_copied(dtype, holder):
    plan, spectrum = LineSum(LONG_GRID, cutoff=0.01), np.zeros(LONG_GRID.size)
    lines = holder(LINE | {"center": np.linspace(0, 1, 200_000, dtype=dtype)})
    tracemalloc.start()
    plan.add(lines, spectrum)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 50_000
    assert spectrum[0] > 0 == spectrum[-1]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"lorentz": 1.0}, "lines has 'lorentz', which is none of center, "),
        ({3: 1.0}, "lines has 3, which"),
        ({"lorentz_hwhm": np.array([1, -0.5], "f")}, r"lines\[1\].lorentz_hwhm = -0.5 is negative"),
        ({"cutoff": np.array([1, np.nan])}, r"lines\[1\].cutoff = nan"),
        ({"threshold": np.array([-1.0, 0])}, r"lines\[0\].threshold = -1"),
        ({"strength": np.ones(3)}, r".* center has \(2,\), strength has \(3,\)"),
        ({"strength": np.ones((1, 1, 2))}, r"strength has shape \(1, 1, 2\)"),
        ({"strength": np.ones((2, 2))}, r"spectrum has shape \(3,\), but needs two dimensions"),
        ({"strength": [[1], [1, 2]]}, "strength is no array of numbers"),
        ({"strength": np.ma.array([1.0, 2], mask=[0, 1])}, "strength has masked elements"),
        ({"cutoff": "25"}, "cutoff has dtype <U2"),
        ({"narrowing": 1j, "narrowing_shift": 1}, "narrowing is complex"),
    ],
)
def test_a_bad_column_is_named_and_writes_nothing(change, message):
    spectrum = np.zeros(3)
    with pytest.raises(ValueError, match=r"^simdvoigt::LineSum\.add: " + message):
        LineSum([1, 2, 3]).add(LINE | change, spectrum)
    assert not spectrum.any()


def test_other_misuse():
    plan = LineSum([1, 2, 3])
    with pytest.raises(ValueError, match="lines lacks 'strength'"):
        plan.add({"center": 1, "doppler_hwhm": 1, "lorentz_hwhm": 1, "mixing": 0})
    with pytest.raises(TypeError, match="lines is a list"):
        plan.add([1, 1, 1, 1])
    with pytest.raises(ValueError, match="spectrum has size 4, but grid has size 3"):
        plan.add(LINE, np.zeros(4))
    with pytest.raises(ValueError, match=r"spectrum has shape \(3, 2\), but needs \(2, 3\)"):
        plan.add(LINE | {"strength": np.ones((2, 1))}, np.zeros((3, 2)))
    with pytest.raises(ValueError, match="spectrum is read-only"):
        plan.add(LINE, np.frombuffer(bytes(24)))
    with pytest.raises(ValueError, match=r"^simdvoigt::LineSum: grid\[2\] = 2 follows 3"):
        LineSum([1, 3, 2])
    with pytest.raises(ValueError, match="LineSum: cutoff = -1 is negative"):
        LineSum([1, 2], cutoff=-1)
    with pytest.raises(TypeError, match=r"cutoff has shape \(2,\), but needs to be one number"):
        LineSum([1, 2], cutoff=[1, 2])
    with pytest.raises(TypeError, match="bins = 'no' is neither"):
        LineSum([1, 2], "no")
    with pytest.raises(TypeError, match=r"LineSum\(\) got an unexpected keyword argument 'cutof'"):
        LineSum([1, 2], cutof=1)


def test_progress_of_the_plan_or_of_the_call():
    plans, calls = [], []
    plan = LineSum(GRID, progress=plans.append)
    plan.add(LINE)
    plan.add(LINE, np.zeros(GRID.size), progress=calls.append)
    assert plans.count(1) == calls.count(1) == plans[-1] == calls[-1] == 1


def test_a_stopped_sum_leaves_the_spectrum_and_the_plan_as_they_were():
    plan, spectrum = LineSum(LONG_GRID, accuracy="precise"), np.ones(LONG_GRID.size)
    with pytest.raises(ZeroDivisionError):
        plan.add(ENDLESS, spectrum, progress=lambda done: 1 / (done < 1e-4))
    with pytest.raises(ZeroDivisionError):
        plan.add(LINE, spectrum, progress=lambda done: 1 / (1 - done))
    assert_array_equal(spectrum, 1)
    assert_array_equal(plan.add(LINE), add_lines(LONG_GRID, **LINE, accuracy="precise"))


def test_a_callback_cannot_use_its_own_plan():
    plan = LineSum(LONG_GRID, accuracy="precise")
    with pytest.raises(ValueError, match=r"^simdvoigt::LineSum\.add: "):
        plan.add(ENDLESS, progress=lambda done: plan.add(LINE))


def test_threads_take_turns():
    plan, lists = LineSum(GRID), [random_lines((2000,), seed) for seed in range(24)]
    with ThreadPoolExecutor(4) as pool:
        spectra = list(pool.map(plan.add, lists))
    assert_array_equal(spectra, [add_lines(GRID, **lines) for lines in lists])


@pytest.mark.parametrize("waiting", [False, True], ids=["summing", "waiting"])
def test_ctrl_c(waiting):
    plan, spectrum = LineSum(LONG_GRID, accuracy="precise"), np.ones(LONG_GRID.size)
    started, over = threading.Event(), threading.Event()

    def hold(done):
        started.set()
        over.wait()
        raise InterruptedError

    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT))
    with ThreadPoolExecutor(1) as pool:
        if waiting:
            pool.submit(plan.add, ENDLESS, progress=hold)
            started.wait()
        timer.start()
        try:
            with pytest.raises(KeyboardInterrupt):
                plan.add(ENDLESS, spectrum)
        finally:
            over.set()
            timer.cancel()
            signal.signal(signal.SIGINT, handler)
    assert_array_equal(spectrum, 1)


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda plan: pickle.loads(pickle.dumps(plan))])
def test_a_copy_has_the_grid_and_the_options(clone):
    options, lines = {"cutoff": 1.5, "subtract_pedestal": True}, random_lines((20,))
    plan = clone(LineSum(GRID[::-1], bins=True, **options))
    assert_array_equal(plan.add(lines), add_lines_binned(GRID[::-1], **lines, **options))
    assert repr(plan) == "<simdvoigt.LineSum of 800 bins>"


def test_dask_sends_a_plan_to_another_process():
    plan, lines = LineSum(GRID), random_lines((20,))
    spectrum = dask.delayed(plan.add)(lines).compute(scheduler="processes", num_workers=1)
    assert_allclose(spectrum, plan.add(lines), rtol=0)
