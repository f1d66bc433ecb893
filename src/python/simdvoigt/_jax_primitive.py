"""One primitive of JAX's for a sum, its jvp and its vjp. The last two are each other's transposes.

`custom_jvp` would give no reverse mode, since a callback cannot be transposed, and `custom_vjp` no
forward mode.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import jax
import jax.numpy as jnp
from jax import Array
from jax.extend.core import Primitive
from jax.interpreters import ad, batching, mlir
from jax.sharding import NamedSharding, PartitionSpec, reshard

from ._jax_host import call_host, varying_like
from ._jax_plans import NAME, Call, run

primitive: Any = Primitive("simdvoigt_add_lines")
primitive.multiple_results = True


def bind(call: Call, *operands: Array) -> list[Array]:
    # Under shard_map, the transpose of this marking adds up the gradient of a shared parameter.
    marked = [varying_like(gathered(operand), *operands) for operand in operands]
    results: list[Array] = primitive.bind(*marked, call=call)
    return results


def gathered(array: Array) -> Array:
    """A callback needs whole arrays, and JAX gathers none whose sharding is explicit."""
    sharding = jax.typeof(array).sharding
    if all(axis is None for axis in sharding.spec):
        return array
    whole: Array = reshard(array, NamedSharding(sharding.mesh, PartitionSpec()))
    return whole


def on_host(*operands: Array, call: Call) -> list[Array]:
    results = [jax.ShapeDtypeStruct(*result) for result in call.results]
    return list(call_host(partial(run, call), results, *operands))


def result_types(grid: Any, *others: Any, call: Call) -> list[Any]:
    return [grid.update(shape=shape, dtype=dtype, weak_type=False) for shape, dtype in call.results]


def split(call: Call, operands: Sequence[Any]) -> tuple[Sequence[Any], Sequence[Any]]:
    """The grid and the columns; and the steps or the weights, in which the call is linear."""
    return operands[: 1 + len(call.fields)], operands[1 + len(call.fields) :]


def is_zero(step: Any) -> bool:
    return isinstance(step, ad.Zero) or step.dtype == jax.dtypes.float0


def differentiate(operands: Sequence[Array], steps: Sequence[Any], *, call: Call) -> Any:
    (grid_step, *column_steps), linear_steps = split(call, steps)
    if not is_zero(grid_step):
        raise NotImplementedError(
            f"simdvoigt::{NAME}: the grid has no derivative: move the centres instead, or pass it "
            "through jax.lax.stop_gradient"
        )
    moves = {
        field: step
        for field, step in zip(call.fields, column_steps, strict=True)
        if not is_zero(step)
    }
    if moves and call.direction != "add":
        raise NotImplementedError(
            f"simdvoigt::{NAME}: second derivatives are not offered. Gauss–Newton and the Fisher "
            "matrix need only jacfwd, and simdvoigt.jax.voigt_profile has every order"
        )
    results, fixed = bind(call, *operands), split(call, operands)[0]
    if moves:
        forward = replace(call, direction="jvp", moving=tuple(moves))
        return results, bind(forward, *fixed, *moves.values())
    if all(map(is_zero, linear_steps)):
        return results, [ad.Zero(jax.typeof(result)) for result in results]
    return results, bind(call, *fixed, *map(ad.instantiate_zeros, linear_steps))


def transpose(cotangents: Sequence[Any], *operands: Any, call: Call) -> list[Array | None]:
    fixed, linear = split(call, operands)
    unknown = [place for place, operand in enumerate(linear) if ad.is_undefined_primal(operand)]
    if any(map(ad.is_undefined_primal, fixed)):
        raise NotImplementedError(f"simdvoigt::{NAME}: only its derivatives can be transposed")
    transposed: list[Array | None] = [None] * len(operands)
    if all(map(is_zero, cotangents)):
        return transposed
    results = tuple((linear[place].aval.shape, linear[place].aval.dtype) for place in unknown)
    if call.direction == "jvp":
        moving = tuple(call.moving[place] for place in unknown)
        other = replace(call, direction="vjp", moving=moving, results=results)
    else:
        other = replace(call, direction="jvp", results=results)
    found = bind(other, *fixed, *map(ad.instantiate_zeros, cotangents))
    for place, result in zip(unknown, found, strict=True):
        transposed[len(fixed) + place] = result
    return transposed


def map_over(operands: Sequence[Array], axes: Sequence[int | None], *, call: Call) -> Any:
    pairs = list(zip(operands, axes, strict=True))
    size = next(operand.shape[axis] for operand, axis in pairs if axis is not None)
    fixed, linear = split(
        call, [a[None] if axis is None else jnp.moveaxis(a, axis, 0) for a, axis in pairs]
    )
    # These become the results of the transpose, which then need no sum over the new axis.
    linear = [jnp.broadcast_to(operand, (size, *operand.shape[1:])) for operand in linear]
    results = tuple(((size, *shape), dtype) for shape, dtype in call.results)
    return bind(replace(call, results=results), *fixed, *linear), [0] * len(results)


primitive.def_impl(on_host)
primitive.def_abstract_eval(result_types)
mlir.register_lowering(primitive, mlir.lower_fun(on_host, multiple_results=True))
ad.primitive_jvps[primitive] = differentiate
ad.primitive_transposes[primitive] = transpose
batching.primitive_batchers[primitive] = map_over
