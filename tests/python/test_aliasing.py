"""However the operands share memory, a ufunc leaves what a loop over single points would."""

import itertools

import numpy as np
import pytest
from numpy.lib.stride_tricks import as_strided
from numpy.testing import assert_array_equal

import simdvoigt

SIZE = 700  # more than one of the loops' blocks
UFUNCS = {
    f"{module.__name__}.{name}": getattr(module, name)
    for module in (simdvoigt, simdvoigt.precise, simdvoigt.special)
    for name in module.__all__
    if isinstance(getattr(module, name), np.ufunc)
}
# The views are of one array, so all of a loop's operands have one type.
LOOPS = [
    (name, types[0])
    for name, ufunc in UFUNCS.items()
    for types in ufunc.types
    if types[0] == types[-1]
]
BINARY = [(name, code) for name, code in LOOPS if (UFUNCS[name].nin, UFUNCS[name].nout) == (2, 1)]


def positive(code, *shape):
    values = np.random.default_rng(4).uniform(0.1, 9, (2, *shape))
    return (values[0] + 1j * values[1] if code in "FD" else values[0]).astype(code)


def view(memory, start, step, size=SIZE):
    """Any start and step, zero and negative ones too."""
    return as_strided(memory[start:], (size,), (step * memory.itemsize,))


@pytest.mark.parametrize("code", "fd")
@pytest.mark.parametrize("size", [1, 5, SIZE])
@pytest.mark.parametrize("one_y", [True, False])
def test_the_last_of_two_outputs_in_one_array_wins(tier, code, size, one_y):
    x, y = positive(code, 2, size)
    y = y[0] if one_y else y
    expected = tier.voigt_gradient(x, y)
    for places in itertools.product(range(3), repeat=3):
        rows = np.array([x, x, x])
        tier.voigt_gradient(rows[0], y, out=tuple(rows[place] for place in places))
        for place, values in dict(zip(places, expected, strict=True)).items():
            assert_array_equal(rows[place], values)


@pytest.mark.parametrize("code", "fd")
@pytest.mark.parametrize(("shift", "step"), [(1, 1), (-1, 1), (600, 1), (0, 2), (3, 0), (1, 3)])
def test_outputs_in_partial_overlap_are_written_point_by_point(tier, code, shift, step):
    x = positive(code, SIZE)
    results = tier.voigt_gradient(x, 0.5)
    layout = [(SIZE, 1), (SIZE + shift, step), (SIZE - shift, step)]
    memory, expected = np.zeros((2, 5 * SIZE), code)
    tier.voigt_gradient(x, 0.5, out=tuple(view(memory, *place) for place in layout))
    for i in range(SIZE):
        for (start, stride), values in zip(layout, results, strict=True):
            expected[start + i * stride] = values[i]
    assert_array_equal(memory, expected)


@pytest.mark.parametrize(("name", "code"), LOOPS)
def test_random_views_of_one_array(name, code):
    """The inputs count as they were before the call. Where outputs meet, one of them is left."""
    ufunc, rng = UFUNCS[name], np.random.default_rng(5)
    before = positive(code, 8 * SIZE)
    for _ in range(150):
        memory, size = before.copy(), rng.choice([1, 2, 9, SIZE])
        starts = 4 * SIZE + rng.choice([0, 0, 1, -1, 2, 513, -513, SIZE], ufunc.nargs)
        steps = rng.choice([1, 1, 1, 0, -1, 2, -3], ufunc.nargs)
        operands = [view(memory, *place, size) for place in zip(starts, steps, strict=True)]
        results = np.reshape(ufunc(*map(np.copy, operands[: ufunc.nin])), (ufunc.nout, size))
        chosen = rng.random(size) < 0.8 if rng.random() < 0.3 else True
        ufunc(*operands, where=chosen)

        places = (starts[:, None] + steps[:, None] * np.arange(size))[ufunc.nin :]
        chosen = np.broadcast_to(chosen, places.shape)
        right = memory == before
        right[places[chosen]] = False
        # NumPy's copy of an output that overlaps an input puts back what `where` leaves out.
        right[places[~chosen]] = (memory == before)[places[~chosen]]
        np.logical_or.at(right, places[chosen], (memory[places] == results)[chosen])
        assert right.all(), (size, starts, steps)


@pytest.mark.parametrize("code", "FD")
@pytest.mark.parametrize("shift", [1, -1])
def test_complex_operands_that_are_half_an_element_apart(tier, code, shift):
    parts = positive(code.lower(), 2 * SIZE + 2)
    z, out = (parts[start : start + 2 * SIZE].view(code) for start in (1, 1 + shift))
    expected = tier.wofz(z)
    assert_array_equal(tier.wofz(z, out=out), expected)


@pytest.mark.parametrize(("name", "code"), BINARY)
@pytest.mark.parametrize("axis", [0, 1])
def test_reductions_along_each_axis(name, code, axis):
    ufunc, table = UFUNCS[name], positive(code, 6, SIZE)
    steps = np.stack(list(itertools.accumulate(np.moveaxis(table, axis, 0), ufunc)), axis)
    assert_array_equal(ufunc.accumulate(table, axis), steps)
    assert_array_equal(ufunc.reduce(table, axis), steps.take(-1, axis))
    assert_array_equal(ufunc.reduceat(table, [0, 4], axis).take(0, axis), steps.take(3, axis))
    first_two = np.indices(table.shape)[axis] < 2
    from_one = ufunc(ufunc(table.dtype.type(1), table.take(0, axis)), table.take(1, axis))
    assert_array_equal(ufunc.reduce(table, axis, where=first_two, initial=1), from_one)

    copy = table.copy()
    out = np.moveaxis(copy, axis, 0)[1]
    assert_array_equal(ufunc.reduce(copy, axis, out=out), steps.take(-1, axis))
    assert_array_equal(ufunc.accumulate(table, axis, out=table), steps)


@pytest.mark.parametrize(("name", "code"), BINARY)
def test_outer_and_at(name, code):
    ufunc, (a, b) = UFUNCS[name], positive(code, 2, 40)
    assert_array_equal(ufunc.outer(a, b), [ufunc(first, b) for first in a])

    indices, expected = np.arange(40) % 7, a.copy()
    for index, second in zip(indices, b, strict=True):
        expected[index] = ufunc(expected[index], second)
    ufunc.at(a, indices, b)
    assert_array_equal(a, expected)


def test_at_with_one_input(tier):
    z = positive("D", 3)
    expected = [tier.wofz(tier.wofz(z[0])), z[1], tier.wofz(z[2])]
    tier.wofz.at(z, [0, 2, 0])
    assert_array_equal(z, expected)


@pytest.mark.parametrize(("name", "code"), LOOPS)
def test_no_value_raises(name, code):
    ufunc = UFUNCS[name]
    values = np.array([np.nan, -np.inf, -1e38, -1, -1e-44, -0.0, 0, 1e-44, 1, 1e38, np.inf], code)
    points = np.array(list(itertools.product(values, repeat=ufunc.nin)))
    with np.errstate(all="raise"):
        together = np.reshape(ufunc(*points.T), (ufunc.nout, -1))
        alone = np.reshape([ufunc(*point) for point in points], (-1, ufunc.nout))
    assert_array_equal(together, alone.T)
