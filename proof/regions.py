"""What is proved: for finite x and y ≥ 0, |voigt_batch - V| ≤ bound·max(V, FLOOR).

The kernels use x only in x·x, so x ≥ 0 is enough. The strip and the core are proved in boxes of x
and y, and the other kernels in boxes of s = x² + y² and v = y²/s. Either chart spans the quadrant.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from itertools import pairwise

from flint import arb

from . import model, reference
from .boxes import Box, BoxRefusal, Side, bisect, coordinates, side, uncovered
from .enclosures import Enclosures, InnerEnclosures, Value, linear_pieces
from .headers import Tables, require
from .lemmas import FLOOR, TAIL_SHARE
from .model import Place, Span, kernels_at
from .polynomials import Polynomial

# The first boxes reach this far past each border, so that both kernels hold where s may round
# across it. Only check_cover() decides whether that is enough.
MARGIN = 1e-9
BEYOND_DOUBLES = arb(2) ** 1024


def span(low: arb, high: arb) -> Span:
    """Holds a quantity that lies between low and high, even if the library computes it.

    s is off by three roundings and 2⁻¹⁰⁴ at most, and every border in s is above 1.
    """
    # A NaN would fail every comparison, and so excuse a box from the cover.
    require(low.is_finite() and high.is_finite(), "the ends of each box are numbers")
    return Span(
        math.nextafter(float(low.lower()) * (1 - 1e-12), 0),
        math.nextafter(float(high.upper()) * (1 + 1e-12), math.inf),
    )


def widened(name: str, cuts: Iterable[arb | float]) -> list[Side]:
    first, *middle, last = (arb(cut).mid() for cut in cuts)
    ends = [(first * (1 - MARGIN)).mid(), *middle, (last * (1 + MARGIN)).mid()]
    return [Side(name, low, high) for low, high in pairwise(ends)]


class Region(ABC):
    """One kernel, wherever the library may choose it."""

    quadrant: Box

    def __init__(self, tables: Tables, name: str) -> None:
        self.tables, self.name = tables, name

    @abstractmethod
    def first_boxes(self) -> list[Box]:
        """A guess at the region, in boxes of a useful size. The proof does not trust it."""

    @abstractmethod
    def place(self, box: Box) -> Place: ...
    @abstractmethod
    def error(self, box: Box) -> arb:
        """Bounds the error of every back end, at the box's points that this kernel serves."""

    def may_serve(self, box: Box) -> bool:
        return self.name in kernels_at(self.tables, self.place(box))

    def check_cover(self, proved: Iterable[Box]) -> None:
        for box in filter(self.may_serve, uncovered(self.quadrant, proved)):
            raise BoxRefusal(self.name, "the kernel may run, but nothing is proved,", box)

    def prove(self, bound: float) -> Iterator[tuple[Box, arb]]:
        proved = []
        for box, error in bisect(self.name, self.first_boxes(), self.error, bound, self.may_serve):
            proved.append(box)
            yield box, error
        self.check_cover(proved)


class InnerRegion(Region):
    quadrant = side("x", 0, BEYOND_DOUBLES), side("y", 0, BEYOND_DOUBLES)

    def first_boxes(self) -> list[Box]:
        tables = self.tables
        tops = [0, *(band.y_end for band in (tables.strip, *tables.bands))]
        if self.name == "strip":
            level, scale, reach = 0, tables.strip_scale, tables.last_edge
        else:
            level, scale = int(self.name.split()[1]) + 1, tables.core_scale
            reach = tables.borders[-1] - (tops[level] * (1 - MARGIN)) ** 2
        squares = {k * k / 16 for k in range(24)} | {36.0 + 3 * k for k in range(int(reach / 3))}
        # Both pieces of the reciprocal must hold in a box that has a bend, so that box is thin.
        for _, bend in linear_pieces(scale, scale + reach):
            squares |= {bend - scale - 1e-5, bend - scale + 1e-5}
        xs = [math.sqrt(square) for square in (*sorted(s for s in squares if s < reach), reach)]
        (y,) = widened("y", tops[level : level + 2])
        return [(x, y) for x in widened("x", xs)]

    def place(self, box: Box) -> Place:
        x, y = box
        s = span(x.low**2 + y.low**2, x.high**2 + y.high**2)
        return Place(s, span(y.low, y.high), Span(0, math.inf), Span(-math.inf, math.inf))

    def error(self, box: Box) -> arb:
        # From the far end in x the functions grow, so the terms of their series do not cancel.
        x, dx = box[0].high, box[0].low - box[0].high
        y, dy = box[1].low, box[1].high - box[1].low
        point = Value.exact(Polynomial.linear(x, dx)), Value.exact(Polynomial.linear(y, 0, dy))
        truth = Value.truth(reference.taylor(x, dx, y, dy))
        dividing = InnerEnclosures(self.tables)
        worst = dividing.kernel(self.name)(*point).error(truth, FLOOR)
        for piece in dividing.pieces_met:
            rough = InnerEnclosures(self.tables, piece)
            worst = worst.max(rough.kernel(self.name)(*point).error(truth, FLOOR))
        return worst


class OuterRegion(Region):
    quadrant = side("s", 0, 2 * BEYOND_DOUBLES**2), side("y²/s", 0, 1)

    def first_boxes(self) -> list[Box]:
        borders, every_v = self.tables.borders, self.quadrant[1]
        one_step = arb(model.SPECIAL_BORDER) / arb(model.SHRINK_STEP) ** 2
        if self.name == "special 1":
            return [(s, every_v) for s in widened("s", [model.SPECIAL_BORDER, 2 * one_step])]
        if self.name == "special 2":
            return [(s, every_v) for s in widened("s", [one_step, self.quadrant[0].high])]
        if self.name != "convergent 1":
            i = self.tables.orders.index(int(self.name.split()[1]))
            return [(s, every_v) for s in widened("s", [borders[i], borders[i - 1]])]
        # Within its circle, the first convergent serves the points below a line.
        cuts = [borders[1] * (borders[0] / borders[1]) ** (k / 128) for k in range(128)]
        slope = self.tables.wing_slope * (1 - MARGIN)
        return [
            (s, side(every_v.name, 0, min(arb(1), (s.high / slope**2).upper())))
            for s in widened("s", [*cuts, borders[0] * (1 - MARGIN), model.SPECIAL_BORDER])
        ]

    def place(self, box: Box) -> Place:
        s, v = box
        # s - slope·y has the sign of √s - slope·√v.
        radius = span(s.low.sqrt(), s.high.sqrt())
        line = span(v.low.sqrt() * self.tables.wing_slope, v.high.sqrt() * self.tables.wing_slope)
        return Place(
            s=span(s.low, s.high),
            y=span((s.low * v.low).sqrt(), (s.high * v.high).sqrt()),
            larger=span((s.low / 2).sqrt(), s.high.sqrt()),
            past_slope=Span(radius.low - line.high, radius.high - line.low),
        )

    def error(self, box: Box) -> arb:
        s, v = coordinates(box)
        x, y = Value.root_of(s * (-v + 1)), Value.root_of(s * v)
        top, bottom = reference.asymptotic(s, v)
        wing = Value.truth(top, y.root, bottom)
        # V = wing + exp(-s), and no convergent has the second term.
        tail = ((-box[0].low).exp() / FLOOR).min(arb(TAIL_SHARE))
        return Enclosures(self.tables).kernel(self.name)(x, y).error(wing, FLOOR) + tail


def regions(tables: Tables) -> list[Region]:
    """One for each kernel that the library may choose anywhere."""
    anything = Span(0, math.inf)
    anywhere = Place(anything, anything, anything, Span(-math.inf, math.inf))
    return [
        (InnerRegion if name.startswith(("strip", "core")) else OuterRegion)(tables, name)
        for name in kernels_at(tables, anywhere)
    ]
