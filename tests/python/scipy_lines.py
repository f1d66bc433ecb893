"""Sums of lines and their Jacobians from SciPy, line by line, for the tests of LineSum."""

import numpy as np
from scipy import special

FIELDS = ("center", "strength", "doppler_hwhm", "lorentz_hwhm", "mixing")
GRID = np.linspace(1000, 1010, 801)


def random_lines(shape, seed=1):
    low, high = [999, -0.5, 0.01, 0.005, -0.05], [1011, 2, 0.05, 0.2, 0.05]
    values = np.random.default_rng(seed).uniform(low, high, (*shape, 5))
    return {field: values[..., place].copy() for place, field in enumerate(FIELDS)}


def complex_profiles(grid, lines):
    """Of unit area, indexed by layer if there are any, then by point and line."""
    center, doppler, lorentz = (
        column(lines, field) for field in ("center", "doppler_hwhm", "lorentz_hwhm")
    )
    unit = doppler / np.sqrt(np.log(2))
    return special.wofz((grid[:, None] - center + 1j * lorentz) / unit) / (unit * np.sqrt(np.pi))


def column(lines, field, default=0.0):
    return np.atleast_1d(np.asarray(lines.get(field, default), float))[..., None, :]


def window(grid, lines):
    return abs(grid[:, None] - column(lines, "center")) <= column(lines, "cutoff", np.inf)


def profiles(grid, lines):
    """Each whole line, and the magnitude that its error is measured against."""
    shape, strength = complex_profiles(grid, lines), column(lines, "strength")
    mixed = column(lines, "mixing") * shape.imag
    return strength * (shape.real + mixed), abs(strength) * (shape.real + abs(mixed))


def assert_sum(result, grid, lines):
    values, sizes = (np.sum(each * window(grid, lines), axis=-1) for each in profiles(grid, lines))
    assert result.shape == values.shape
    assert np.all(abs(result - values) <= 2e-6 * sizes)


def jacobian(grid, lines, field):
    """Each line's derivative by central differences, and the scale of the bound on it."""
    step = 2.0**-20
    above, below = (
        profiles(grid, lines | {field: np.float64(lines.get(field, 0)) + change})[0]
        for change in (step, -step)
    )
    slopes, shape = (above - below) / (2 * step), complex_profiles(grid, lines)
    size, strength = profiles(grid, lines)[1], abs(column(lines, "strength"))
    if field == "strength":
        scales = size / strength
    elif field == "mixing":
        scales = strength * abs(shape)
    else:
        widths = np.hypot(column(lines, "doppler_hwhm"), column(lines, "lorentz_hwhm"))
        scales = abs(slopes) + size / np.hypot(grid[:, None] - column(lines, "center"), widths)
    return slopes * window(grid, lines), scales * window(grid, lines)


def assert_jvp(result, grid, lines, steps):
    expected = bound = 0
    for field in steps:
        slopes, scales = jacobian(grid, lines, field)
        expected = expected + np.sum(slopes * column(steps, field), axis=-1)
        bound = bound + np.sum(scales * abs(column(steps, field)), axis=-1)
    assert result.shape == expected.shape
    assert np.all(abs(result - expected) <= 1e-4 * bound)


def assert_vjp(gradients, grid, lines, weights):
    assert gradients
    for field, gradient in gradients.items():
        shape = np.shape(lines.get(field, 0))
        slopes, scales = jacobian(grid, lines, field)
        expected = summed_to(shape, np.sum(slopes * weights[..., None], axis=-2))
        bound = summed_to(shape, np.sum(scales * abs(weights[..., None]), axis=-2))
        assert gradient.shape == shape
        assert np.all(abs(gradient - expected) <= 1e-4 * bound), field


def summed_to(shape, values):
    padded = (1,) * (values.ndim - len(shape)) + shape
    return values.sum(tuple(axis for axis, size in enumerate(padded) if size == 1)).reshape(shape)
