"""Lets Numba compile calls of the ufuncs. Numba runs `register` through an entry point.

Compiled code calls the library's function of one point, or the ufunc's own inner loop. It knows
them by name and not by address, so it can be cached.
"""

import operator
from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from llvmlite import binding, ir
from numba.core import cgutils, errors, types
from numba.core.typing import templates
from numba.extending import intrinsic

import simdvoigt

from . import _core

NAMES = ["voigt", "voigt_gradient", "voigt_profile", "voigt_profile_gradient", "wofz"]
NAMES += [f"precise.{name}" for name in NAMES] + ["special.voigt_profile", "special.wofz"]
RUN_OVER_AXES = "simdvoigt.run_over_axes"
ZERO, ONE = cgutils.intp_t(0), cgutils.intp_t(1)


def register() -> None:
    binding.add_symbol(RUN_OVER_AXES, _core.address_of_run_over_axes())
    for name in NAMES:
        register_ufunc(name, operator.attrgetter(name)(simdvoigt))


def register_ufunc(name: str, ufunc: np.ufunc) -> None:
    for signature in ufunc.types:
        loop, point = _core.addresses(name, signature[0])
        binding.add_symbol(symbol(name, signature[0], "loop"), loop)
        if point:
            binding.add_symbol(symbol(name, signature[0], "point"), point)

    # Numba would fuse a ufunc into the array expression around it, one point at a time. So the
    # ufunc takes the type of a plain function.
    def stand_in() -> None: ...

    def implement(*operands: Any) -> Callable[..., Any]:
        return implementation(name, ufunc, operands)

    template = templates.make_overload_template(stand_in, implement, {}, False, "never")
    templates.infer_global(ufunc, types.Function(templates.infer(template)))


def symbol(name: str, type_char: str, kind: str) -> str:
    return f"simdvoigt.{name}.{type_char}.{kind}"


def implementation(name: str, ufunc: np.ufunc, operands: tuple[Any, ...]) -> Callable[..., Any]:
    """The code for operands of these types. An array after the inputs takes a single result."""
    inputs, outputs = operands[: ufunc.nin], operands[ufunc.nin :]
    elements = [getattr(operand, "dtype", operand) for operand in inputs]
    if (
        len(inputs) < ufunc.nin
        or not all(isinstance(element, types.Number | types.Boolean) for element in elements)
        or [isinstance(out, types.Array) for out in outputs] not in ([], [True])
        or (outputs and ufunc.nout > 1)
    ):
        then = ", then out" if ufunc.nout == 1 else ""
        raise errors.TypingError(f"simdvoigt.{name} takes {ufunc.nin} numbers or arrays{then}")
    dtypes = [np.dtype(str(types.unliteral(element))) for element in elements]
    try:
        dtype = ufunc.resolve_dtypes((*dtypes, *[None] * ufunc.nout))[-1]
    except TypeError:
        raise errors.TypingError(f"simdvoigt.{name} has no loop for {elements}") from None

    if outputs:
        count = ufunc.nin

        def into_array(*operands: Any) -> Any:
            # The result is complete before it is copied, so `out` may share memory with an input.
            operands[count][...] = ufunc(*operands[:count])
            return operands[count]

        return into_array

    loop = loop_call(name, dtype)
    if not any(isinstance(operand, types.Array) for operand in operands):
        if ufunc.nout > 1:
            zeros = (dtype.type(0),) * ufunc.nout
            return lambda *operands: loop(operands, zeros)
        point = point_call(name, dtype)
        return lambda *operands: point(operands)

    common_shape: Any = intrinsic(shape_call)
    empty_arrays = empty_call(dtype, ufunc.nout)

    def new_arrays(*operands: Any) -> Any:
        return loop(operands, empty_arrays(common_shape(operands)))

    def new_array(*operands: Any) -> Any:
        return loop(operands, empty_arrays(common_shape(operands)))[0]

    return new_arrays if ufunc.nout > 1 else new_array


# The rest emits LLVM's code. Numba would take seconds to compile the same from NumPy's functions.


def call(builder: Any, name: str, result_type: Any, arguments: list[Any]) -> Any:
    """Emit a call of the function with this symbol."""
    function_type = ir.FunctionType(result_type, [argument.type for argument in arguments])
    function = cgutils.get_or_insert_function(builder.module, function_type, name)
    function.attributes.add("nounwind")
    return builder.call(function, arguments)


def point_call(name: str, dtype: np.dtype[Any]) -> Any:
    """A compiled function from a tuple of numbers to the result."""
    # Most ufuncs work in double, and round the result.
    working = dtype if _core.addresses(name, dtype.char)[1] else np.promote_types(dtype, float)
    result, inner = numba.from_dtype(dtype), numba.from_dtype(working)
    function = symbol(name, working.char, "point")

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        given = zip(cgutils.unpack_tuple(builder, arguments[0]), signature.args[0], strict=True)
        values = [context.cast(builder, value, kind, inner) for value, kind in given]
        if dtype.kind == "c":
            w = cgutils.alloca_once(builder, values[0].type)
            call(
                builder, function, ir.VoidType(), [*cgutils.unpack_tuple(builder, values[0], 2), w]
            )
            value = builder.load(w)
        else:
            value = call(builder, function, values[0].type, values)
        return context.cast(builder, value, inner, result)

    return intrinsic(lambda context, operands: (result(operands), generate))


def axes_of(context: Any, builder: Any, kind: Any, value: Any, rank: int) -> list[tuple[Any, Any]]:
    """The length and the stride of each axis, after enough of length 1 to make up the rank."""
    axes = []
    if isinstance(kind, types.Array):
        array = context.make_array(kind)(context, builder, value)
        rows = (
            cgutils.unpack_tuple(builder, row, kind.ndim) for row in (array.shape, array.strides)
        )
        axes = list(zip(*rows, strict=True))
    return [(ONE, ZERO)] * (rank - len(axes)) + axes


def shape_call(typing_context: Any, operands: Any) -> Any:
    """An intrinsic for the shape that a tuple of numbers and arrays broadcasts to."""
    rank = max(getattr(kind, "ndim", 0) for kind in operands)

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        shape = [ONE] * rank
        for kind, value in zip(operands, cgutils.unpack_tuple(builder, arguments[0]), strict=True):
            for axis, (length, _) in enumerate(axes_of(context, builder, kind, value, rank)):
                is_open = builder.icmp_signed("==", shape[axis], ONE)
                shape[axis] = builder.select(is_open, length, shape[axis])
                differs = (builder.icmp_signed("!=", length, fit) for fit in (ONE, shape[axis]))
                with cgutils.if_unlikely(builder, builder.and_(*differs)):
                    complaint = "operands could not be broadcast together"
                    context.call_conv.return_user_exc(builder, ValueError, (complaint,))
        return context.make_tuple(builder, signature.return_type, shape)

    return types.Tuple([types.intp] * rank)(operands), generate


def empty_call(dtype: np.dtype[Any], count: int) -> Any:
    """A compiled function from a shape to a tuple of `count` new arrays."""
    element = dtype.type

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        arrays = [
            context.compile_internal(
                builder, lambda shape: np.empty(shape, element), kind(*signature.args), arguments
            )
            for kind in signature.return_type
        ]
        return context.make_tuple(builder, signature.return_type, arrays)

    def typed(context: Any, shape: Any) -> Any:
        array = types.Array(numba.from_dtype(dtype), len(shape), "C")
        return types.Tuple([array] * count)(shape), generate

    return intrinsic(typed)


def loop_call(name: str, dtype: np.dtype[Any]) -> Any:
    """A compiled function of a tuple of inputs and one of outputs, which it returns filled."""
    element = numba.from_dtype(dtype)

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        kinds = [*signature.args[0], *signature.args[1]]
        values = [value for group in arguments for value in cgutils.unpack_tuple(builder, group)]
        rank = max(getattr(kinds[-1], "ndim", 0), 1)
        starts, axes, copies = [], [], []
        for kind, value in zip(kinds, values, strict=True):
            if isinstance(kind, types.Array):
                if kind.dtype != element or not kind.aligned:
                    kind, value = converted(context, builder, kind, value, element)
                    copies.append((kind, value))
                start = context.make_array(kind)(context, builder, value).data
            else:
                start = cgutils.alloca_once_value(
                    builder, context.cast(builder, value, kind, element)
                )
            starts.append(start)
            axes.append(axes_of(context, builder, kind, value, rank))
        strides = [
            builder.select(builder.icmp_signed("==", length, ONE), ZERO, stride)
            for row in zip(*axes, strict=True)
            for length, stride in row
        ]

        def table(entries: list[Any]) -> Any:
            pointer = cgutils.alloca_once_value(builder, cgutils.pack_array(builder, entries))
            return builder.bitcast(pointer, cgutils.voidptr_t)

        loop_type = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t] * 4)
        loop_symbol = symbol(name, dtype.char, "loop")
        loop = cgutils.get_or_insert_function(builder.module, loop_type, loop_symbol)
        shape = [cgutils.intp_t(rank), table([length for length, _ in axes[-1]]), table(strides)]
        data = [builder.bitcast(start, cgutils.voidptr_t) for start in starts]
        operands = [cgutils.intp_t(len(data)), table(data)]
        call(builder, RUN_OVER_AXES, ir.VoidType(), [loop, *operands, *shape])
        for kind, value in copies:
            context.nrt.decref(builder, kind, value)
        if isinstance(kinds[-1], types.Array):
            context.nrt.incref(builder, signature.return_type, arguments[1])
            return arguments[1]
        results = [builder.load(start) for start in starts[len(signature.args[0]) :]]
        return context.make_tuple(builder, signature.return_type, results)

    return intrinsic(lambda context, inputs, outputs: (outputs(inputs, outputs), generate))


def converted(context: Any, builder: Any, kind: Any, array: Any, element: Any) -> tuple[Any, Any]:
    """The type and the value of a copy of an array, with other elements."""
    result = types.Array(element, kind.ndim, "F" if kind.layout == "F" else "C")
    copy = context.compile_internal(builder, lambda a: a.astype(element), result(kind), [array])
    return result, copy
