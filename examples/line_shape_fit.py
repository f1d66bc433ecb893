"""Fit a simulated line with a Voigt and a speed-dependent profile, and plot both residuals."""

import argparse
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from scipy.optimize import least_squares

import simdvoigt
from example_support import Array, outputs, positive, run

# A line of O₂ near 1.27 µm at 296 K and 0.3 atm, in cm⁻¹. The temperature fixes its Doppler width.
DOPPLER_HWHM = simdvoigt.hwhm_from_temperature(7880, 296, 32)
TRUTH = {"center": 0.0, "strength": 1.0, "lorentz_hwhm": 0.015, "gamma2": 0.0018}


def model(grid: Array, center: float, strength: float, width: float, ratio: float = 0) -> Array:
    """The ratio is gamma2 over the Lorentz half-width, so that its bounds are constants."""
    shape = simdvoigt.ht_profile(grid - center, DOPPLER_HWHM, width, ratio * width, 0, 0)
    return np.asarray(strength * shape.real)


def fit(grid: Array, data: Array, noise: float, speed_dependent: bool) -> tuple[Array, Array]:
    """The best parameters of `model`, and the residuals in units of the noise."""
    # At a ratio of zero the Voigt kernels take over, and a difference across that step is no slope.
    count = 4 if speed_dependent else 3
    result = least_squares(
        lambda parameters: (data - model(grid, *parameters)) / noise,
        [0.002, 0.8, 0.02, 0.05][:count],
        bounds=([-np.inf, 0, 0, 0][:count], [np.inf, np.inf, np.inf, 2 / 3][:count]),
        x_scale="jac",
    )
    return result.x, result.fun


def plot(path: Path, grid: Array, data: Array, residuals: dict[str, Array]) -> None:
    figure = Figure(figsize=(8, 6.5), dpi=150, layout="constrained")
    top, *others = figure.subplots(3, sharex=True, height_ratios=[3, 2, 2])
    top.plot(grid, data, ".", color="black", markersize=2)
    top.set(title="A simulated speed-dependent line", ylabel="Profile (cm)")
    others[1].sharey(others[0])
    for axes, (name, values) in zip(others, residuals.items(), strict=True):
        axes.axhline(0, color="grey", linewidth=0.5)
        axes.plot(grid, values, linewidth=0.7)
        axes.set(title=f"{name} fit", ylabel="Residual / noise")
    others[1].set(xlabel="Distance from the centre (cm⁻¹)", xlim=(grid[0], grid[-1]))
    figure.savefig(path, format=path.suffix[1:] or "png")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--snr", type=positive, default=2000, help="the peak over the noise (%(default)s)")
    add("--plot", type=Path, default="line_shape_fit.png", help="the figure (%(default)s)")
    args = parser.parse_args()

    with outputs(Path(__file__), args.plot) as (picture,):
        grid = np.linspace(-0.15, 0.15, 601)
        center, strength, width, gamma2 = TRUTH.values()
        clean = model(grid, center, strength, width, gamma2 / width)
        noise = clean.max() / args.snr
        data = clean + np.random.default_rng(1).normal(0, noise, grid.size)

        print(f"{'':16}", *(f"{name:>12}" for name in [*TRUTH, "chi2/dof"]))
        print(f"{'Truth':16}", *(f"{value:12.6f}" for value in TRUTH.values()))
        residuals = {}
        for name, speed_dependent in ("Voigt", False), ("Speed-dependent", True):
            best, residuals[name] = fit(grid, data, noise, speed_dependent)
            chi2 = np.sum(residuals[name] ** 2) / (grid.size - best.size)
            row = [*best[:3], best[2] * best[3] if speed_dependent else 0, chi2]
            print(f"{name:16}", *(f"{value:12.6f}" for value in row))
        plot(picture, grid, data, residuals)


if __name__ == "__main__":
    run(main)
