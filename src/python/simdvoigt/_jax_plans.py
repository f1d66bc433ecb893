"""The host's side of simdvoigt.jax.add_lines: from XLA's buffers to calls of a plan."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import compress
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _core, _sum_calls
from ._sum_arguments import Array, Shape
from ._sum_options import CoreOptions, Progress

Buffer: TypeAlias = NDArray[Any]

NAME = "jax.add_lines"
# With JAX's 64 bits off, a double travels as two of these, side by side in the last axis.
HALF_DOUBLE = np.uint32
MOST_IDLE_PLANS = 8


@dataclass(frozen=True)
class Call:
    """All of a call but its operands, which are the grid, the columns, and the steps or weights.

    Operands and results have one rank. The spectra or weights have the full size in each axis but
    the last, and the others broadcast to that.
    """

    bins: bool
    options: CoreOptions
    progress: Progress | None
    fields: tuple[str, ...]  # of the columns
    results: tuple[tuple[Shape, np.dtype[Any]], ...]
    direction: Literal["add", "jvp", "vjp"] = "add"
    moving: tuple[str, ...] = ()  # the fields of the steps, or of the gradients


# The one that was used last comes last. Each device's thread borrows a plan of its own.
idle: list[tuple[tuple[bool, CoreOptions], "_core.Plan"]] = []
idle_lock = threading.Lock()


@contextmanager
def borrowed_plan(grid: Array, bins: bool, options: CoreOptions) -> Iterator["_core.Plan"]:
    key, plan = (bins, options), None
    with idle_lock:
        for place in reversed(range(len(idle))):
            if idle[place][0] == key and np.array_equal(_core.grid_of_plan(idle[place][1]), grid):
                plan = idle.pop(place)[1]
                break
    if plan is None:
        plan = _core.make_plan(NAME, (grid, bins, options))
    try:
        yield plan
    finally:
        with idle_lock:
            idle.append((key, plan))
            del idle[:-MOST_IDLE_PLANS]


def run(call: Call, *buffers: Buffer, out: tuple[Buffer, ...]) -> None:
    operands = [a.view(np.float64) if a.dtype == HALF_DOUBLE else a for a in buffers]
    batch = (operands[-1] if call.direction == "vjp" else out[0]).shape[:-1]
    # The last of these axes is the plan's layers, unless the grid varies along it.
    outer = batch[:-1] if batch and operands[0].shape[-2] == 1 else batch
    has_blanks = call.direction != "add" and is_blank(call, operands)
    outer = batch if has_blanks else outer
    # The library writes doubles straight into XLA's memory, unless several calls add up there.
    direct = [result.dtype == np.float64 and result.shape[: len(outer)] == outer for result in out]
    for result in out:
        result[...] = 0
    for index in np.ndindex(outer):
        parts = [element(operand, index) for operand in operands]
        results = [element(result, index) for result in out]
        if has_blanks and is_blank(call, parts):
            for result in results:
                result[...] = np.nan
            continue
        grid = np.ascontiguousarray(parts[0].ravel(), np.float64)
        with borrowed_plan(grid, call.bins, call.options) as plan:
            run_layers(call, plan, parts[1:], results, direct)


def is_blank(call: Call, operands: list[Buffer]) -> bool:
    """Whether some layer's edges, or all of one of its widths, are zeros that no sum accepts.

    Under vmap, JAX runs the derivative of a `cond`'s branch also where that was not taken. It gives
    it zeros for what the sum was given, and drops the result.
    """
    if call.bins and operands[0].shape[-1] > 1 and not np.all(np.any(operands[0], axis=-1)):
        return True
    widths = [operands[1 + call.fields.index(name)] for name in ("doppler_hwhm", "lorentz_hwhm")]
    # A layer's first line spares a look at the others.
    return any(
        not np.all(own[..., :1]) and np.any(~np.any(own, axis=-1) & ~np.all(other, axis=-1))
        for own, other in (widths, widths[::-1])
    )


def element(array: Buffer, index: Shape) -> Buffer:
    place = (0 if size == 1 else i for i, size in zip(index, array.shape, strict=False))
    part: Buffer = array[tuple(place)]
    return part


def run_layers(
    call: Call, plan: "_core.Plan", operands: list[Buffer], out: list[Buffer], direct: list[bool]
) -> None:
    count = len(call.fields)
    lines = dict(zip(call.fields, operands[:count], strict=True))
    if call.direction == "vjp":
        results = dict(zip(call.moving, out, strict=True))
        shapes = {field: result.shape for field, result in results.items()}
        zeros = dict(compress(results.items(), direct))
        found = _sum_calls.gradients(NAME, plan, lines, operands[-1], shapes, call.progress, zeros)
        for field in results.keys() - zeros.keys():
            results[field] += found[field]
        return
    steps = dict(zip(call.moving, operands[count:], strict=True)) if call.moving else None
    if direct[0]:
        _sum_calls.add(NAME, plan, lines, steps, out[0], call.progress, restores=False)
    else:
        out[0][...] = _sum_calls.add(NAME, plan, lines, steps, None, call.progress)
