"""simdvoigt.jax.add_lines, and the checks of its arguments."""

from typing import Any, Unpack

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array

from . import _core
from ._jax_plans import HALF_DOUBLE, NAME, Call, borrowed_plan
from ._jax_primitive import bind
from ._lines import is_plain_zero
from ._sum_arguments import (
    REQUIRED_FIELDS,
    WINDOW_FIELDS,
    MisuseError,
    as_array,
    grid_array,
    point_count,
)
from ._sum_options import (
    DEFAULTS,
    CommonOptions,
    checked_progress,
    core_options,
    flag,
    is_column,
    with_defaults,
)
from ._units import units_within

Values = Any  # JAX's array, or whatever NumPy can make one of


class Options(CommonOptions, total=False):
    cutoff: Values
    threshold: Values


def add_lines(
    grid: Values,
    center: Values,
    strength: Values,
    doppler_hwhm: Values,
    lorentz_hwhm: Values,
    *,
    mixing: Values = 0,
    bins: bool = False,
    **options: Unpack[Options],
) -> Array:
    """The sum of `simdvoigt.add_lines`, with first derivatives in linear time, in either mode.

    The line parameters, and `cutoff` and `threshold`, broadcast to (..., lines), and the result is
    (..., points). With `bins`, `grid` holds edges, and the result the mean over each bin. The
    options are those of `simdvoigt.add_lines`, and the derivatives those of `simdvoigt.LineSum`.

    The sum is computed in double. Arguments that are NumPy's float64 or Python's numbers keep their
    64 bits, even if JAX's own are off. So let a jitted function close over the grid and the
    centres: as its arguments they would be rounded first.
    """
    given = with_defaults("add_lines", options)
    fields = dict(zip(REQUIRED_FIELDS, (center, strength, doppler_hwhm, lorentz_hwhm), strict=True))
    if not is_plain_zero(mixing):
        fields["mixing"] = mixing
    try:
        call, operands = prepare(grid, flag("bins", bins), fields, given)
    except MisuseError as complaint:
        raise complaint.of(NAME) from None
    spectra: Array = compiled(call, *operands)
    return spectra


def evaluate(call: Call, grid: Array, *columns: Array) -> Array:
    rank = len(call.results[0][0])
    operands = [
        jax.lax.stop_gradient(column) if field in WINDOW_FIELDS else column
        for field, column in zip(call.fields, columns, strict=True)
    ]
    return bind(call, *(with_rank(operand, rank) for operand in (grid, *operands)))[0]


# Outside jit, JAX would compile the callback again for each call.
compiled: Any = jax.jit(evaluate, static_argnums=0)


def with_rank(array: Array, rank: int) -> Array:
    if array.dtype != HALF_DOUBLE:
        array = array.astype(jnp.promote_types(array.dtype, jnp.float32))
    return jnp.expand_dims(array, range(rank - array.ndim))


def prepare(
    grid: Values, bins: bool, fields: dict[str, Values], options: dict[str, Any]
) -> tuple[Call, list[Any]]:
    grid_name = "edges" if bins else "grid"
    for name, value in {grid_name: grid, **fields, **options}.items():
        if not has_jax_arrays(value) and next(units_within(value), None) is not None:
            raise MisuseError(f"{name} has a unit, but JAX takes bare numbers")
    typed = [grid, *fields.values()]
    for key in WINDOW_FIELDS:
        if has_jax_arrays(options[key]) or is_column(key, options[key]):
            fields[key], options[key] = options[key], DEFAULTS[key]
    setting = bins, core_options(options)

    points = real_values(grid_name, grid)
    if points.ndim != 1:
        raise MisuseError(f"{grid_name} has shape {points.shape}, but needs one dimension")
    # What can be checked now gets a plain error, and not one from inside XLA.
    if isinstance(points, np.ndarray):
        with borrowed_plan(grid_array(grid_name, points), *setting):
            pass
    else:
        _core.make_plan(NAME, (np.arange(2.0), *setting))

    columns = {name: real_values(name, values) for name, values in fields.items()}
    try:
        batch = np.broadcast_shapes(*(column.shape for column in columns.values()))[:-1]
    except ValueError:
        shapes = ", ".join(f"{name} has {column.shape}" for name, column in columns.items())
        raise MisuseError(f"the line parameters differ in shape: {shapes}") from None
    arrays = [points, *columns.values()]
    # Python's numbers do not raise the result's precision.
    kinds = (v if type(v) in (int, float) else a for v, a in zip(typed, arrays, strict=False))
    dtype = np.dtype(jnp.promote_types(jnp.result_type(*kinds, 1.0), jnp.float32))
    result = (*batch, point_count(points.size, bins)), dtype
    call = Call(*setting, checked_progress(options["progress"]), tuple(columns), (result,))
    return call, [operand(array) for array in arrays]


def has_jax_arrays(value: Values) -> bool:
    if isinstance(value, list | tuple):
        return any(map(has_jax_arrays, value))
    return isinstance(value, Array)


def real_values(name: str, values: Values) -> Any:
    """JAX's array or NumPy's, whichever the values belong to."""
    array = jnp.asarray(values) if has_jax_arrays(values) else as_array(name, values)
    if not (array.dtype.kind in "biuf" or array.dtype == jnp.bfloat16):
        raise MisuseError(f"{name} has dtype {array.dtype}, but needs real numbers")
    return array


def operand(array: Any) -> Any:
    """An array of floating type, or of the halves of doubles."""
    if isinstance(array, Array):
        return array.astype(float) if array.dtype.kind in "biu" else array
    if array.dtype == np.float32:
        return array
    doubles = np.ascontiguousarray(array, np.float64)
    return doubles if jnp.result_type(float) == np.float64 else doubles.view(HALF_DOUBLE)
