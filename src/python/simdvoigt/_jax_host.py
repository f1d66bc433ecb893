"""Calls from JAX to functions of NumPy arrays, on one CPU device or on several.

A call has no derivative of its own: its caller gives it one, with `jvp_of`.
"""

from collections.abc import Callable, Hashable, Sequence
from functools import reduce
from typing import Any, TypeAlias

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array
from jax.custom_batching import custom_vmap
from jax.custom_derivatives import SymbolicZero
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
    """Call a ufunc, or a function like one, on arrays of one rank and of the results' type."""

    @custom_vmap
    def call(*arrays: Array) -> Arrays:
        like = reduce(jnp.add, arrays)
        shape = jax.ShapeDtypeStruct(like.shape, like.dtype)
        # A callback's results have no explicit sharding, and take that of the sum from this
        # selection. XLA drops both.
        return tuple(
            jnp.where(True, result, like)
            for result in call_host(function, [shape] * outputs, *arrays)
        )

    # The callback's own rule would lose the sharding of the mapped axis.
    @call.def_vmap
    def call_mapped(size: int, mapped: Sequence[bool], *arrays: Array) -> Any:
        arrays = tuple(
            a if is_mapped else a[None] for a, is_mapped in zip(arrays, mapped, strict=True)
        )
        return call(*arrays), (True,) * outputs

    return tuple(call(*arrays))


def jvp_of(function: Any) -> Callable[[Callable[..., Any]], None]:
    """Decorates the rule of a `jax.custom_jvp`, as its `defjvp` does.

    The rule gets zeros for the steps of the arguments that do not move. JAX 0.7's own zeros fail
    under shard_map, so they are made here.
    """

    def define(rule: Callable[..., Any]) -> None:
        def with_zeros(*arguments: Any) -> Any:
            *static, at, step = arguments
            pairs = zip(at, step, strict=True)
            step = tuple(jnp.zeros_like(a) if isinstance(s, SymbolicZero) else s for a, s in pairs)
            return rule(*static, at, step)

        function.defjvp(with_zeros, symbolic_zeros=True)

    return define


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
