"""Retrieves a temperature profile and a gas's abundance from a simulated, noisy spectrum."""

import argparse
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from emission_model import EmissionModel
from example_support import Array, outputs, positive, run, uniform_grid, write_csv
from hitran_lines import C2, REFERENCE_KELVIN, LineList, read_par, warn_of_unknown_energies

# The prior. Two layers' temperatures are correlated by exp(-|Δ ln p|/PRIOR_LENGTH).
PRIOR_KELVIN, PRIOR_KELVIN_ERROR, PRIOR_LENGTH = 250.0, 25.0, 6.0
PRIOR_ABUNDANCE_SHARE, PRIOR_LN_ABUNDANCE_ERROR = 0.5, 1.0
KELVIN_RANGE = 100, 500  # A step that leaves it is damped more.
FIRST_DAMPING = 0.01  # It falls while the steps gain most of what they promise.
MOST_TRIALS = 100
HIGHEST_WAVENUMBER = 40_000  # Beyond it, Planck's function underflows in that range.


@dataclass
class Linearisation:
    """After a step, the cost is about cost - 2·downhill·step + step·curvature·step."""

    state: Array
    spectrum: Array
    cost: float
    downhill: Array
    curvature: Array


@dataclass
class Retrieval:
    state: Array
    errors: Array  # one standard deviation of the posterior
    spectrum: Array
    freedom: float  # how many independent numbers the spectrum tells


def made_up_lines() -> LineList:
    """The R branches of a linear molecule like CO₂: a fundamental and two hot bands."""
    origin, lower, area = np.array([[667, 0, 4e-18], [668.3, 667, 3e-19], [670.1, 1335, 2e-20]]).T
    j = np.arange(0, 80, 2)[:, None]
    rotation = 0.39 * j * (j + 1)
    population = (2 * j + 1) * np.exp(-C2 * rotation / REFERENCE_KELVIN)
    columns = {
        "molec_id": 2,
        "local_iso_id": 1,
        "nu": origin + 0.78 * (j + 1),
        "sw": area * population / population.sum(),
        "elower": lower + rotation,
        "gamma_air": 0.09 - 0.0003 * j,
        "n_air": 0.75,
        "delta_air": -0.001,
    }
    return {name: np.broadcast_to(cell, (j.size, 3)).ravel() for name, cell in columns.items()}


def true_state(atm: Array, abundance: float) -> Array:
    """A troposphere, a stratosphere and a mesosphere, with a wave through them."""
    height = -np.log(atm)
    kelvin = np.interp(height, [0, 1.6, 2.9, 6.8, 9.3], [286, 217, 217, 270, 228])
    return np.append(kelvin + 4 * np.sin(2.5 * height), np.log(abundance))


def prior_of(atm: Array, abundance: float) -> tuple[Array, Array]:
    """Its mean, which is also the first guess, and its covariance."""
    mean = np.append(np.full(atm.size, PRIOR_KELVIN), np.log(PRIOR_ABUNDANCE_SHARE * abundance))
    covariance = np.zeros((mean.size, mean.size))
    apart = np.abs(np.log(atm / atm[:, None]))
    covariance[:-1, :-1] = PRIOR_KELVIN_ERROR**2 * np.exp(-apart / PRIOR_LENGTH)
    covariance[-1, -1] = PRIOR_LN_ABUNDANCE_ERROR**2
    return mean, covariance


def retrieve(
    model: EmissionModel, measured: Array, noise: float, mean: Array, covariance: Array
) -> Retrieval:
    """The most probable state, by Gauss–Newton with Levenberg and Marquardt's damping."""
    stiffness = np.linalg.inv(covariance)

    def linearised(state: Array) -> Linearisation:
        spectrum, jacobian = model.spectrum_and_jacobian(state)
        misfit, jacobian = (measured - spectrum) / noise, jacobian / noise
        pull = stiffness @ (state - mean)
        cost = float(misfit @ misfit + (state - mean) @ pull)
        downhill, curvature = jacobian @ misfit - pull, jacobian @ jacobian.T + stiffness
        return Linearisation(state, spectrum, cost, downhill, curvature)

    best, damping = linearised(mean), FIRST_DAMPING
    for trial in range(MOST_TRIALS):
        chi_square = np.mean(((measured - best.spectrum) / noise) ** 2)
        print(f"trial {trial}: chi-square {chi_square:.4f} a point", flush=True)
        posterior = np.linalg.inv(best.curvature)
        # This is the square of an undamped step's length, in units of the errors.
        if best.downhill @ posterior @ best.downhill < 0.1:
            freedom = mean.size - float(np.trace(posterior @ stiffness))
            return Retrieval(best.state, np.sqrt(posterior.diagonal()), best.spectrum, freedom)
        # While the cost is high, a step moves only what the spectrum tells most clearly.
        step = np.linalg.solve(best.curvature + damping * best.cost * stiffness, best.downhill)
        kelvin = (best.state + step)[:-1]
        possible = KELVIN_RANGE[0] < kelvin.min() and kelvin.max() < KELVIN_RANGE[1]
        tried = linearised(best.state + step) if possible else best
        if tried.cost < best.cost:
            gain = (best.cost - tried.cost) / (step @ (2 * best.downhill - best.curvature @ step))
            best, damping = tried, damping * (0.2 if gain > 0.6 else 2 if gain < 0.25 else 1)
        else:
            damping *= 5
    raise ValueError(f"the fit did not settle in {MOST_TRIALS} trials: try more --noise")


def plot(path: Path, model: EmissionModel, measured: Array, truth: Array, found: Retrieval) -> None:
    figure = Figure(figsize=(12, 5.5), dpi=150, layout="constrained")
    axes = figure.subplot_mosaic("FPD;RPD", width_ratios=[3, 1.2, 0.8], height_ratios=[3, 1])
    fit, residuals, profile, difference = (axes[name] for name in "FRPD")
    fit.plot(model.grid, measured, ".", color="0.6", markersize=2, label="Measured")
    fit.plot(model.grid, found.spectrum, linewidth=0.5, label="Fitted")
    fit.set(ylabel="Brightness temperature (K)", xlim=(model.grid[0], model.grid[-1]))
    fit.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2, markerscale=4, frameon=False)
    residuals.sharex(fit)
    residuals.plot(model.grid, measured - found.spectrum, ".", color="0.4", markersize=1)
    residuals.set(xlabel="Wavenumber (cm⁻¹)", ylabel="Residual (K)")

    kelvin, errors, atm = found.state[:-1], found.errors[:-1], model.atm
    for panel, base in (profile, 0), (difference, truth[:-1]):
        band = kelvin - base - errors, kelvin - base + errors
        panel.fill_betweenx(atm, *band, alpha=0.3, label="±1σ")
        panel.plot(kelvin - base, atm, ".-", markersize=4, label="Retrieved")
        panel.plot(truth[:-1] - base, atm, "k--", linewidth=1, label="True")
        panel.set(yscale="log", ylim=(1, atm[-1] / 1.2))
    profile.axvline(PRIOR_KELVIN, color="0.5", linestyle=":", label="Prior")
    profile.set(xlabel="Temperature (K)", ylabel="Pressure (atm)")
    legend = profile.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=4, frameon=False)
    legend.set_in_layout(False)  # It spans both panels.
    difference.set(xlabel="Retrieved − true (K)", yticklabels=[])
    figure.savefig(path, format=path.suffix[1:] or "png")


def read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("file", type=Path, nargs="?", help="a line list in HITRAN's format (made-up lines)")
    add("--molecule", type=int, help="its HITRAN number, if the file has several")
    add("--range", type=positive, nargs=2, metavar=("LOW", "HIGH"), help="in cm-1 (all the lines)")
    add("--step", type=positive, default=0.005, help="of the grid, in cm-1 (%(default)s)")
    add("--cutoff", type=positive, default=25, help="of each wing, in cm-1 (%(default)s)")
    add("--layers", type=int, default=40, help="even in log p, up to 1e-4 atm (%(default)s)")
    add("--abundance", type=positive, default=4e-4, help="the true mole fraction (%(default)s)")
    add("--noise", type=positive, default=0.3, help="at each point, in K (%(default)s)")
    add("--seed", type=int, default=0, help="of the noise (%(default)s)")
    add("--output", type=Path, default=Path("retrieval.csv"), help="the profile (%(default)s)")
    add("--plot", type=Path, default=Path("retrieval.png"), help="the figure (%(default)s)")
    args = parser.parse_args()
    if args.layers < 1 or args.seed < 0 or args.abundance > 1:
        parser.error("--layers is at least 1, --seed at least 0, and --abundance at most 1")
    return args


def model_of(args: argparse.Namespace) -> EmissionModel:
    lines = read_par(args.file, args.molecule) if args.file else made_up_lines()
    first, last = lines["nu"].min(), lines["nu"].max()
    low, high = args.range or (max(np.floor(first), args.step), np.floor(last) + 1)
    if high > HIGHEST_WAVENUMBER:
        raise ValueError(f"air does not glow above {HIGHEST_WAVENUMBER} cm-1: give a lower --range")
    grid = uniform_grid(low, high, args.step)
    near = (low - args.cutoff <= lines["nu"]) & (lines["nu"] <= high + args.cutoff)
    if not near.any():
        raise ValueError(f"no line reaches the range: they lie from {first:g} to {last:g} cm-1")
    lines = {name: column[near] for name, column in lines.items()}
    warn_of_unknown_energies([lines], PRIOR_KELVIN)
    print(f"{near.sum()} lines in {args.layers} layers, on {grid.size} points")
    return EmissionModel(lines, grid, args.layers, args.cutoff)


def main() -> None:
    args = read_options()
    with outputs(args.file or Path(__file__), args.output, args.plot) as (table, picture):
        model = model_of(args)
        truth = true_state(model.atm, args.abundance)
        exact, _ = model.spectrum_and_jacobian(truth)
        measured = np.random.default_rng(args.seed).normal(exact, args.noise)
        found = retrieve(model, measured, args.noise, *prior_of(model.atm, args.abundance))
        print(f"the spectrum tells {found.freedom:.1f} of the {truth.size} unknowns")
        print(
            f"abundance {np.exp(found.state[-1]):.4g} +- {found.errors[-1]:.2%}, "
            f"and truly {args.abundance:g}"
        )
        profiles = {"true_K": truth, "retrieved_K": found.state, "error_K": found.errors}
        write_csv(table, {"pressure_atm": model.atm} | {k: v[:-1] for k, v in profiles.items()})
        plot(picture, model, measured, truth, found)


if __name__ == "__main__":
    run(main)
