"""The plan's jvp and vjp, against mpmath's values and differences of SciPy's profiles."""

import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy_lines import FIELDS, GRID, assert_jvp, assert_vjp, random_lines

from simdvoigt import LineSum, _sum_calls

LINE = {"center": np.array([1.0, 2]), "strength": 1.0, "doppler_hwhm": 1.0, "lorentz_hwhm": 1.0}


def noise(*shape):
    return np.random.default_rng(7).normal(size=shape)


def atmosphere(layers, count):
    """Each way in which a column can broadcast."""
    table = random_lines((layers, count))
    return {
        "center": table["center"][0],
        "strength": table["strength"],
        "doppler_hwhm": 0.02,
        "lorentz_hwhm": table["lorentz_hwhm"][:, :1],
        "mixing": table["mixing"][:1],
    }


@pytest.mark.parametrize(("accuracy", "error"), [("standard", 1e-4), ("precise", 1e-8)])
@pytest.mark.parametrize(
    ("point", "lorentz", "slopes"),
    [
        (0.01, 0.003, [2832.450528, 20.52910968, 1041.823941, -179.7319758]),
        (1, 7, [1.782525883e-3, 0.04456334621, -9.46364646e-6, -6.111534946e-3]),
    ],
)
def test_mpmaths_derivatives(point, lorentz, slopes, accuracy, error):
    plan = LineSum([point], accuracy=accuracy)
    line = {"center": 0, "strength": 1, "doppler_hwhm": 0.008, "lorentz_hwhm": lorentz}
    scale = slopes[1] / np.linalg.norm([point, 0.008, lorentz])
    gradients = plan.vjp(line, [1])
    assert list(gradients) == list(line)
    for field, slope in zip(line, slopes, strict=True):
        results = gradients[field], plan.jvp(line, {field: 1})[0]
        assert_allclose(results, slope, rtol=error, atol=error * scale * (field != "strength"))


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
@pytest.mark.parametrize("shape", [(150,), (3, 30)])
def test_each_field_of_each_line(shape, dtype):
    lines = random_lines(shape) | {"cutoff": abs(noise(*shape)) * 4}
    lines = {field: values.astype(dtype) for field, values in lines.items()}
    plan, weights = LineSum(GRID), noise(*shape[:-1], GRID.size).astype(dtype)
    steps = dict(zip(FIELDS, noise(5, *shape).astype(dtype), strict=True))
    assert_jvp(plan.jvp(lines, steps), GRID, lines, steps)
    gradients = plan.vjp(lines, weights)
    assert tuple(gradients) == FIELDS
    assert_vjp(gradients, GRID, lines, weights)


def test_steps_broadcast_and_may_add_layers():
    plan, lines = LineSum(GRID), random_lines((30,))
    for steps in ({"center": 1}, {"mixing": [2]}, {"strength": noise(30), "center": noise(3, 1)}):
        assert_jvp(plan.jvp(lines, steps), GRID, lines, steps)
    assert_array_equal(plan.jvp(lines, {}), np.zeros(GRID.size))


@pytest.mark.parametrize("order", ["C", "F"])
def test_gradients_are_summed_over_broadcast_axes(order):
    lines, weights = atmosphere(4, 30), noise(4, GRID.size).copy(order)
    assert_vjp(LineSum(GRID).vjp(lines, weights), GRID, lines, weights)


@pytest.mark.parametrize("order", ["C", "F"])
def test_layers_in_blocks(monkeypatch, order):
    monkeypatch.setattr(_sum_calls, "LEAST_SCRATCH", 0)
    grid, fractions = GRID[::40], []
    plan, lines, weights = LineSum(grid), atmosphere(11, 50), noise(11, grid.size).copy(order)
    assert_vjp(plan.vjp(lines, weights, progress=fractions.append), grid, lines, weights)
    assert fractions == sorted(fractions)
    assert fractions[0] < fractions[-1] == 1

    lines["strength"][9, 3] = np.nan
    with pytest.raises(ValueError, match=r"lines\[9\]\[3\].strength = nan"):
        plan.vjp(lines, weights)


def test_scratch_stays_near_the_size_of_the_inputs(monkeypatch):
    monkeypatch.setattr(_sum_calls, "LEAST_SCRATCH", 0)
    lines = random_lines((5000,)) | {"lorentz_hwhm": np.full((100, 1), 0.1)}
    plan, weights = LineSum(GRID[::80]), np.ones((100, 11))
    tracemalloc.start()
    plan.vjp(lines, weights)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 5 * sum(values.nbytes for values in lines.values())


def test_wrt_chooses_the_fields():
    plan, lines, weights = LineSum(GRID), random_lines((30,)), noise(GRID.size)
    del lines["mixing"]
    assert list(plan.vjp(lines, weights, "center")) == ["center"]
    assert plan.vjp(lines, weights, []) == {}
    gradients = plan.vjp(lines, weights, ("mixing", "strength"))
    assert list(gradients) == ["mixing", "strength"]
    assert_vjp(gradients, GRID, lines, weights)


def test_in_bins_with_a_pedestal_both_are_the_slope_of_the_precise_sum():
    options = {"bins": True, "cutoff": 3, "subtract_pedestal": True}
    plan, precise = LineSum(GRID, **options), LineSum(GRID, **options, accuracy="precise")
    lines, weights = random_lines((30,)), noise(GRID.size - 1)
    del lines["mixing"]
    above, below = (
        precise.add(lines | {"lorentz_hwhm": lines["lorentz_hwhm"] + h}) for h in (1e-6, -1e-6)
    )
    slope = (above - below) / 2e-6
    assert_allclose(plan.jvp(lines, {"lorentz_hwhm": 1}), slope, atol=1e-5 * abs(slope).max())
    gradient = plan.vjp(lines, weights)["lorentz_hwhm"]
    assert_allclose(gradient.sum(), weights @ slope, atol=1e-5 * abs(weights) @ abs(slope))


def test_no_lines_or_no_layers():
    plan = LineSum([1, 2, 3])
    gradients = plan.vjp(LINE | {"center": []}, np.ones(3))
    assert (gradients["center"].shape, gradients["strength"]) == ((0,), 0)
    gradients = plan.vjp(LINE | {"strength": np.ones((0, 1))}, np.ones((0, 3)))
    assert_array_equal(gradients["center"], [0, 0])


@pytest.mark.parametrize(
    ("lines", "steps", "message"),
    [
        ({}, {"cutoff": 1.0}, "steps has 'cutoff', which is none of"),
        ({}, {"center": np.ones(3)}, r"steps.center has shape \(3,\), which does not .* \(2,\)"),
        ({"center": 1.0}, {"center": np.ones(3)}, r"steps.center has shape \(3,\)"),
        ({}, {"center": np.ones((2, 1)), "mixing": np.ones((3, 1))}, "steps.mixing has shape"),
        ({}, {"center": 1j}, "steps.center has dtype complex128"),
        ({}, {"strength": np.array([0, np.inf])}, r"steps\[1\].strength = inf"),
        ({"gamma2": 0.1}, {"center": 1.0}, ".*gamma2"),
    ],
)
def test_bad_steps_are_named(lines, steps, message):
    with pytest.raises(ValueError, match=r"^simdvoigt::LineSum\.jvp: " + message):
        LineSum([1, 2, 3]).jvp(LINE | lines, steps)


@pytest.mark.parametrize(
    ("lines", "weights", "wrt", "message"),
    [
        ({}, np.ones(2), None, r"weights has shape \(2,\), but needs \(3,\)"),
        ({}, np.ones((2, 3)), None, r"weights has shape \(2, 3\), but needs \(3,\)"),
        ({"strength": [[1], [2]]}, np.ones(3), None, r"weights .* but needs \(2, 3\)"),
        ({}, [1, np.nan, 1], None, r"weights\[1\] = nan"),
        ({}, np.ones(3), ["centre"], "wrt has 'centre', which is none of"),
        ({"narrowing": 0.1}, np.ones(3), None, ".*narrowing"),
    ],
)
def test_bad_weights_are_named(lines, weights, wrt, message):
    with pytest.raises(ValueError, match=r"^simdvoigt::LineSum\.vjp: " + message):
        LineSum([1, 2, 3]).vjp(LINE | lines, weights, wrt)


def test_steps_are_a_dict():
    with pytest.raises(TypeError, match="steps is a NoneType"):
        LineSum([1, 2, 3]).jvp(LINE, None)


def test_progress_can_stop_either():
    grid = np.linspace(0, 100, 100_001)
    plan = LineSum(grid, accuracy="precise", progress=lambda done: 1 / 0)
    lines = LINE | {"center": np.linspace(0, 100, 1_000_000)}
    with pytest.raises(ZeroDivisionError):
        plan.jvp(lines, {"center": 1})
    with pytest.raises(ZeroDivisionError):
        plan.vjp(lines, grid)
