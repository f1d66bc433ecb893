"""Times wofz in JAX beside JAX's own, and measures the error of each one's derivative."""

import argparse
from collections.abc import Callable
from functools import partial

import jax
import jax.numpy as jnp
import jax.scipy.special
import mpmath
import numpy as np

import simdvoigt.jax
from turns import Call, ratio, take_turns

POINTS, ROUNDS = 40_000, 9
Wofz = Callable[[jax.Array], jax.Array]
FUNCTIONS: list[Wofz] = [simdvoigt.jax.wofz, jax.scipy.special.wofz]


def slope(wofz: Wofz, z: jax.Array) -> jax.Array:
    """w′, whose real part is ∂V/∂x."""
    derivative: jax.Array = jax.jvp(wofz, (z,), (jnp.ones_like(z),))[1]
    return derivative


def finish(function: Wofz, z: jax.Array) -> None:
    function(z).block_until_ready()


def times() -> None:
    print(f"Nanoseconds a point, for {POINTS} points on {simdvoigt.active_isa()}\n")
    print("| Type | Points | Task | simdvoigt | JAX | JAX / simdvoigt |\n" + "|---" * 6 + "|")
    x, y = np.linspace(-10, 10, POINTS), np.random.default_rng(0).uniform(0.01, 1, POINTS)
    inputs = {"one y": x + 0.5j, "one y, wing": 8 * x + 0.5j, "random y": x + 1j * y}
    for dtype in ("complex64", "complex128"):
        for label, points in inputs.items():
            z = jnp.asarray(points, dtype)
            for task in ("w", "w′"):
                functions = [f if task == "w" else partial(slope, f) for f in FUNCTIONS]
                calls: list[Call] = [partial(finish, jax.jit(f), z) for f in functions]
                ours, theirs = take_turns(calls, ROUNDS) / POINTS
                cells = f"{np.median(ours):.1f} | {np.median(theirs):.1f}"
                print(f"| {dtype} | {label} | {task} | {cells} | {ratio(theirs, ours):.1f} |")


def exact_slope(point: complex) -> float:
    """∂V/∂x, with enough digits to spare for the cancellation."""
    with mpmath.workdps(60):
        z = mpmath.mpc(point)
        return float((-2 * z * mpmath.exp(-z * z) * mpmath.erfc(-1j * z)).real)


def errors() -> None:
    print("Relative error of ∂V/∂x, against mpmath\n")
    print("| Type | x | y | simdvoigt | JAX |\n" + "|---" * 5 + "|")
    for dtype in ("complex64", "complex128"):
        for x, y in ((1, 0.5), (10, 0.001), (100, 0.001), (1000, 0.001)):
            z = jnp.asarray(complex(x, y), dtype)
            exact = exact_slope(complex(z))
            ours, theirs = (abs(float(slope(f, z).real) / exact - 1) for f in FUNCTIONS)
            print(f"| {dtype} | {x} | {y} | {ours:.1e} | {theirs:.1e} |")


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    jax.config.update("jax_enable_x64", True)
    times()
    print()
    errors()


if __name__ == "__main__":
    main()
