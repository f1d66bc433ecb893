"""What the proofs of the regions take for granted. Each yields its boxes with their errors."""

import math
from collections.abc import Iterator
from itertools import pairwise, product

from flint import arb

from . import model, reference
from .boxes import Box, BoxRefusal, bisect, coordinates, side
from .enclosures import (
    GAUSSIAN_ERROR,
    RECIPROCAL_ERROR,
    Enclosures,
    InnerEnclosures,
    Value,
    linear_pieces,
)
from .headers import Tables, require
from .model import Place, Span, kernels_at
from .polynomials import Polynomial

FLOOR = 1e-300  # below this V, the bound is absolute
TAIL_SHARE = 2e-8


def steps(tables: Tables) -> list[float]:
    """The heights from which the strip's edge takes each of its values, and the strip's top."""
    powers = (model.from_bits((k << 52) - tables.height_shift) for k in range(1, 2047))
    return [0.0, *(y for y in powers if y < tables.strip.y_end), tables.strip.y_end]


def check_borders(tables: Tables) -> None:
    """Each point has one kernel, and the tables give no pass a reason to choose another."""
    borders, tops = tables.borders, [band.y_end for band in (tables.strip, *tables.bands)]
    require(all(a > b for a, b in pairwise([*borders, 1])), "the borders fall, and stay above 1")
    require(all(a < b for a, b in pairwise([0, *tops])), "the bands rise")
    require(tables.orders[0] == 1, "the first convergent is the outermost")
    require(len(set(tables.orders)) == len(borders), "each border has a convergent of its own")
    require(tables.edge_slope > 0, "the inner edge never rises with y")
    require(model.inner_edge(tables, tops[0]) == borders[-1], "the strip's edge ends at the core's")
    require(tables.last_edge < borders[1], "the strip stays clear of the first convergent")
    require(2 * tables.wing_slope**2 > borders[0], "no convergent sees a capped y")
    # The choice changes only on reaching one of these values, so they stand for all others.
    for y in *steps(tables), *tops:
        circles = 0, model.inner_edge(tables, y), *borders, model.SPECIAL_BORDER
        for values in product(circles, [y], [0, math.inf], [-1, 0]):
            names = list(kernels_at(tables, Place(*(Span(a, a) for a in values))))
            require(len(names) == 1, f"s = {values[0]}, y = {y} has one kernel, and not {names}")


def reciprocal(tables: Tables) -> Iterator[tuple[Box, arb]]:
    """rough_over(a, d) is within RECIPROCAL_ERROR of a/d, but for underflow. So is a·(1/d).

    Doubling d halves its estimate exactly while that is normal, so 1 ≤ d ≤ 2 is enough. And a is
    only a factor, whose product is taken to round.
    """
    require(model.estimate(1.25 * 2.0**1021) >= 2.0**-1022, "every estimate is a normal number")
    # With t = d·estimate(d) ≥ 0.7, the cubic is about 1/(LEADING·t).
    require(model.estimate(1) <= 1 <= 0.7 * model.LEADING, "no factor magnifies an underflow")
    for piece in linear_pieces(1.0, 1.99):
        arithmetic = InnerEnclosures(tables, piece)

        def error(box: Box, arithmetic: InnerEnclosures = arithmetic) -> arb:
            d, _ = coordinates(box)
            truth = Value.truth(Polynomial.linear(1), bottom=d)
            return arithmetic.reciprocal_beside_work(Value.exact(d)).error(truth, 0.5)

        box = side("d", *piece), side("a", 1, 1)
        yield from bisect("reciprocal", [box], error, RECIPROCAL_ERROR)


def gaussian(tables: Tables) -> Iterator[tuple[Box, arb]]:
    """gaussian(x) is within GAUSSIAN_ERROR of exp(-x²) up to last_edge + 1, but for one underflow.

    Put x² = n·ln 2 - r. The integer n is the nearest to a product that is within 1e-12 of
    x²·log₂ e, which bounds r. The proof lets n be any real number.
    """
    ln2 = arb.const_log2()
    most = math.ceil((tables.last_edge + 1) * model.LOG2_E)
    require(
        all(model.gaussian_power(n) == 2.0 ** (model.HEADROOM - n) for n in range(most + 1)),
        "the Gaussian's power of two is a normal number",
    )

    def error(box: Box) -> arb:
        r, n = coordinates(box)
        scaled = Enclosures(tables).scaled_exp(Value.root_of(n * ln2 + -r), Value.exact(n))
        truth = Value.truth(r.exp() * 2.0**-model.HEADROOM)
        return scaled.error(truth, 2.0 ** -(model.HEADROOM + 1))

    reach = ln2 * (0.5 + 1e-9)
    box = side("r", -reach, reach), side("n", 0, most)
    yield from bisect("Gaussian", [box], error, GAUSSIAN_ERROR)


def tail(tables: Tables) -> Iterator[tuple[Box, arb]]:
    """Beyond the inner edge, exp(-s) ≤ TAIL_SHARE·max(V, FLOOR).

    The edge is a staircase in y. The last box holds every y above the strip.
    """
    for low, high in pairwise([*steps(tables), math.inf]):
        edge = model.inner_edge(tables, math.nextafter(high, 0))
        s = arb(edge * (1 - 1e-12))  # for the rounding of s
        share = (-s).exp() / FLOOR
        if low > 0:
            share = share.min(reference.gaussian_share(s, arb(low)))
        box = side("s", s, math.inf), side("y", low, high)
        if not share <= TAIL_SHARE:
            raise BoxRefusal("tail", f"exp(-s) may be {float(share):.4g} of V", box)
        yield box, share.upper()


LEMMAS = {"reciprocal": reciprocal, "Gaussian": gaussian, "tail": tail}
