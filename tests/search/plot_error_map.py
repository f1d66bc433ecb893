#!/usr/bin/env python3
"""Draws the error of voigt_batch over (x, y), with each tier's regions."""

import argparse
import json
import subprocess
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

Tier = dict[str, Any]
COLOURS = colormaps["YlOrRd"].resampled(9)  # three to a decade
LINE: dict[str, Any] = {"color": "black", "linewidth": 0.8}
LABEL: dict[str, Any] = {
    "fontsize": 8,
    "ha": "center",
    "va": "center",
    "bbox": {"boxstyle": "round,pad=0.12", "facecolor": "white", "linewidth": 0, "alpha": 0.85},
}


def draw_regions(axes: Axes, tier: Tier) -> None:
    x_low, x_high = tier["x"][0], tier["x"][-1]
    edges = np.array(tier["y"])
    rows = np.sqrt(edges[:-1] * edges[1:])

    def inner_edge(y: Any) -> Any:
        return np.interp(np.log(y), np.log(rows), tier["inner_edges"])

    outer = x_high
    for order, circle in zip(tier["orders"], tier["circles"], strict=True):
        y = np.sqrt(circle) * np.sin(np.geomspace(1e-24, np.pi / 2, 6000))
        first = circle == tier["circles"][0]
        border = np.clip(tier["wing_slope"] * y, tier["circles"][1], circle) if first else circle
        # Where the strip has grown over a circle, its edge is the border.
        x = np.sqrt(np.maximum(np.maximum(border, inner_edge(y)) - y**2, 0))
        axes.plot(np.maximum(x, x_low / 2), y, **LINE)
        index = tier["orders"].index(order)
        inner = np.sqrt(tier["circles"][max(index, 1)])
        if index == 1:  # It lies above the origin only.
            axes.text(1, np.sqrt(inner * edges[-1] / 3), str(order), **LABEL)
        else:
            # The narrow regions take turns in height, so that their labels do not collide.
            axes.text(np.sqrt(inner * outer), 1e-3 / 10 ** (index % 2), str(order), **LABEL)
        outer = inner

    strip_top, *band_tops = tier["heights"]
    for y in band_tops[:-1]:
        reach = np.sqrt(max(inner_edge(y) - y**2, 0))
        axes.plot([x_low, reach], [y, y], color="black", linewidth=0.3)
    axes.plot([x_low, np.sqrt(inner_edge(strip_top))], [strip_top, strip_top], **LINE)
    axes.text(0.6, np.sqrt(strip_top * edges[0]), "Dawson strip", **LABEL)
    axes.text(0.6, np.sqrt(strip_top * band_tops[0]), "Chebyshev core", **LABEL)


def draw_tier(figure: Figure, axes: Axes, tier: Tier) -> None:
    bound = tier["bound"]
    errors = np.reshape(tier["errors"], (len(tier["y"]) - 1, len(tier["x"]) - 1))
    scale = LogNorm(bound / 1000, bound)
    mesh = axes.pcolormesh(
        tier["x"], tier["y"], np.maximum(errors, bound / 1e4), norm=scale, cmap=COLOURS
    )
    draw_regions(axes, tier)
    axes.set(xscale="log", yscale="log", xlabel="x", title=f"{tier['name']}: bound {bound:g}")
    axes.set(xlim=(tier["x"][0], tier["x"][-1]), ylim=(tier["y"][0], tier["y"][-1]))
    figure.colorbar(mesh, ax=axes, location="bottom", extend="min", label="relative error in V")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="the built error_grid")
    parser.add_argument("picture", type=Path, help="the PNG file to write")
    arguments = parser.parse_args()
    output = subprocess.run([arguments.program.resolve()], check=True, stdout=subprocess.PIPE)
    tiers = json.loads(output.stdout)

    figure = Figure(figsize=(12, 6), layout="constrained")
    panels = figure.subplots(1, len(tiers), sharey=True, squeeze=False)[0]
    for axes, tier in zip(panels, tiers, strict=True):
        draw_tier(figure, axes, tier)
    panels[0].set_ylabel("y")
    figure.suptitle(f"Error on {tiers[0]['isa']}. A number is the order of a region's convergent.")
    figure.savefig(arguments.picture, dpi=100, metadata={"Software": None})


if __name__ == "__main__":
    main()
