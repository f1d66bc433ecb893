"""Times a sum of lines in JAX and its gradient, with our profile and with ExoJAX's.

It needs `pip install exojax`, and so is not run by the tests.
"""

import argparse
from collections.abc import Callable
from functools import partial
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from exojax.opacity.lpf.lpf import voigt as exojax_profile

import simdvoigt.jax
from turns import ratio, take_turns

LINES, POINTS, ROUNDS = 100, 4000, 7
Profile = Callable[[jax.Array, jax.Array, jax.Array], jax.Array]


def misfit(profile: Profile, grid: jax.Array, lines: jax.Array) -> jax.Array:
    """The square of a spectrum, which stands for a fit's residuals."""
    center, strength, sigma, gamma = lines
    return jnp.sum((strength @ jax.vmap(profile)(grid - center[:, None], sigma, gamma)) ** 2)


def run(function: Callable[..., Any], *arguments: jax.Array) -> Any:
    return function(*arguments).block_until_ready()


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    jax.config.update("jax_enable_x64", True)
    print(
        f"Nanoseconds for each of {LINES} lines and {POINTS} points, on {simdvoigt.active_isa()}\n"
    )
    print("| Type | Grid, in σ | Task | simdvoigt | ExoJAX | ExoJAX / simdvoigt | Difference |")
    print("|---" * 7 + "|")
    for dtype in ("float32", "float64"):
        for span in (20, 2000):
            low, high = np.array([[0, 0.1, 0.8, 0.01], [span, 1, 1.2, 1]])[..., None]
            lines = jnp.asarray(np.random.default_rng(0).uniform(low, high, (4, LINES)), dtype)
            grid = jnp.linspace(0, span, POINTS, dtype=dtype)
            sums = [partial(misfit, f) for f in (simdvoigt.jax.voigt_profile, exojax_profile)]
            for task in ("sum", "gradient"):
                functions = [f if task == "sum" else jax.grad(f, 1) for f in sums]
                calls = [partial(run, jax.jit(function), grid, lines) for function in functions]
                ours, theirs = take_turns(list(calls), ROUNDS) / (LINES * POINTS)
                a, b = (call() for call in calls)
                times = (
                    f"{np.median(ours):.1f} | {np.median(theirs):.0f} | {ratio(theirs, ours):.1f}"
                )
                difference = abs(a - b).max() / abs(a).max()
                print(f"| {dtype} | {span} | {task} | {times} | {difference:.0e} |")


if __name__ == "__main__":
    main()
