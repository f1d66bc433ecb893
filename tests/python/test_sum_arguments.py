"""The arrays and the options that users pass to a sum, from whichever package holds them."""

import array
import ctypes
from decimal import Decimal
from fractions import Fraction

import dask.array
import h5py
import numpy as np
import pandas as pd
import pytest
import xarray
from astropy.io import fits
from astropy.table import Table
from numpy.testing import assert_array_equal
from scipy_lines import GRID, random_lines

from simdvoigt import LineSum, add_lines, add_lines_binned, add_lines_by_layer

LINES = random_lines((20,))


def record_field(values, *dtype):
    records = np.zeros(values.shape, list(dtype))
    records["x"] = values
    return records["x"]


def fits_column(values, path):
    Table({"x": values, "flag": np.zeros(len(values), np.int16)}).write(path, format="fits")
    with fits.open(path, memmap=False) as file:
        return file[1].data["x"]


def table_column(values, path):
    Table({"x": values}).write(path, format="fits")
    return Table.read(path, format="fits")["x"]


def memory_map(values, path, offset=0):
    mapped = np.memmap(path, values.dtype, "w+", offset, values.shape)
    mapped[...] = values
    return mapped


def dataset(values, path, dtype=None):
    return h5py.File(path, "w").create_dataset("x", data=values, dtype=dtype)


# Each takes the values and a path that is free.
WRITABLE = {
    "format <d": lambda x, path: x.astype(x.dtype.newbyteorder("<")),
    "format >d": lambda x, path: x.astype(x.dtype.newbyteorder(">")),
    "h5py": dataset,
    "h5py, big-endian": lambda x, path: dataset(x, path, x.dtype.newbyteorder(">")),
    "array of h5py": lambda x, path: np.array(dataset(x, path)),
    "FITS": fits_column,
    "Table": table_column,
    "memmap": memory_map,
    "memmap, unaligned": lambda x, path: memory_map(x, path, offset=3),
    "record": lambda x, path: record_field(x, ("index", "i8"), ("x", x.dtype)),
    "record, unaligned": lambda x, path: record_field(x, ("flag", "i1"), ("x", x.dtype)),
    "record, odd size": lambda x, path: record_field(x, ("x", x.dtype), ("flag", "i2")),
    "ctypes": lambda x, path: np.ctypeslib.as_ctypes(x.copy()),
    "array of ctypes": lambda x, path: np.ctypeslib.as_array(np.ctypeslib.as_ctypes(x.copy())),
    "memoryview": lambda x, path: memoryview(x.copy()),
    "xarray": lambda x, path: xarray.DataArray(x.copy()),
}
ONE_DIMENSION = {
    "array.array": lambda x, path: array.array(x.dtype.char, x),
    "Series": lambda x, path: pd.Series(x, index=np.arange(x.size)[::-1]),
    "Series, nullable": lambda x, path: pd.Series(x, dtype=f"Float{8 * x.itemsize}"),
    "Index": lambda x, path: pd.Index(x),
    "dask": lambda x, path: dask.array.from_array(x, 7),
}
READABLE = WRITABLE | ONE_DIMENSION


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
@pytest.mark.parametrize("kind", READABLE)
def test_grids_columns_steps_and_weights_give_the_plain_arrays_bits(kind, dtype, tmp_path):
    plain = {name: values.astype(dtype) for name, values in (LINES | {"grid": GRID}).items()}
    held = {name: READABLE[kind](values, tmp_path / name) for name, values in plain.items()}

    def results(given):
        lines = {field: given[field] for field in LINES}
        grid, plan = given["grid"], LineSum(given["grid"])
        sums = [add(grid, **lines) for add in (add_lines, add_lines_binned, add_lines_by_layer)]
        return [*sums, plan.add(lines), plan.jvp(lines, lines), *plan.vjp(lines, grid).values()]

    doubles = {name: values.astype(float) for name, values in plain.items()}
    for result, expected in zip(results(held), results(doubles), strict=True):
        assert_array_equal(result, expected, strict=True)


@pytest.mark.parametrize("shape", [(20,), (3, 20)])
@pytest.mark.parametrize("kind", WRITABLE)
def test_spectra_take_the_plain_arrays_bits(kind, shape, tmp_path):
    lines, plan = random_lines(shape), LineSum(GRID)
    add = add_lines if len(shape) == 1 else add_lines_by_layer
    before = np.random.default_rng(2).random((*shape[:-1], GRID.size))
    spectrum = WRITABLE[kind](before, tmp_path / "spectrum")
    assert add(GRID, **lines, spectrum=spectrum) is spectrum
    assert plan.add(lines, spectrum) is spectrum
    assert_array_equal(np.asarray(spectrum), plan.add(lines, plan.add(lines, before)))


def test_a_spectrum_that_cannot_be_written_is_refused(tmp_path):
    for spectrum in (pd.Series(np.zeros(3)), memoryview(bytes(24)).cast("d")):
        if not np.asarray(spectrum).flags.writeable:  # as in pandas from version 3
            with pytest.raises(ValueError, match="spectrum is read-only"):
                add_lines([1, 2, 3], 1, 1, 1, 1, spectrum=spectrum)
    with pytest.raises(ValueError, match="spectrum has dtype float32"):
        add_lines([1, 2, 3], 1, 1, 1, 1, spectrum=(ctypes.c_float * 3)())
    stored = dataset(np.zeros(3), tmp_path / "spectrum")
    with pytest.raises(ZeroDivisionError):
        add_lines([1, 2, 3], 1, 1, 1, 1, spectrum=stored, progress=lambda done: 1 / 0)
    assert_array_equal(stored, 0)
    stored.file.close()
    for spectrum in (h5py.File(tmp_path / "spectrum")["x"], pd.Index(np.zeros(3))):
        with pytest.raises(ValueError, match=r"spectrum (cannot be written|is read-only)"):
            add_lines([1, 2, 3], 1, 1, 1, 1, spectrum=spectrum)


@pytest.mark.parametrize("chunks", [None, 7], ids=["lazy", "dask"])
def test_a_variable_that_xarray_has_not_loaded_takes_the_sum(tmp_path, chunks):
    empty = xarray.Dataset({"depth": ("wavenumber", np.zeros(GRID.size))}, {"wavenumber": GRID})
    empty.to_netcdf(tmp_path / "depth.nc", engine="scipy")
    with xarray.open_dataset(tmp_path / "depth.nc", engine="scipy", chunks=chunks) as opened:
        add_lines(opened.wavenumber, **LINES, spectrum=opened.depth)
        assert_array_equal(opened.depth, add_lines(GRID, **LINES))


def test_a_fits_table_that_is_open_for_update_takes_the_sum(tmp_path):
    Table({"grid": GRID, "depth": np.zeros(GRID.size)}).write(tmp_path / "depth.fits")
    with fits.open(tmp_path / "depth.fits", mode="update") as file:
        add_lines(file[1].data["grid"], **LINES, spectrum=file[1].data["depth"])
    assert_array_equal(fits.getdata(tmp_path / "depth.fits")["depth"], add_lines(GRID, **LINES))


def test_a_whole_table_may_be_the_lines(tmp_path):
    plan, file = LineSum(GRID), h5py.File(tmp_path / "lines.h5", "w")
    file.update(LINES)
    frame = pd.DataFrame(LINES)
    for table in (frame, frame.to_records(index=False), frame.to_xarray(), Table(LINES), file):
        assert_array_equal(plan.add(table), plan.add(LINES))


def test_a_missing_value_is_refused():
    with pytest.raises(ValueError, match="strength"):
        add_lines(GRID, 1000, pd.Series([1, None], dtype="Float64"), 1, 1)


@pytest.mark.parametrize(
    "call",
    [
        lambda **option: add_lines(GRID, **LINES, **option),
        lambda **option: add_lines_binned(GRID, **LINES, **option),
        lambda **option: add_lines_by_layer(GRID, **LINES, **option),
        lambda **option: LineSum(GRID, **option),
    ],
    ids=["add_lines", "add_lines_binned", "add_lines_by_layer", "LineSum"],
)
@pytest.mark.parametrize(
    ("name", "value", "error"),
    [
        ("threads", "2", TypeError),
        ("threads", 1.5, TypeError),
        ("threads", None, TypeError),
        ("threads", -(2**70), ValueError),
        ("cutoff", "25", TypeError),
        ("cutoff", 25j, TypeError),
        ("cutoff", {}, TypeError),
        ("cutoff", np.ma.masked, ValueError),
        ("cutoff_halfwidths", "50", TypeError),
        ("cutoff_halfwidths", [1, 2], TypeError),
        ("threshold", None, TypeError),
        ("threshold", b"0", TypeError),
        ("subtract_pedestal", "no", TypeError),
        ("subtract_pedestal", np.ones(2), TypeError),
        ("method", None, ValueError),
        ("accuracy", np.ones(2), ValueError),
        ("progress", "bar", TypeError),
    ],
)
def test_an_option_of_the_wrong_type_is_named(call, name, value, error):
    with pytest.raises(error, match=rf"^simdvoigt::\w+: {name} "):
        call(**{name: value})


@pytest.mark.parametrize("two", [np.float32(2), np.array(2), Fraction(2), Decimal(2)])
def test_any_real_number_is_a_cutoff(two):
    options = {"subtract_pedestal": np.True_, "threads": 2**70}
    expected = add_lines(GRID, **LINES, cutoff=2.0, subtract_pedestal=True)
    assert_array_equal(add_lines(GRID, **LINES, cutoff=two, **options), expected)
