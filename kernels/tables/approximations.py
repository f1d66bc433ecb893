"""Derives one tier's polynomials from mpmath's values of w."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from borders import NEAR_ZERO, Borders, faddeeva
from fitting import ONE, Vector, dot, least_squares, misfit, shortest_fit, transposed
from mpmath import mp, mpc, mpf
from tiers import Tier
from trimming import trimmed

# The kernel runs an even and an odd Horner chain of equal length.
EVEN_LENGTHS = range(4, 42, 2)
# The share of a fit's error that goes to t. The rest goes to y.
T_SHARE = Decimal("0.9")


@dataclass
class Band:
    """Polynomials for V, Im w, ∂V/∂x and ∂V/∂y: a row for each power of y - y_center."""

    y_end: mpf
    y_center: mpf
    t_center: mpf
    adds_gaussian: bool
    fits: list[list[Vector]]


def decimals(values: Iterable[mpf]) -> Vector:
    """The values as the fits take them."""
    return [Decimal(str(value)) for value in values]


def chebyshev_extrema(count: int) -> list[mpf]:
    """The extrema of T_(count - 1), which include both ends of [-1, 1]."""
    return [mp.cospi(mpf(k) / (count - 1)) for k in range(count)]


def exp_polynomial(tier: Tier) -> Vector:
    """exp(r) for |r| a little past ln(2)/2, since the choice of exponent is itself rounded."""
    points = [r * mp.ln2 * 0.501 for r in chebyshev_extrema(tier.samples[0])]
    values = [mp.exp(r) for r in points]
    allowed = [2 * tier.gaussian_error * v for v in values]
    fit = shortest_fit(decimals(points), [decimals(values)], [decimals(allowed)], range(2, 20))[0]
    # With p(ln(2)/2) = 2·p(-ln(2)/2), a step of the exponent is no border.
    end = Decimal(2).ln() / 2
    at = [[r**k if k else ONE for k in range(len(fit))] for r in (-end, end, *decimals(points))]
    fit[1] += (2 * dot(fit, at[0]) - dot(fit, at[1])) / (3 * end)
    fitted = [dot(fit, powers) for powers in at[2:]]
    if max(misfit([decimals(values)], [fitted], [decimals(allowed)])) > 1:
        raise ValueError(f"{tier.name}: the continuous polynomial for exp needs another term")
    return fit


def t_samples(tier: Tier, scale: int, x2_end: mpf) -> tuple[mpf, list[mpf], list[mpf]]:
    """The centre of the expansion, and samples of t = scale/(x² + scale) with their x."""
    low = scale / (x2_end + scale)
    t = [low + (1 - low) * (1 + node) / 2 for node in chebyshev_extrema(tier.samples[0])]
    # Rounding errors grow away from the centre, so it leans to the wing, where V is small.
    center = mp.floor((low + (1 - low) / 3) * 256) / 256
    return center, t, [max(mp.sqrt(abs(scale / ti - scale)), NEAR_ZERO) for ti in t]


def targets(tier: Tier, x: mpf, y: mpf, gaussian: bool) -> list[tuple[mpf, mpf]]:
    """What t times each of the core's polynomials stands for, and the error allowed in it."""
    z = mpc(x, y)
    w = faddeeva(z)
    g, factor = (mp.exp(-x * x), y) if gaussian else (0, 1)
    parts = [((w.real - g) / factor, tier.fit_error * w.real / factor)]
    if tier.gradient_error:
        slope = 2j / mp.sqrt(mp.pi) - 2 * z * w
        parts += [
            (w.imag / x, tier.fit_error * w.imag / x),
            ((slope.real / x + 2 * g) / factor, -tier.gradient_error * slope.real / x / factor),
            (-slope.imag, tier.gradient_error * abs(slope)),
        ]
    return parts


def core_band(tier: Tier, y_start: mpf, y_end: mpf, border: mpf) -> Band:
    """Fit in t at each sample of y, then fit those coefficients in y."""
    gaussian = y_end <= tier.gaussian_below
    t_center, t, xs = t_samples(tier, tier.core_scale, border - y_start**2)
    y_center = (y_start + y_end) / 2
    ys = [y_center + node * (y_end - y_start) / 2 for node in chebyshev_extrema(tier.samples[1])]
    samples = [[targets(tier, x, y, gaussian) for x in xs] for y in ys]
    etas = decimals(y - y_center for y in ys)
    taus = decimals(ti - t_center for ti in t)
    fits = []
    for part in range(len(samples[0][0])):
        rows, allowed = (
            [decimals(s[part][k] / ti for s, ti in zip(row, t, strict=True)) for row in samples]
            for k in range(2)
        )
        tighter = [[T_SHARE * a for a in row] for row in allowed]
        by_power = transposed(shortest_fit(taus, rows, tighter, EVEN_LENGTHS))
        powers = [[tau**k for k in range(len(by_power))] for tau in taus]
        for y_terms in range(1, len(etas) - 1):
            table, smoothed = least_squares(etas, by_power, [ONE] * len(etas), y_terms)
            fitted = [[dot(row, p) for p in powers] for row in transposed(smoothed)]
            if max(misfit(rows, fitted, allowed)) <= 1:
                break
        else:
            raise ValueError(f"{tier.name}: the band from y = {y_start} needs more samples")
        # The derivatives keep the slack, since a fit may need ∂V/∂y where it is small beside |w′|.
        if part < 2:
            table = trimmed(etas, taus, fitted, rows, allowed, (y_terms, len(by_power)))
        else:
            table = transposed(table)
        # The kernel multiplies by 1/(x² + c), and not by t.
        fits.append([[tier.core_scale * c for c in row] for row in table])
    return Band(y_end, y_center, t_center, gaussian, fits)


def core_bands(tier: Tier, borders: Borders) -> list[Band]:
    """The bands from the top of the strip to the top of the core."""
    border = mpf(borders.circles[-1])
    edges = [*map(mpf, borders.heights), mp.ceil(mp.sqrt(border) * 64) / 64]
    return [core_band(tier, edges[i], edges[i + 1], border) for i in range(len(edges) - 1)]


def strip(tier: Tier, borders: Borders) -> Band:
    """The Taylor coefficients d0, d1 and d2 of Dawson's integral, scaled as the core's targets."""
    height = mpf(borders.heights[0])
    t_center, t, xs = t_samples(tier, tier.strip_scale, mpf(borders.last_edge))
    samples = []
    for x in xs:
        d0 = mp.sqrt(mp.pi) / 2 * mp.exp(-x * x) * mp.erfi(x)
        d1 = 1 - 2 * x * d0
        d2 = -(x * d1 + d0)
        exact = [2 / mp.sqrt(mp.pi) * d for d in (-d1, d0 / x, -2 * d2 / x, -d1)]
        # The Gaussian hides least of an error at the top of the strip.
        limits = [limit for _, limit in targets(tier, x, height, gaussian=True)]
        samples.append(list(zip(exact, limits, strict=False)))
    fits = []
    for part in zip(*samples, strict=True):
        row, allowed = (
            decimals(s[k] / ti for s, ti in zip(part, t, strict=True)) for k in range(2)
        )
        taus = decimals(ti - t_center for ti in t)
        fits.append(shortest_fit(taus, [row], [allowed], EVEN_LENGTHS))
    return Band(height, mpf(0), t_center, True, fits)
