"""The proof's enclosures hold what they claim to: mpmath's V, and each back end's doubles."""

import math
import random

import pytest
from flint import arb
from mpmath import mp

from proof import model, reference
from proof.doubles import Doubles
from proof.enclosures import Enclosures, InnerEnclosures, Value, linear_pieces
from proof.headers import read_backends, read_tables
from proof.polynomials import Polynomial, TooWide, greatest_ratio
from proof.regions import InnerRegion, regions

TABLES = read_tables()
BACKENDS = read_backends().values()


def at(polynomial, xi, eta):
    return sum(row(arb(xi)) * arb(eta) ** j for j, row in enumerate(polynomial.rows))


def value_at(value, xi, eta):
    ball = at(value.top, xi, eta)
    ball *= at(value.root, xi, eta).sqrt() if value.root else 1
    ball /= at(value.bottom, xi, eta) if value.bottom else 1
    return ball + arb(0, 1) * value.loose


def ball_of(number):
    return arb(mp.nstr(number, 36))


@pytest.mark.parametrize(
    ("x", "dx", "y", "dy"),
    [(4, -0.25, 0, 2**-24), (26, -(2**-4), 0, 2**-24), (1, -1, 0.5, 0.5), (3, -3, 2, 2)],
)
def test_taylor_holds_v_even_where_its_remainders_are_large(true_voigt, x, dx, y, dy):
    enclosure = reference.taylor(*map(arb, (x, dx, y, dy)))
    for xi in 0.25, 1:
        for eta in 0, 2**-900 if y == 0 else 0.5, 1:
            ball = at(enclosure, xi, eta)
            assert ball.is_finite()
            assert ball.overlaps(ball_of(true_voigt(x + dx * xi, y + dy * eta)))


@pytest.mark.parametrize("terms", [1, 2, 5, 16])
def test_the_asymptotic_series_holds_v_with_any_number_of_terms(monkeypatch, true_voigt, terms):
    monkeypatch.setattr(reference, "MOST_TERMS", terms)
    for x, y in (6.25, 2**-80), (6, 2), (0, 6.25), (3, 0.01), (40, 1), (900, 700):
        s = arb(x) ** 2 + arb(y) ** 2
        top, bottom = reference.asymptotic(Polynomial.linear(s), Polynomial.linear(y * y / s))
        truth = ball_of(true_voigt(x, y))
        assert ((-s).exp() + y * at(top, 0, 0) / at(bottom, 0, 0)).overlaps(truth)
        assert (-s).exp() / truth < reference.gaussian_share(s, arb(y))


def test_a_ratio_is_bounded_within_the_box_and_not_only_at_its_corners():
    xi, eta = Polynomial.linear(0, 1), Polynomial.linear(0, 0, 1)
    hill = xi * (-xi + 1) * eta * (-eta + 1) * 16
    assert greatest_ratio(-hill, Polynomial.linear(2)) >= 0.5
    with pytest.raises(TooWide):
        greatest_ratio(xi, -hill + 0.9)


@pytest.mark.parametrize("name", ["strip", *(f"core {i}" for i in range(len(TABLES.bands)))])
def test_the_inner_enclosures_hold_each_back_end(name):
    rng = random.Random(name)
    band = TABLES.strip if name == "strip" else TABLES.bands[int(name.split()[1])]
    scale = TABLES.strip_scale if name == "strip" else TABLES.core_scale
    for _ in range(6):
        x, y = rng.uniform(0, 27.3 if name == "strip" else 6), band.y_end * rng.uniform(0.8, 1)
        point = Value.exact(Polynomial.linear(x + 2**-6, -(2**-5))), Value.exact(y)
        xi = (arb(x + 2**-6) - x) * 2**5
        (piece,) = linear_pieces(x * x + scale, x * x + scale)
        for backend in BACKENDS:
            enclosures = InnerEnclosures(TABLES, piece if backend.is_avx512 else None)
            ball = value_at(enclosures.kernel(name)(*point), xi, 0)
            assert ball.contains(Doubles(TABLES, backend).kernel(name)(x, y))


@pytest.mark.parametrize(
    ("name", "x", "y"),
    [
        ("convergent 5", 6.3, 1e-7),
        ("convergent 5", 0.0, 7.0),
        ("convergent 4", 9.0, 3.0),
        ("convergent 3", 28.0, 7e-323),
        ("convergent 2", 600.0, 400.0),
        ("convergent 1", 41.0, 1e-315),
        ("convergent 1", 1e-200, 3e150),
        ("special 1", 4e200, 3e190),
        ("special 2", 1e308, 1.7e308),
    ],
)
def test_the_outer_enclosures_hold_each_back_end(name, x, y):
    point = (Value.root_of(Polynomial.linear(arb(a) ** 2)) for a in (x, y))
    ball = value_at(Enclosures(TABLES).kernel(name)(*point), 0, 0)
    for backend in BACKENDS:
        value = Doubles(TABLES, backend).kernel(name)(x, y)
        assert ball.contains(value)
        assert ball.rad() < 1e-8 * value + 1e-315


def test_an_overflow_gives_no_bound():
    with pytest.raises(TooWide):
        Value.exact(2.0**600) * 2.0**500
    # The quotient is a double, but a product within rough_over() is not.
    with pytest.raises(TooWide):
        Enclosures(TABLES).over(Value.exact(1.5 * 2.0**1022), Value.exact(4.0))


def test_an_underflow_counts_against_the_floor():
    a = 2.0**-540
    assert a * a == 0
    truth = Value.truth(Polynomial.linear(arb(a) ** 2))
    assert (Value.exact(a) * a).error(truth, 2.0**-1074) >= 2.0**-6


def test_the_estimate_is_linear_on_each_piece():
    pieces = list(linear_pieces(6.0, 752.0))
    assert [start for start, _ in pieces[1:]] == [end for _, end in pieces[:-1]]
    for start, end in pieces:
        d = start + 0.37 * (end - start)
        line = InnerEnclosures(TABLES, (start, end)).estimate(Value.exact(d))
        assert value_at(line, 0, 0).contains(model.estimate(d))


@pytest.mark.parametrize("region", regions(TABLES)[2:], ids=lambda region: region.name)
def test_no_point_is_worse_than_the_bound_of_its_box(true_error, region):
    box, bound = next(region.prove(1e-6))
    for share in 0, 0.3, 1:
        a, b = (float(edge.low + (edge.high - edge.low) * share) for edge in box)
        inner = isinstance(region, InnerRegion)
        x, y = (a, b) if inner else (math.sqrt(a * (1 - b)), math.sqrt(a * b) or 1e-7)
        assert true_error(TABLES, region.name, x, y) <= bound
