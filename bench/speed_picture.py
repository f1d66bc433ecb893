"""Draw the times of V and of sums beside their peers, from the tables of the manual's page."""

import argparse
import re
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

Table = list[list[str]]
# The library's routes through the layers, each of which gets a row.
ROUTES = {"array": "64 layers a call", "point": "one point a call"}
NAMES = {"avx2": "simdvoigt, AVX2", "hum_wei": "Humlíček–Weideman", "w4": "Humlíček's w4"}
# Columns that are neither the library's two main back ends nor another code.
LEFT_OUT = ("sse2", "scalar", "scalar_strips", "simd_strips", "lorentzian", "copy")


def table_with(text: str, column: str) -> Table:
    """The cells of the first table that has this column, without the rule under its header."""
    for block in re.findall(r"(?:^\|.*\n)+", text, re.MULTILINE):
        header, _, *rows = (
            [cell.strip() for cell in line.split("|")[1:-1]] for line in block.splitlines()
        )
        if column in header:
            return [header, *rows]
    raise SystemExit(f"the page has no table with a column '{column}'")


def by_column(table: Table) -> dict[str, dict[str, float]]:
    header, *rows = table
    return {
        header[k]: {row[0]: float(row[k]) for row in rows if row[k]} for k in range(1, len(header))
    }


def add_layers(times: dict[str, dict[str, float]], layers: dict[str, dict[str, float]]) -> None:
    """The peers have only one route through the layers, which stands beside each of ours.

    Humlíček–Weideman's takes all the layers at once, so it has no place beside a call for a point.
    """
    peers = [column for column in layers if column in times or column == "w4"]
    for route, label in ROUTES.items():
        for case, time in layers[route].items():
            row = f"{label}, {case.removeprefix('layers_')}"
            times["simdvoigt"][row] = time
            for peer in peers:
                if (route, peer) != ("point", "hum_wei"):
                    times.setdefault(peer, {})[row] = layers[peer][case]


def row_label(row: str) -> str:
    """'x20_y1e-10' as 'x in ±20, y from 1e-10'."""
    if row.startswith("x"):
        return row.replace("x", "x in ±").replace("_y", ", y from ")
    return row.replace("_", " ")


def draw_voigt(text: str) -> Figure:
    times = by_column(table_with(text, "libcerf"))
    add_layers(times, by_column(table_with(text, "host_loop")))
    errors = dict(zip(*table_with(text, "Code"), strict=True))
    rows = list(times["simdvoigt"])

    figure = Figure(figsize=(8.5, 5.6), layout="constrained")
    axes = figure.subplots()
    shown = [column for column in times if column not in LEFT_OUT]
    for column, marker in zip(shown, "oDs^vP*X" * len(shown), strict=False):
        places = [rows.index(row) for row in times[column]]
        error = f" (error {errors[column]})" if column in errors else ""
        label = NAMES.get(column, column) + error
        axes.plot(list(times[column].values()), places, marker, label=label)
    axes.set_yticks(range(len(rows)), [row_label(row) for row in rows])
    axes.invert_yaxis()
    axes.set(xscale="log", xlabel="ns a point, on one thread (less is faster)")
    axes.xaxis.set_major_formatter("{x:g}")
    axes.grid(alpha=0.3)
    figure.legend(loc="outside upper center", ncols=2, frameon=False, handletextpad=0)
    return figure


def draw_sums(text: str) -> Figure:
    """The table has a count of lines and their widths, and then each code's time and error."""
    header, *rows = table_with(text, "MODIT, ms")
    figure = Figure(figsize=(8.5, 3.8), layout="constrained")
    times, errors = figure.subplots(1, 2, sharey=True, width_ratios=[3, 2])
    places = np.arange(len(rows))
    for k, marker in zip(range(2, len(header), 2), "os^", strict=True):
        name = header[k].removesuffix(", ms")
        times.plot([float(row[k]) for row in rows], places, marker, label=name)
        errors.plot([float(row[k + 1]) for row in rows], places, marker)
    times.set_yticks(places, [f"{float(row[0]):,.0f} {row[1].lower()} lines" for row in rows])
    times.invert_yaxis()
    times.set(xscale="log", xlabel="ms, on one thread (less is faster)")
    times.xaxis.set_major_formatter("{x:g}")
    errors.set(xscale="log", xlabel="Worst relative error")
    for axes in times, errors:
        axes.grid(alpha=0.3)
    figure.legend(loc="outside upper center", ncols=3, frameon=False, handletextpad=0)
    return figure


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("page", type=Path, help="speed.png and sums.png are written beside it")
    page = parser.parse_args().page
    text = page.read_text(encoding="utf-8")
    for name, figure in {"speed.png": draw_voigt(text), "sums.png": draw_sums(text)}.items():
        figure.savefig(page.with_name(name), dpi=110, metadata={"Software": None})


if __name__ == "__main__":
    main()
