"""Confirm the limits of src/sum/limits.hpp, and print the worst error that each allows.

Each check puts single lines at the very edge of what the limits allow, over the whole range of y,
and compares a series or a polynomial with the true profile. A group allows no more than each of its
lines would alone. This is a dense sample, and not a proof.
"""

import argparse
import ast
import re
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from types import SimpleNamespace as Limits

import numpy as np
from numpy.polynomial import chebyshev, legendre
from sum_models import (
    SQRT_LN2,
    SQRT_PI,
    VALUE_PARTS,
    Array,
    Lines,
    cluster_core,
    cluster_series,
    moments,
    multipole,
    parts,
    scales,
    true_profile,
    wing_polynomial,
)
from tiers import TIERS

ROOT = Path(__file__).resolve().parents[2]
HEADERS = (
    "src/sum/limits.hpp",
    "src/sum/near/gaussian_tails.cpp",
    "src/sum/multipole/stretch.cpp",
    "src/sum/grid/samples.hpp",
    "kernels/lines/groups.hpp",
    "kernels/lines/panels.hpp",
)
SMOOTH_BOUND, CLUSTER_BOUND, DERIVATIVE_BOUND = 2e-7, 7e-7, 5e-5
(W_ERROR,) = (max(t.fit_error, t.convergent_error) for t in TIERS if t.name == "precise")


@dataclass(frozen=True)
class Sample:
    """Errors by part, as sum_models.parts() orders them, and the y of each one's line."""

    errors: Array
    y: Array | float


def read_limits(root: Path = ROOT) -> Limits:
    """Every constant in the headers that is a number, or a list of numbers."""
    text = "".join((root / name).read_text(encoding="utf-8") for name in HEADERS)
    found = re.findall(r"constexpr \S+ (\w+)(?:\[\w*\])? =\s*\{?([-\d.e,\s]+)\}?;", text)
    return Limits(**{name: ast.literal_eval(f"({value})") for name, value in found})


def around(*borders: float) -> list[float]:
    return [border * side for border in borders for side in (1 - 1e-9, 1 + 1e-9)]


def every_y(limits: Limits) -> Array:
    spans = map(np.geomspace, (1e-280, 1e-12, 0.05), (1e-16, 0.04, 30), (16, 32, 80))
    borders = around(1, limits.piece_tail_y, 1 / limits.panel_doppler_per_lorentz)
    return np.concatenate([*spans, borders, [1e2, 1e3, 1e6]])


def core_x(limits: Limits, y: Array) -> Array:
    x = np.sqrt(limits.core_offset - limits.core_slope * np.log(np.minimum(y, 1)))
    return np.where(y < 1, x, 0)


def margin(limits: Limits, differentiated: bool) -> float:
    return float(limits.margin_of_derivatives) if differentiated else 1


def multipoles(limits: Limits, differentiated: bool) -> Iterator[Sample]:
    y = every_y(limits)[:, None, None]
    half = np.append(0, np.geomspace(0.01, 300, 160))[:, None] * np.maximum(y, 1)
    converged = np.sqrt(
        limits.radius_per_spread2 * half**2
        + limits.radius_per_lorentz2 * y**2
        + limits.radius_per_doppler2
    ) + np.minimum(limits.excess_per_spread * half, limits.excess_per_doppler)
    radius = margin(limits, differentiated) * np.maximum(converged, half + core_x(limits, y))
    lines, at = Lines(half, y, 1), radius * np.array([-1, 1, 1.05, 2])
    truth = true_profile(lines, at)
    error = parts(lines, multipole(lines, at, limits.series_terms) - truth)
    yield Sample(error / scales(lines, at, truth), y)


def panel_half_width(limits: Limits, y: Array) -> Array:
    doppler = np.minimum(1, limits.panel_doppler_per_lorentz * y)
    return np.asarray(limits.panel_per_lorentz * y + limits.panel_per_doppler * doppler)


def stretches(
    y: Array, core: Array, half: Array, beyond: Callable[[Array], Array]
) -> Iterator[tuple[Array, Array]]:
    """Middles and half-widths: across the core, and then at each gap beyond it."""
    yield np.linspace(0, 1, 48)[:, None] * (core + 2 * half), half
    gap = core + np.append(0, np.geomspace(0.02, 100, 28))[:, None] * np.maximum(y, 1)
    yield gap + beyond(gap), beyond(gap)


def panels(limits: Limits, differentiated: bool) -> Iterator[Sample]:
    y = every_y(limits)[:, None, None]
    lines, least = Lines(0, y, 1), panel_half_width(limits, y)
    nodes = np.array(limits.panel_nodes)
    # The error peaks between the nodes, and its scale dips where a derivative changes sign.
    points = chebyshev.chebpts2(4 * len(nodes) + 1)
    basis = chebyshev.chebvander(points, len(nodes) - 1)
    interpolate = (basis @ np.linalg.inv(chebyshev.chebvander(nodes, len(nodes) - 1))).T
    core = margin(limits, differentiated) * core_x(limits, y)
    for middle, half in stretches(y, core, least, lambda gap: np.hypot(gap, least)):
        at = middle + half * points
        truth = true_profile(lines, at)
        error = true_profile(lines, middle + half * nodes) @ interpolate - truth
        yield Sample(parts(lines, error) / scales(lines, at, truth), y)


def pieces(limits: Limits, differentiated: bool) -> Iterator[Sample]:
    y = every_y(limits)[:, None, None]
    lines, core = Lines(0, y, 1), margin(limits, differentiated) * core_x(limits, y)
    in_tail = limits.piece_in_tail / np.maximum(core, 1)
    per_u = np.where(y >= limits.piece_tail_y, limits.piece_per_doppler, in_tail)
    total_width = y + limits.doppler_weight * SQRT_LN2
    least = np.maximum(panel_half_width(limits, y), per_u * np.maximum(1, total_width / 4))
    (nodes, weights), (fine, fine_weights) = map(legendre.leggauss, (limits.gauss_count, 24))
    for middle, half in stretches(y, core, least, lambda gap: np.maximum(gap, least)):
        at = middle + half * fine
        truth = true_profile(lines, at)
        error = true_profile(lines, middle + half * nodes) @ weights - truth @ fine_weights
        yield Sample(parts(lines, error) / (scales(lines, at, truth) @ fine_weights), y[..., 0])


def ends(limits: Limits, _: bool) -> Iterator[Sample]:
    """The longest polynomials, on the widest stretches from the nearest gap outward."""
    y, share = every_y(limits)[:, None, None], limits.widest_stretch
    nearest = np.sqrt(np.maximum(limits.nearest_pole**2 - y**2, 0))
    beyond = np.append(0, np.geomspace(0.02, 100, 28))[:, None] * np.maximum(y, 1)
    gap = np.maximum(nearest, core_x(limits, y)) + beyond
    # This solves half = share·|gap + half + iy|.
    half = share * (share * gap + np.sqrt(gap**2 + (1 - share**2) * y**2)) / (1 - share**2)
    lines, offsets = Lines(0, y, 1), half * np.linspace(-1, 1, 9)
    at = gap + half + offsets
    truth = true_profile(lines, at)
    values = wing_polynomial(gap + half + 1j * y, offsets, limits.node_count, limits.series_terms)
    yield Sample(parts(lines, values - truth) / scales(lines, at, truth), y)


def cluster_errors(limits: Limits, lines: Lines, height: float, terms: int) -> tuple[Array, Array]:
    """The errors and the scales of a column of members, about a line with u = 1 and this y."""
    has_core = height < limits.series_only_y
    edge = np.sqrt(limits.cluster_core_border - height**2) if has_core else 0
    inside = np.linspace(-edge, edge, 97 if has_core else 0)
    beyond = edge + np.append(0, np.geomspace(0.02, 30, 24)) * max(1, height / 4)
    outside = np.append(-beyond, beyond)
    delta = lines.center + 1j * (height - lines.gamma)
    h = moments(np.asarray(delta), np.asarray(lines.u**2 - 1) / 2, terms)[:, :, 0]
    values, at = cluster_series(h, outside, height, limits.series_terms), outside
    noise = np.zeros((2, *values.shape))
    if has_core:
        core, gains = cluster_core(h, inside, height)
        values, at = np.append(core, values, axis=-1), np.append(inside, outside)
        noise = np.append(W_ERROR * gains, noise, axis=-1)
    truth = true_profile(lines, at)
    errors = sum(np.abs(parts(lines, error)) for error in (values - truth, *noise))
    return np.asarray(errors), scales(lines, at, truth)


def room_share(limits: Limits, differentiated: bool) -> float:
    return float(limits.room_of_derivatives) if differentiated else 1


def column(*fields: Array | float) -> list[Array]:
    return [field.reshape(-1, 1) for field in np.broadcast_arrays(*fields)]


def about_gaussian(limits: Limits, differentiated: bool, lowest: Array, y: Array) -> Lines:
    """Members at the corners of the boxes whose least y is `lowest`."""
    v = limits.variance_per_doppler2 * np.linspace(-1, 1, 17)[:, None]
    room = np.minimum(
        limits.gaussian_room - limits.gaussian_room_per_variance * np.abs(v),
        limits.foot_room
        + limits.foot_room_per_log * np.log(lowest)
        - limits.foot_room_per_variance * np.abs(v),
    )
    center = room_share(limits, differentiated) * np.maximum(room, 0)
    return Lines(*column(center, y, np.sqrt(1 + 2 * v)))


def gaussian_clusters(limits: Limits, differentiated: bool) -> Iterator[Sample]:
    top = limits.highest_y_about_gaussian
    y = np.append(np.geomspace(limits.least_merged_y, top / 12, 20), np.linspace(top / 8, top, 10))
    lines = about_gaussian(limits, differentiated, y, y)
    errors, scale = cluster_errors(limits, lines, 0, limits.cluster_terms[0])
    yield Sample(errors / scale, lines.gamma)


def voigt_clusters(limits: Limits, differentiated: bool) -> Iterator[Sample]:
    top, tallest = limits.highest_y_about_gaussian, limits.half_height_per_lorentz
    bend = (limits.most_pole_room - limits.pole_room_per_doppler) / limits.pole_room_per_lorentz
    borders = around(*limits.cluster_term_steps, limits.series_only_y, bend)
    for height in *np.geomspace(top / (1 + tallest), 20, 48), *borders, 1e2, 1e4:
        radius = room_share(limits, differentiated) * (
            limits.series_room_per_lorentz * height
            if height >= limits.series_only_y
            else min(
                limits.pole_room_per_doppler + limits.pole_room_per_lorentz * height,
                limits.most_pole_room,
            )
        )
        # A box that lies wholly below `top` is expanded about a Gaussian.
        half = np.linspace(min(max(top - height, 0), radius), min(radius, tallest * height), 7)
        half = np.append(half, -half)
        variance = limits.variance_per_doppler2 + limits.variance_per_lorentz2 * height**2
        v = min(variance, 0.4999) * np.array([[-1], [0], [1]])
        lines = Lines(*column(np.sqrt(radius**2 - half**2), height + half, np.sqrt(1 + 2 * v)))
        steps = sum(height >= step for step in limits.cluster_term_steps)
        errors, scale = cluster_errors(limits, lines, height, limits.cluster_terms[steps])
        yield Sample(errors / scale, height)


def hidden_tails(limits: Limits, _: bool) -> Iterator[Sample]:
    """What a Gaussian is off by, over its peak and beyond its own bound, if it is merged anyway."""
    lowest = np.array([2 * limits.least_merged_y * SQRT_LN2])
    lines = about_gaussian(limits, False, lowest, lowest * [1e-30, 1e-3, 0.03, 0.3, 1])
    errors, scale = cluster_errors(limits, lines, 0, limits.cluster_terms[0])
    yield Sample(np.maximum(errors - CLUSTER_BOUND * scale, 0) * SQRT_PI * lines.u, lines.gamma)
    # A multipole lacks the Gaussian.
    yield Sample(np.exp(-(core_x(limits, lowest[None]) ** 2)), lowest)


@dataclass(frozen=True)
class Check:
    name: str
    samples: Callable[[Limits, bool], Iterator[Sample]]
    differentiated: bool
    bound: float

    def worst(self, limits: Limits) -> tuple[float, float]:
        """The greatest error, with NaN as infinity, and its y."""
        found = []
        for sample in self.samples(limits, self.differentiated):
            errors = np.abs(sample.errors[: None if self.differentiated else VALUE_PARTS])
            errors = np.where(np.isnan(errors), np.inf, errors)
            where = np.unravel_index(errors.argmax(), errors.shape)
            found.append((errors[where], np.broadcast_to(sample.y, errors.shape)[where]))
        return max(found)


def checks(limits: Limits) -> Iterator[Check]:
    for name, samples, bound in (
        ("multipoles", multipoles, SMOOTH_BOUND),
        ("panels", panels, SMOOTH_BOUND),
        ("pieces of bins", pieces, SMOOTH_BOUND),
        ("clusters about a Gaussian", gaussian_clusters, CLUSTER_BOUND),
        ("clusters about a Voigt line", voigt_clusters, CLUSTER_BOUND),
    ):
        yield Check(name, samples, False, bound)
        yield Check(f"{name}, derivatives", samples, True, DERIVATIVE_BOUND)
    yield Check("ends of windows", ends, False, SMOOTH_BOUND)
    yield Check("hidden tails, over the peak", hidden_tails, False, limits.error_in_core)


def confirm(limits: Limits) -> bool:
    print(f"{'Limits of':<42}{'Worst':>9}{'Allowed':>9}{'At y':>10}")
    holds = True
    for check in checks(limits):
        error, y = check.worst(limits)
        verdict = "" if error <= check.bound else "  exceeded"
        holds = holds and not verdict
        print(f"{check.name:<42}{error:>9.2e}{check.bound:>9.0e}{y:>10.3g}{verdict}", flush=True)
    return holds


if __name__ == "__main__":
    argparse.ArgumentParser(description=__doc__).parse_args()
    if not confirm(read_limits()):
        sys.exit("A limit in src/sum/limits.hpp allows too large an error.")
