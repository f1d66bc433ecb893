"""Weighted polynomial fits. Decimal arithmetic gives every machine the same digits, quickly."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from decimal import Decimal, getcontext
from operator import mul

getcontext().prec = 40

Vector = list[Decimal]
ZERO, ONE = Decimal(0), Decimal(1)

# Each round of Lawson's reweighting moves a least-squares fit toward the minimax one.
LAWSON_ROUNDS = 3
# A fit that misses by more than this factor is not worth reweighting.
LAWSON_GAIN = 5


def dot(a: Iterable[Decimal], b: Iterable[Decimal]) -> Decimal:
    """The sum of the products."""
    return sum(map(mul, a, b), ZERO)


def orthogonal_basis(points: Vector, weights: Vector) -> Iterator[tuple[Vector, Vector]]:
    """Yield the orthonormal polynomials of a discrete weight as (values, monomial coefficients)."""
    values, monomials = [ONE] * len(points), [ONE]
    last_values, last_monomials = [ZERO] * len(points), Vector()
    while True:
        squares = [w * v * v for w, v in zip(weights, values, strict=True)]
        norm = sum(squares, ZERO).sqrt()
        mean = dot(squares, points) / norm**2
        values, monomials = [v / norm for v in values], [c / norm for c in monomials]
        yield values, monomials
        next_values = [
            (p - mean) * v - norm * u for p, v, u in zip(points, values, last_values, strict=True)
        ]
        next_monomials = [
            shifted - mean * c - norm * b
            for shifted, c, b in zip(
                [ZERO, *monomials], [*monomials, ZERO], [*last_monomials, ZERO, ZERO], strict=True
            )
        ]
        last_values, last_monomials = values, monomials
        values, monomials = next_values, next_monomials


def least_squares(
    points: Vector, rows: list[Vector], weights: Vector, terms: int
) -> tuple[list[Vector], list[Vector]]:
    """Fit each row of samples; return the monomial coefficients and the fitted samples."""
    basis = [p for _, p in zip(range(terms), orthogonal_basis(points, weights), strict=False)]
    weighted = [[w * v for w, v in zip(weights, values, strict=True)] for values, _ in basis]
    by_point = list(zip(*(values for values, _ in basis), strict=True))
    by_power = [[c[k] if k < len(c) else ZERO for _, c in basis] for k in range(terms)]
    amplitudes = [[dot(w, row) for w in weighted] for row in rows]
    return (
        [[dot(a, column) for column in by_power] for a in amplitudes],
        [[dot(a, column) for column in by_point] for a in amplitudes],
    )


def misfit(rows: list[Vector], fitted: list[Vector], allowed: list[Vector]) -> Vector:
    """The worst error over the rows at each point, as a share of the error allowed there."""
    shares = [
        [abs(a - b) / limit for a, b, limit in zip(*row, strict=True)]
        for row in zip(rows, fitted, allowed, strict=True)
    ]
    return [max(column) for column in zip(*shares, strict=True)]


def shortest_fit(
    points: Vector, rows: list[Vector], allowed: list[Vector], lengths: range
) -> list[Vector]:
    """Fit all rows with the first of `lengths` that keeps every error within `allowed`."""
    first_weights = [1 / min(column) ** 2 for column in zip(*allowed, strict=True)]

    def within_reach(terms: int) -> bool:
        fitted = least_squares(points, rows, first_weights, terms)[1]
        return max(misfit(rows, fitted, allowed)) <= LAWSON_GAIN

    for terms in lengths[bisect_left(lengths, True, key=within_reach) :]:
        weights = first_weights
        for _ in range(LAWSON_ROUNDS + 1):
            coefficients, fitted = least_squares(points, rows, weights, terms)
            errors = misfit(rows, fitted, allowed)
            if max(errors) <= 1:
                return coefficients
            if max(errors) > LAWSON_GAIN:
                break
            # The added constant keeps a point's weight where its error happens to cross zero.
            floor = max(errors) / 4
            weights = [w * (e + floor) for w, e in zip(weights, errors, strict=True)]
    raise ValueError(f"no fit with up to {lengths[-1]} terms")


def transposed(rows: list[Vector]) -> list[Vector]:
    """Swap rows and columns."""
    return [list(column) for column in zip(*rows, strict=True)]
