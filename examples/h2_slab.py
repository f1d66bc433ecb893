"""The ultraviolet light that passes a warm slab of H2, with its 4 lowest levels and with all.

After Zaghloul & Le Bourlot, JQSRT (2024), doi:10.1016/j.jqsrt.2024.109234, whose figure comes from
a full model of a photon-dominated region. This slab has no dust, scattering or fluorescence. Its
populations are thermal over the list's levels, and are the same in both cases. No wing is cut off.

The file's columns may have any order. They are the lower level's v, J, energy and weight (nuclear
spin included), the line's wavenumber and oscillator strength, and the upper level's total decay
rate. Commas, semicolons or tabs part them. Numbers may have decimal points or decimal commas, and
one that could be read either way is refused.
"""

import argparse
import contextlib
import csv
import math
import re
import warnings
from collections.abc import Callable
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import simdvoigt
from example_support import (
    Array,
    Progress,
    is_undersampled,
    outputs,
    positive,
    progress_bar,
    read_lines,
    run,
    uniform_grid,
    write_csv,
)

COLUMNS = ["vl", "Jl", "El_cm-1", "gl", "nu_cm-1", "f", "Gamma_s-1"]
C2 = 1.438776877  # hc/k, in cm·K
LIGHT_SPEED = 2.99792458e10  # cm/s
PI_ELECTRON_RADIUS = 8.852821e-13  # cm
# A whole number in groups of three digits. With one mark, that could also be a decimal one.
GROUPED = r"[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3})*"


def read_csv(path: Path) -> dict[str, Array]:
    """The columns that the slab needs, from a file with commas, semicolons or tabs."""
    lines = iter(read_lines(path))
    header = next((line for _, line in lines if "nu_cm-1" in line.lower()), "")
    delimiter = max(",;\t", key=header.count)

    def split(line: str) -> list[str]:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        return [cell.strip() for cell in cells]

    names = split(header.lower())
    if missing := [name for name in COLUMNS if names.count(name.lower()) != 1]:
        raise ValueError(f"{path} needs a header with one column each for {', '.join(missing)}")
    wanted = {name: names.index(name.lower()) for name in COLUMNS}
    rows = []
    for number, line in lines:
        cells, place = split(line), f"{path}, line {number}"
        if len(cells) < len(names) or any(cells[len(names) :]):
            raise ValueError(f"{place}: {len(cells)} values, but the header has {len(names)}")
        rows.append((place, [cells[index] for index in wanted.values()]))
    if not rows:
        raise ValueError(f"{path} holds no lines")
    parse = number_parser([cell for _, cells in rows for cell in cells])
    table = [
        [to_number(cell, parse, name, place) for name, cell in zip(COLUMNS, cells, strict=True)]
        for place, cells in rows
    ]
    return dict(zip(COLUMNS, np.transpose(table), strict=True))


def number_parser(cells: list[str]) -> Callable[[str], float]:
    """Reads numbers with the marks that these cells show. It refuses any that are ambiguous."""
    if not re.search(r"[,'\s]", "".join(cells)):
        return float
    # A spreadsheet may leave numbers with an exponent as they came, so their points say nothing.
    plain = (cell for cell in cells if "," in cell or "e" not in cell.lower())
    marks = {re.sub("[^.,]", "", cell)[-1:] for cell in plain if not re.fullmatch(GROUPED, cell)}
    decimal, group = ",." if marks - {""} == {","} else ".,"
    has_groups = any(decimal in cell and group in cell for cell in cells)

    def parse(cell: str) -> float:
        whole, mark, rest = re.sub(r"(?<=\d)[\s'](?=\d{3})", "", cell).partition(decimal)
        if group in whole and re.fullmatch(GROUPED, whole):
            if not has_groups:
                raise ValueError
            whole = whole.replace(group, "")
        return float(f"{whole}.{rest}" if mark else whole)

    return parse


def to_number(cell: str, parse: Callable[[str], float], name: str, place: str) -> float:
    """A cell's value, or an error that says where it is."""
    with contextlib.suppress(ValueError):
        if 0 <= (value := parse(cell)) < math.inf:
            return value
    need = "a number from 0 up, such as 1.5e-3, with the decimal mark of the other cells"
    raise ValueError(f"{place}: {name} is {cell!r}, but needs {need}")


def half_widths(lines: dict[str, Array], b_km_s: float) -> tuple[Array, Array]:
    """Each line's Doppler and Lorentz half-width, in cm⁻¹."""
    doppler = simdvoigt.hwhm_from_doppler_b(lines["nu_cm-1"], b_km_s)
    return doppler, lines["Gamma_s-1"] / (4 * np.pi * LIGHT_SPEED)


def check_step(lines: dict[str, Array], angstrom: Array, step: float, b_km_s: float) -> None:
    """Warn of a coarse grid. Bins are no cure, as a mean depth does not give the light lost."""
    center = lines["nu_cm-1"]
    on_grid = (1e8 / angstrom[-1] <= center) & (center <= 1e8 / angstrom[0])
    widths = (width[on_grid] for width in half_widths(lines, b_km_s))
    if narrow := np.count_nonzero(is_undersampled(step * center[on_grid] ** 2 / 1e8, *widths)):
        warnings.warn(
            f"a step of {step:g} angstroms is too coarse for {narrow} of the lines, so the light "
            "that they absorb comes out wrong: give a smaller --step",
            stacklevel=2,
        )


def optical_depth(
    lines: dict[str, Array],
    wavenumber: Array,
    column: float,
    kelvin: float,
    b_km_s: float,
    levels: int | None = None,
    progress: Progress | None = None,
) -> Array:
    """For `column` molecules/cm² in thermal levels, of which only the lowest `levels` absorb."""
    quanta = np.column_stack([lines["vl"], lines["Jl"]])
    _, first, level = np.unique(quanta, axis=0, return_index=True, return_inverse=True)
    energy = lines["El_cm-1"][first]
    weight = lines["gl"][first] * np.exp(-C2 * (energy - energy.min()) / kelvin)
    population = column * weight / weight.sum()
    chosen = np.isin(level, np.argsort(energy)[:levels])
    strength = PI_ELECTRON_RADIUS * lines["f"] * population[level]
    parameters = lines["nu_cm-1"], strength, *half_widths(lines, b_km_s)
    center, strength, doppler, lorentz = (values[chosen] for values in parameters)
    return simdvoigt.add_lines(wavenumber, center, strength, doppler, lorentz, progress=progress)


def plot(path: Path, title: str, angstrom: Array, few: Array, full: Array, ticks: Array) -> None:
    """The two transmissions in the paper's colours, with a tick at each of some wavelengths."""
    figure = Figure(figsize=(10, 4.5), dpi=150, layout="constrained")
    axes = figure.subplots()
    axes.plot(angstrom, full, color="red", linewidth=0.5, label="all levels")
    axes.plot(angstrom, few, color="blue", linewidth=0.9, label="4 lowest levels")
    axes.vlines(ticks, 1.02, 1.07, color="black", label="lines from v = 0, J = 2")
    axes.set(title=title, xlabel="Wavelength (Å)", ylabel="Transmission")
    axes.set(xlim=(angstrom[0], angstrom[-1]), ylim=(0, 1.09))
    figure.legend(loc="outside lower center", ncols=3)
    figure.savefig(path, format=path.suffix[1:] or "png")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("file", type=Path, help="a CSV line list with the columns " + ", ".join(COLUMNS))
    add("-N", "--column", type=positive, default=1e20, help="molecules per cm2 (%(default)s)")
    add("-T", "--temperature", type=positive, default=1000, help="in K (%(default)s)")
    add("-b", type=positive, default=3, help="the Doppler parameter, in km/s (%(default)s)")
    add("--range", type=positive, nargs=2, default=(912, 1110), help="in angstroms %(default)s")
    add("--step", type=positive, default=0.002, help="of the grid, in angstroms (%(default)s)")
    add("--zoom", type=positive, default=30, help="plot the last ZOOM angstroms (%(default)s)")
    add("--output", type=Path, default="h2_slab.csv", help="the optical depths (%(default)s)")
    add("--plot", type=Path, default="h2_slab.png", help="the figure (%(default)s)")
    args = parser.parse_args()

    with outputs(args.file, args.output, args.plot) as (table, picture):
        lines = read_csv(args.file)
        low, high = args.range
        angstrom = uniform_grid(low, high, args.step)
        slab = (lines, 1e8 / angstrom, args.column, args.temperature, args.b)
        check_step(lines, angstrom, args.step, args.b)
        with progress_bar("summing") as progress:
            few, full = optical_depth(*slab, levels=4), optical_depth(*slab, progress=progress)
        write_csv(table, {"wavelength_A": angstrom, "tau_4_levels": few, "tau_all_levels": full})

        lost_few, lost_full = np.mean(-np.expm1(-few)), np.mean(-np.expm1(-full))
        print(f"{lines['f'].size} lines. Of a flat spectrum from {low:g} to {high:g} angstroms:")
        print(f"  the 4 lowest levels absorb {lost_few:.1%}, and all levels {lost_full:.1%}")
        if lost_few > 0:
            print(f"  the full list absorbs {lost_full / lost_few - 1:.1%} more light")

        shown = angstrom >= angstrom[-1] - max(args.zoom, 2 * args.step)
        ticks = 1e8 / lines["nu_cm-1"][(lines["vl"] == 0) & (lines["Jl"] == 2)]
        title = f"{args.column:g} H₂/cm² at {args.temperature:g} K, b = {args.b:g} km/s"
        plot(picture, title, angstrom[shown], np.exp(-few[shown]), np.exp(-full[shown]), ticks)


if __name__ == "__main__":
    run(main)
