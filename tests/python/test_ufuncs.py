"""However NumPy presents the operands, each result has the bits of the same point taken alone."""

import pickle

import dask.array
import numpy as np
import pandas
import pytest
from numpy.testing import assert_array_equal

import simdvoigt

SIZE = 1300  # more than two of the loops' blocks, and a multiple of no vector's width


@pytest.fixture(
    params=["voigt", "voigt_gradient", "voigt_profile", "voigt_profile_gradient", "wofz"]
)
def ufunc(request, tier):
    return getattr(tier, request.param)


@pytest.fixture(params=[0, 1], ids=["single", "double"])
def inputs(request, ufunc):
    """Positive operands for one of the ufunc's loops, from a line's core to its far wing."""
    dtype = np.dtype(ufunc.types[request.param][0])
    values = 10 ** np.random.default_rng(2).uniform(-2, 2, (3, SIZE))
    if dtype.kind == "c":
        return [(values[0] + 1j * values[1]).astype(dtype)]
    return list(values[: ufunc.nin].astype(dtype))


def stacked(ufunc, *inputs, **keywords):
    """The outputs, as the rows of one array."""
    result = ufunc(*inputs, **keywords)
    return np.array(result if ufunc.nout > 1 else [result])


def pointwise(ufunc, *inputs):
    points = np.broadcast(*inputs)
    results = np.array([ufunc(*point) for point in points])
    return results.T.reshape(ufunc.nout, *points.shape)


def test_arrays_keep_their_type(ufunc, inputs):
    result = stacked(ufunc, *inputs)
    assert isinstance(ufunc, np.ufunc)
    assert result.dtype == inputs[0].dtype
    assert_array_equal(result, pointwise(ufunc, *inputs))


def test_each_input_may_be_a_scalar(ufunc, inputs):
    for scalars in np.ndindex(*[2] * ufunc.nin):
        mixed = [row[0] if one else row for row, one in zip(inputs, scalars, strict=True)]
        assert_array_equal(stacked(ufunc, *mixed), pointwise(ufunc, *mixed))


def test_runs_of_equal_widths(ufunc, inputs):
    lengths = [1, 1, 15, 16, 17, 1, 600, *[1] * 600, 40, 9]
    inputs[1:] = [np.repeat(row[: len(lengths)], lengths) for row in inputs[1:]]
    assert_array_equal(stacked(ufunc, *inputs), pointwise(ufunc, *inputs))


@pytest.mark.parametrize("columns", [3, 600])
def test_broadcasting(ufunc, inputs, columns):
    shaped = [inputs[0][:columns], *(row[:3, None] for row in inputs[1:])]
    assert_array_equal(stacked(ufunc, *shaped), pointwise(ufunc, *shaped))


@pytest.mark.parametrize("step", [-1, 2, -3])
def test_strides(ufunc, inputs, step):
    expected = stacked(ufunc, *inputs)[:, ::step]
    table = np.zeros((ufunc.nout, SIZE), expected.dtype)
    ufunc(*(row[::step] for row in inputs), out=tuple(table[:, ::step]))
    assert_array_equal(table[:, ::step], expected)
    assert np.count_nonzero(table) == np.count_nonzero(expected)


@pytest.mark.parametrize("shift", [0, 1, -1, 700, -700])
@pytest.mark.parametrize("scalar_widths", [False, True])
def test_an_output_may_overlap_any_input(ufunc, inputs, shift, scalar_widths):
    if scalar_widths:
        inputs[1:] = [row[0] for row in inputs[1:]]
    expected = stacked(ufunc, *inputs)
    for source, target in np.ndindex(1 if scalar_widths else ufunc.nin, ufunc.nout):
        memory = np.tile(inputs[source], 3)
        operands, outputs = list(inputs), [None] * ufunc.nout
        operands[source] = memory[SIZE : 2 * SIZE]
        outputs[target] = memory[SIZE + shift : 2 * SIZE + shift]
        assert_array_equal(stacked(ufunc, *operands, out=tuple(outputs)), expected)


def test_a_scalar_may_lie_in_the_output(tier):
    x = np.linspace(1, 9, 2 * SIZE)[::2]
    expected = tier.voigt(x, 1.0)
    assert_array_equal(tier.voigt(x, x[:1], out=x), expected)


def test_where_and_empty_arrays(ufunc, inputs):
    chosen = np.arange(SIZE) % 7 < 4
    out = tuple(np.zeros((ufunc.nout, SIZE), inputs[0].dtype))
    result = stacked(ufunc, *inputs, where=chosen, out=out)
    assert_array_equal(result, np.where(chosen, stacked(ufunc, *inputs), 0))
    assert stacked(ufunc, *(row[:0] for row in inputs)).shape == (ufunc.nout, 0)


def test_operands_that_numpy_buffers(ufunc):
    x = np.arange(-10_000, 10_000)
    widths = [0.5] * (ufunc.nin - 1)
    expected = stacked(ufunc, x.astype(float), *widths)
    unaligned = np.zeros(x.size, [("pad", "i1"), ("x", float)])
    unaligned["x"] = x
    for operand in (x, x.tolist(), x.astype(">f8"), unaligned["x"]):
        assert_array_equal(stacked(ufunc, operand, *widths), expected)


def test_python_numbers_do_not_widen_float32(tier):
    x = np.ones(3, np.float32)
    assert tier.voigt(x, 0.5).dtype == tier.voigt_profile(x, 1, 0.5).dtype == np.float32
    assert tier.wofz(x).dtype == np.complex64
    assert type(tier.voigt(1, 2)) is type(tier.voigt_profile(1.0, 2.0, 3.0)) is np.float64
    assert type(tier.wofz(1.0)) is np.complex128


def test_plain_numbers_give_what_arrays_give(ufunc):
    for number in (3, 2**62 + 1, 2**63, True, 0.5, np.float64(0.5), -1.0, np.inf):
        arguments = [number, *[0.25] * (ufunc.nin - 1)]
        with np.errstate(all="raise"):
            result = stacked(ufunc, *arguments)
        assert_array_equal(result, stacked(ufunc, *arguments, where=True), strict=True)


def test_a_subclass_of_float_may_still_override(ufunc):
    class Lazy(float):
        def __array_ufunc__(self, *arguments):
            return "deferred"

    assert ufunc(*[Lazy(1)] * ufunc.nin) == "deferred"


def test_reductions_feed_each_result_back(tier):
    values = np.linspace(0.1, 3, 20)
    expected = [values[0]]
    for y in values[1:]:
        expected.append(tier.voigt(expected[-1], y))
    assert_array_equal(tier.voigt.accumulate(values), expected)
    assert tier.voigt.reduce(values) == expected[-1]


def test_pickling_keeps_the_accuracy(ufunc):
    assert pickle.loads(pickle.dumps(ufunc)) is ufunc


def test_dask_arrays_keep_the_accuracies_apart():
    x = np.linspace(0, 9, SIZE)
    lazy = dask.array.from_array(x, chunks=100)
    gap = simdvoigt.voigt(lazy, 0.5) - simdvoigt.precise.voigt(lazy, 0.5)
    assert_array_equal(gap.compute(), simdvoigt.voigt(x, 0.5) - simdvoigt.precise.voigt(x, 0.5))


def test_the_documented_routes_to_a_lazy_or_labelled_gradient():
    x = np.linspace(0, 9, SIZE)
    lazy = dask.array.from_array(x, chunks=100)
    results = dask.array.apply_gufunc(simdvoigt.voigt_gradient, "(),()->(),(),()", lazy, 0.5)
    assert_array_equal(dask.compute(*results), simdvoigt.voigt_gradient(x, 0.5))
    results = simdvoigt.voigt_gradient(pandas.Index(x).to_series(), 0.5)
    assert_array_equal(results, simdvoigt.voigt_gradient(x, 0.5))
