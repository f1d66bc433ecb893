"""Closed rectangles with exact corners: bisecting them, and finding what they leave uncovered."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from flint import arb

from .headers import Refusal
from .polynomials import Polynomial, TooWide

MOST_SPLITS = 24


class Side(NamedTuple):
    name: str
    low: arb
    high: arb

    def between(self, low: arb, high: arb) -> "Side":
        return Side(self.name, low, high)

    def halves(self) -> list["Side"]:
        low, high = self.low, self.high
        middle = ((low * high).sqrt() if 0 < 4 * low < high else (low + high) / 2).mid()
        return [self.between(low, middle), self.between(middle, high)] if low < high else [self]

    def __str__(self) -> str:
        low, high = (end.str(10, radius=False) for end in (self.low, self.high))
        return f"{low} ≤ {self.name} ≤ {high}"


Box = tuple[Side, Side]


def side(name: str, low: arb | float, high: arb | float) -> Side:
    return Side(name, arb(low).lower(), arb(high).upper())


def coordinates(box: Box) -> tuple[Polynomial, Polynomial]:
    a, b = box
    return Polynomial.linear(a.low, a.high - a.low), Polynomial.linear(b.low, 0, b.high - b.low)


@dataclass
class BoxRefusal(Refusal):
    """The box that shows why."""

    claim: str
    reason: str
    box: Box

    def __str__(self) -> str:
        return f"{self.claim}: {self.reason} in the box {self.box[0]}, {self.box[1]}"


def bisect(
    claim: str,
    boxes: Iterable[Box],
    error: Callable[[Box], arb],
    bound: float,
    matters: Callable[[Box], bool] = lambda box: True,
) -> Iterator[tuple[Box, arb]]:
    """Splits the boxes until the error is within the bound, and yields each part with its error."""

    def judged(parts: Iterable[Box], splits: int) -> list[tuple[arb, Box, int]]:
        found = []
        for part in filter(matters, parts):
            try:
                ball = error(part)
            except TooWide:
                ball = arb.pos_inf()
            found.append((ball.upper() if ball.is_finite() else arb.pos_inf(), part, splits))
        # The worst comes off the stack first, which leads straight to a fault.
        return sorted(found, key=lambda entry: entry[0])

    for first in boxes:
        stack = judged([first], 0)
        while stack:
            worst, (a, b), splits = stack.pop()
            if worst <= bound:
                yield (a, b), worst
            elif splits == MOST_SPLITS:
                reason = f"the error may be {float(worst):.4g}, which is above {bound:g},"
                raise BoxRefusal(claim, reason, (a, b))
            elif splits % 2 == 0:
                stack += judged(((half, b) for half in a.halves()), splits + 1)
            else:
                stack += judged(((a, half) for half in b.halves()), splits + 1)


def without(box: Box, cut: Box) -> list[Box]:
    """Boxes that hold every point of `box` outside `cut`."""
    (a, b), (c, d) = box, cut
    if c.high <= a.low or a.high <= c.low or d.high <= b.low or b.high <= d.low:
        return [box]
    shared = b.between(max(b.low, d.low), min(b.high, d.high))
    parts = [
        (a, b.between(b.low, d.low)),
        (a, b.between(d.high, b.high)),
        (a.between(a.low, c.low), shared),
        (a.between(c.high, a.high), shared),
    ]
    return [part for part in parts if all(edge.low < edge.high for edge in part)]


def uncovered(whole: Box, boxes: Iterable[Box]) -> list[Box]:
    rest = [whole]
    for cut in boxes:
        rest = [part for box in rest for part in without(box, cut)]
    return rest
