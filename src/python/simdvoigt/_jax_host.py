"""Calls from JAX to functions of NumPy arrays, on one CPU device or on several.

A call has no derivative of its own: its caller gives it one.
"""

from collections.abc import Callable, Hashable, Sequence
from typing import Any, TypeAlias

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array
from jax.experimental.buffer_callback import buffer_callback

Arrays: TypeAlias = tuple[Array, ...]


def call_host(
    function: Callable[..., object], results: Sequence[jax.ShapeDtypeStruct], *arrays: Array
) -> Arrays:
    """Call `function(*arrays, out=results)` on XLA's own buffers. `out` is not initialised.

    Under vmap every array gains a leading axis, of length 1 if it is not mapped.

    jax.pure_callback would copy the results. It would also round doubles to float32, if
    `with jax.enable_x64()` holds on the caller's thread and the callback runs on another.
    """

    def callback(context: object, outputs: Any, *inputs: Any) -> None:
        function(*map(np.asarray, inputs), out=tuple(map(np.asarray, outputs)))

    outputs = buffer_callback(callback, list(results), vmap_method="expand_dims")(*arrays)
    # JAX takes a callback's results to be the same on all of shard_map's devices, and would then
    # add up their gradients.
    return tuple(varying_like(output, *arrays) for output in outputs)


def call_ufunc(function: Callable[..., object], *arrays: Array, outputs: int = 1) -> Arrays:
    """Call a ufunc, or a function like one, whose results have the first array's type."""
    result = jax.ShapeDtypeStruct(jnp.broadcast_shapes(*map(jnp.shape, arrays)), arrays[0].dtype)
    return call_host(function, [result] * outputs, *arrays)


def varying_like(array: Array, *others: Array) -> Array:
    """`array`, marked as differing along each axis of shard_map along which any other does."""
    axes = tuple(frozenset().union(*map(_varying_axes, others)) - _varying_axes(array))
    if not axes:
        return array
    lax: Any = jax.lax  # pcast replaces pvary from JAX 0.8 on.
    marked: Array = (
        lax.pcast(array, axes, to="varying") if hasattr(lax, "pcast") else lax.pvary(array, axes)
    )
    return marked


def _varying_axes(array: Array) -> frozenset[Hashable]:
    kind = jax.typeof(array)
    newer = getattr(kind, "manual_axis_type", None)
    return frozenset(kind.vma if newer is None else newer.varying)
