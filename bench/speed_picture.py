"""Draw the time of V beside its peers, from the tables that the benchmark prints."""

import argparse
from itertools import takewhile
from pathlib import Path

import matplotlib.pyplot as plt

TITLE = "voigt_batch, ns a point"
LAYERS_TITLE = "A y for each of 64 layers, ns a point"
ERRORS_TITLE = "Worst relative error, against libcerf"
LAYERS_ERRORS_TITLE = "A y for each of 64 layers, worst relative error"
NAMES = {"avx2": "simdvoigt, avx2", "hum_wei": "Humlíček–Weideman", "w4": "Humlíček's w4"}
# The library's routes through the layers, each of which gets a row.
ROUTES = {"array": "64 layers a call", "point": "one point a call"}
# Columns that are neither the library's two main back ends nor another code.
LEFT_OUT = ("sse2", "scalar", "scalar_strips", "simd_strips", "lorentzian", "copy")


def read_table(text: str, title: str) -> dict[str, dict[str, float]]:
    """The table's cells, by column and then by row."""
    lines = text.partition(f"{title}\n\n")[2].splitlines()
    table = [
        [cell.strip() for cell in line.strip("|").split("|")] for line in takewhile(bool, lines)
    ]
    if not table:
        raise SystemExit(f"the benchmark's output has no table '{title}'")
    return {
        column: {row[0]: float(row[k]) for row in table[2:] if row[k]}
        for k, column in enumerate(table[0])
        if column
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


def legend_label(name: str, errors: dict[str, float] | None) -> str:
    """The name, with the rows' worst errors if they were measured: the range, if that is wide."""
    if not errors:
        return name
    least, most = min(errors.values()), max(errors.values())
    shown = f"{least:.0e} to {most:.0e}" if most > 100 * least else f"{most:.0e}"
    return f"{name} (error {shown})".replace("e-0", "e-").replace("e+0", "e")


def row_label(row: str) -> str:
    """'x20_y1e-10' as 'x in ±20, y from 1e-10'."""
    if row.startswith("x"):
        return row.replace("x", "x in ±").replace("_y", ", y from ")
    return row.replace("_", " ")


def main() -> None:
    """Write the picture."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", type=Path, help="the benchmark's output")
    parser.add_argument("picture", type=Path)
    arguments = parser.parse_args()
    text = arguments.tables.read_text(encoding="utf-8")
    times = read_table(text, TITLE)
    add_layers(times, read_table(text, LAYERS_TITLE))
    errors = read_table(text, LAYERS_ERRORS_TITLE) | read_table(text, ERRORS_TITLE)
    isa = text.partition("Back end: ")[2].split()[0]
    names = NAMES | {"simdvoigt": f"simdvoigt, {isa}"}
    rows = list(times["simdvoigt"])

    figure, axes = plt.subplots(figsize=(8.5, 5.6), layout="constrained")
    shown = [column for column in times if column not in LEFT_OUT]
    for column, marker in zip(shown, "oDs^vP*X" * len(shown), strict=False):
        places = [rows.index(row) for row in times[column]]
        label = legend_label(names.get(column, column), errors.get(column))
        axes.plot(list(times[column].values()), places, marker, label=label)
    axes.set_yticks(range(len(rows)), [row_label(row) for row in rows])
    axes.invert_yaxis()
    axes.set_xscale("log")
    axes.xaxis.set_major_formatter("{x:g}")
    axes.set_xlabel("ns a point, on one thread (less is faster)")
    axes.grid(alpha=0.3)
    figure.legend(loc="outside upper center", ncols=2, frameon=False, handletextpad=0)
    figure.savefig(arguments.picture, dpi=110)


if __name__ == "__main__":
    main()
