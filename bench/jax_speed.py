"""Times a sum of lines in JAX and its gradient, with our profile and with a rival's.

The rival is ExoJAX, which needs `pip install exojax`, or another version of simdvoigt.
"""

import argparse
import subprocess
import sys
from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np

import simdvoigt.jax
from turns import ratio, take_turns

LINES, POINTS, ROUNDS = 100, 4000, 11
CASES = list(product(("float32", "float64"), (20, 2000), ("sum", "gradient")))
Profile = Callable[[jax.Array, jax.Array, jax.Array], jax.Array]
Call = Callable[[], Any]


def misfit(profile: Profile, grid: jax.Array, lines: jax.Array) -> jax.Array:
    """The square of a spectrum, which stands for a fit's residuals."""
    center, strength, sigma, gamma = lines
    return jnp.sum((strength @ jax.vmap(profile)(grid - center[:, None], sigma, gamma)) ** 2)


def run(function: Callable[..., Any], *arguments: jax.Array) -> Any:
    return function(*arguments).block_until_ready()


def calls_of(profile: Profile) -> Iterator[Call]:
    """One for each case."""
    for dtype, span, task in CASES:
        low, high = np.array([[0, 0.1, 0.8, 0.01], [span, 1, 1.2, 1]])[..., None]
        lines = jnp.asarray(np.random.default_rng(0).uniform(low, high, (4, LINES)), dtype)
        function = partial(misfit, profile)
        compiled = jax.jit(function if task == "sum" else jax.grad(function, 1))
        yield partial(run, compiled, jnp.linspace(0, span, POINTS, dtype=dtype), lines)


def serve() -> None:
    """Runs each case whose number comes in, and answers with the result's bytes."""
    calls = list(calls_of(simdvoigt.jax.voigt_profile))
    for number in sys.stdin:
        print(np.asarray(calls[int(number)]()).tobytes().hex(), flush=True)


def calls_in(python: str) -> Iterator[Call]:
    """The same calls in another interpreter, since one cannot hold two versions of a package."""
    pipe = subprocess.PIPE
    with subprocess.Popen([python, __file__, "--serve"], stdin=pipe, stdout=pipe) as server:

        def call(number: int, dtype: str) -> Any:
            assert server.stdin
            assert server.stdout
            server.stdin.write(b"%d\n" % number)
            server.stdin.flush()
            if not (answer := server.stdout.readline()):
                sys.exit(f"{python} gave no answer")
            return np.frombuffer(bytes.fromhex(answer.decode()), dtype)

        for number, (dtype, _, _) in enumerate(CASES):
            yield partial(call, number, dtype)


def race(name: str, rivals: Iterator[Call]) -> None:
    print(
        f"Nanoseconds for each of {LINES} lines and {POINTS} points, on {simdvoigt.active_isa()}\n"
    )
    print(f"| Type | Grid, in σ | Task | simdvoigt | {name} | {name} / simdvoigt | Difference |")
    print("|---" * 7 + "|")
    for case, *calls in zip(CASES, calls_of(simdvoigt.jax.voigt_profile), rivals, strict=True):
        ours, theirs = take_turns(calls, ROUNDS) / (LINES * POINTS)
        a, b = (np.ravel(call()) for call in calls)
        times = f"{np.median(ours):.1f} | {np.median(theirs):.1f} | {ratio(theirs, ours):.1f}"
        cells = *case, times, f"{abs(a - b).max() / abs(a).max():.0e}"
        print("|", " | ".join(map(str, cells)), "|")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--against", metavar="PYTHON", help="an interpreter with another simdvoigt")
    parser.add_argument("--serve", action="store_true", help=argparse.SUPPRESS)
    args = parser.parse_args()
    jax.config.update("jax_enable_x64", True)
    if args.serve:
        serve()
    elif args.against:
        race("Other", calls_in(args.against))
    else:
        from exojax.opacity.lpf.lpf import voigt

        race("ExoJAX", calls_of(voigt))


if __name__ == "__main__":
    main()
