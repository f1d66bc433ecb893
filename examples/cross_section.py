"""The absorption cross-section of a gas in air, from a HITRAN .par file."""

import argparse
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from example_support import Array, outputs, positive, run, uniform_grid, write_csv
from hitran_lines import LineList, cross_section, read_par


def spectrum_parser(description: str, output: Path) -> argparse.ArgumentParser:
    """The options for the line list, the grid and the files to write."""
    parser = argparse.ArgumentParser(description=description)
    add = parser.add_argument
    add("file", type=Path, help="a line list in HITRAN's format of 160 characters")
    add("--molecule", type=int, help="its HITRAN number, if the file has several")
    add("--range", type=float, nargs=2, metavar=("LOW", "HIGH"), help="in cm-1 (all the lines)")
    add("--step", type=positive, default=0.01, help="of the grid, in cm-1 (%(default)s)")
    add("--cutoff", type=positive, default=25, help="of each wing, in cm-1 (%(default)s)")
    add("--output", type=Path, default=output, help="the numbers (%(default)s)")
    add("--plot", type=Path, default=output.with_suffix(".png"), help="the figure (%(default)s)")
    return parser


def lines_and_grid(args: argparse.Namespace) -> tuple[LineList, Array]:
    """What those options describe."""
    lines = read_par(args.file, args.molecule)
    first, last = lines["nu"].min(), lines["nu"].max()
    low, high = args.range or (np.floor(first), np.floor(last) + 1)
    grid = uniform_grid(low, high, args.step)
    if low > last + args.cutoff or high < first - args.cutoff:
        raise ValueError(f"no line reaches the range: they lie from {first:g} to {last:g} cm-1")
    print(f"{lines['nu'].size} lines, on {grid.size} points from {low:g} to {high:g} cm-1")
    return lines, grid


def plot(path: Path, title: str, grid: Array, curves: dict[str, Array]) -> None:
    """Cross-sections on a logarithmic axis."""
    figure = Figure(figsize=(10, 4.5), dpi=150, layout="constrained")
    axes = figure.subplots()
    for label, values in curves.items():
        axes.plot(grid, values, linewidth=0.5, label=label)
    axes.set(title=title, xlabel="Wavenumber (cm⁻¹)", ylabel="Cross-section (cm²/molecule)")
    axes.set_xlim(grid[0], grid[-1])
    if any(values.any() for values in curves.values()):
        axes.set_yscale("log")
    figure.legend(loc="outside lower center", ncols=len(curves))
    figure.savefig(path, format=path.suffix[1:] or "png")


def main() -> None:
    parser = spectrum_parser(__doc__, Path("cross_section.csv"))
    add = parser.add_argument
    add("-T", "--temperature", type=positive, default=296, help="in K (%(default)s)")
    add("-p", "--pressure", type=positive, default=1, help="in atm (%(default)s)")
    add("--accuracy", choices=["standard", "precise"], default="standard", help="of the sum")
    args = parser.parse_args()
    kelvin, atm = args.temperature, args.pressure

    with outputs(args.file, args.output, args.plot) as (table, picture):
        lines, grid = lines_and_grid(args)
        sigma = cross_section(lines, grid, kelvin, atm, cutoff=args.cutoff, accuracy=args.accuracy)
        print(f"peak of {sigma.max():.4g} cm2/molecule at {grid[sigma.argmax()]:.10g} cm-1")
        write_csv(table, {"wavenumber_cm-1": grid, "cross_section_cm2": sigma})
        plot(picture, args.file.name, grid, {f"{kelvin:g} K, {atm:g} atm": sigma})


if __name__ == "__main__":
    run(main)
