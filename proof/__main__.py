"""Runs the proof, and prints the bound of each lemma and region."""

import argparse
import sys
import time
from collections.abc import Iterator
from decimal import ROUND_CEILING, Context

from flint import arb

from . import doubles
from .boxes import Box
from .headers import Refusal, Tables, read_tables, require
from .lemmas import FLOOR, LEMMAS, check_borders
from .regions import regions


def report(name: str, proof: Iterator[tuple[Box, arb]]) -> None:
    start, count, worst = time.process_time(), 0, arb(0)
    for count, (_, error) in enumerate(proof, 1):
        worst = max(worst, error)
        if sys.stdout.isatty():
            print(f"{name:<16}{count:>6}", end="\r", flush=True)
    bound = Context(prec=3, rounding=ROUND_CEILING).create_decimal(float(worst))
    print(f"{name:<16}{count:>6}{bound:>10.2e}{time.process_time() - start:>9.1f}", flush=True)


def prove(tables: Tables, bound: float) -> None:
    check_borders(tables)
    print(f"{'Lemma':<16}{'Boxes':>6}{'Bound':>10}{'Seconds':>9}")
    for name, lemma in LEMMAS.items():
        report(name, lemma(tables))
    print("Region")
    for region in regions(tables):
        report(region.name, region.prove(bound))
    require(doubles.is_current(tables), f"{doubles.TABLE.name} is current: run ./dev tables")
    print("The boxes cover the quadrant, and the C++ tests' table has the bits of this model.")
    print(f"Proved: the model of voigt_batch is within {bound:g}·max(V, {FLOOR:g}) of V.")
    print("./dev test holds the compiled kernels to that table.")


def main() -> None:
    parser = argparse.ArgumentParser(prog="./dev prove", description=__doc__)
    parser.add_argument("--bound", type=float, default=1e-6, help="the bound to prove (1e-6)")
    bound = parser.parse_args().bound
    if not 0 < bound < 1:
        parser.error("the bound must lie between 0 and 1")
    try:
        prove(read_tables(), bound)
    except Refusal as refusal:
        sys.exit(f"Not proved: {refusal}.")


if __name__ == "__main__":
    main()
