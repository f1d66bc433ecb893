"""Runs a sum or a derivative on checked columns, into arrays of any layout."""

from typing import Any, Literal

import numpy as np

from . import _core
from ._sum_arguments import Array, Column, Columns, MisuseError, Shape, spectrum_array
from ._sum_options import Progress

# A vjp's scratch may always hold this many numbers, since small blocks of layers are slower.
LEAST_SCRATCH = 1 << 22


def add(
    function: str,
    target: "_core.Plan | _core.Setting",
    lines: Columns,
    steps: Columns | None,
    spectrum: Array | None,
    progress: Progress | None,
    restores: bool = True,
) -> Array:
    """A sum or its jvp, for columns that fit each other and the spectrum.

    If it `restores`, it keeps a copy of the spectrum, which it puts back if it is stopped.
    """
    sums = _core.add_to_spectrum(function, target, lines, steps, spectrum, progress, restores)
    if sums is not None:
        return sums
    # The spectrum has an odd layout, or a column lies in it.
    assert spectrum is not None
    sums = _core.add_to_spectrum(function, target, lines, steps, copied(spectrum), progress)
    assert sums is not None
    spectrum[...] = sums
    return spectrum


def copied(spectrum: Array) -> Array:
    return np.array(spectrum, np.float64)


def add_to_any(
    function: str,
    target: "_core.Plan | _core.Setting",
    lines: Columns,
    shape: Shape,
    points: int,
    spectrum: Any,
    progress: Progress | None,
) -> None:
    """Add lines of this shape to the caller's own spectrum."""
    array, in_place = spectrum_array(spectrum, shape, points)
    if isinstance(target, tuple) and array.flags.forc and np.may_share_memory(array, target[0]):
        raise MisuseError(f"spectrum overlaps {'edges' if target[1] else 'grid'}")
    if in_place:
        add(function, target, lines, None, array, progress)
        return
    sums = add(function, target, lines, None, copied(array), progress)
    try:
        spectrum[:] = sums
    except (OSError, TypeError) as error:  # a file that is open for reading, or an index
        raise MisuseError(f"spectrum cannot be written: {error}") from None


def gradients(
    function: str,
    plan: "_core.Plan",
    lines: Columns,
    weights: Column,
    shapes: dict[str, Shape],
    progress: Progress | None,
    zeros: dict[str, Array] | None = None,
) -> dict[str, Array]:
    """The vjp in each field of `shapes`, summed over the axes along which its shape broadcasts.

    The library writes a number for each line in each layer. Where those would take far more memory
    than the inputs do, the layers go in blocks. The results go into `zeros`, for the fields that
    it has. Those arrays are in C's order.
    """
    count = (np.broadcast(*lines.values()).shape or (1,))[-1]
    layers = len(weights) if weights.ndim == 2 else 1
    sizes = {field: (1, 1, *shape)[-2:] for field, shape in shapes.items()}
    summed = sum(size != (layers, count) for size in sizes.values())
    room = max(LEAST_SCRATCH, weights.size + sum(column.size for column in lines.values()))
    block = max(room // max(summed * count, 1), 1)
    zeros = zeros or {}
    order: Literal["C", "F"] = "F" if block >= layers and weights.flags.fnc and not zeros else "C"
    totals = {
        field: zeros[field].reshape(size) if field in zeros else np.zeros(size, order=order)
        for field, size in sizes.items()
    }

    def write(rows: slice, outputs: dict[str, Array], report: Progress | None) -> None:
        part = {field: in_layers(column, rows) for field, column in lines.items()}
        part_weights = np.asarray(in_layers(weights, rows), np.float64, order)
        _core.write_gradients(function, plan, part, part_weights, outputs, report)

    for start in range(0, max(layers, 1), block):
        stop = min(start + block, layers)
        rows = slice(start, stop)
        outputs = {
            field: total[rows]
            if total.shape == (layers, count)
            else np.empty((stop - start, count), order=order)
            for field, total in totals.items()
        }
        try:
            write(rows, outputs, share_of(progress, start, stop, layers))
        except ValueError as error:
            if start > 0 and str(error).startswith(f"simdvoigt::{function}: "):
                complain_of_whole(function, plan, lines, weights)
            raise
        for field, total in totals.items():
            if total.shape != (layers, count):
                axes = tuple(axis for axis in (0, 1) if total.shape[axis] == 1)
                in_layers(total, rows)[...] += outputs[field].sum(axes, keepdims=True)
    return {field: totals[field].reshape(shape) for field, shape in shapes.items()}


def complain_of_whole(function: str, plan: "_core.Plan", lines: Columns, weights: Column) -> None:
    """A block's complaint counts from its own first layer, so let the library see them all."""
    try:
        _core.write_gradients(function, plan, lines, np.ascontiguousarray(weights, float), {}, None)
    except ValueError as error:
        raise error from None


def in_layers(column: Column, rows: slice) -> Column:
    return column[rows] if column.ndim == 2 and len(column) > 1 else column


def share_of(progress: Progress | None, start: int, stop: int, layers: int) -> Progress | None:
    if progress is None or stop - start == layers:
        return progress
    return lambda done: progress((start + done * (stop - start)) / layers)
