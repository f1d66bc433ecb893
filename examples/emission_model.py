"""What a satellite sees of an atmosphere's heat in the lines of one gas, and the Jacobian of that.

It looks straight down on a black surface, through layers of air that neither scatter nor absorb.
"""

import numpy as np

import simdvoigt
from example_support import Array
from hitran_lines import C2, LineList, line_parameters

SURFACE_KELVIN = 288.0
TOP_ATM = 1e-4
AIR_COLUMN = 2.148e25  # molecules/cm² whose weight is 1 atm


def photons(grid: Array, kelvin: Array | float) -> Array:
    """Planck's function without its factor of ν³, which a brightness temperature does not need."""
    return 1 / np.expm1(C2 * grid / kelvin)


def photons_per_kelvin(grid: Array, kelvin: Array) -> Array:
    count = photons(grid, kelvin)
    return count * (count + 1) * C2 * grid / kelvin**2


class EmissionModel:
    """A state is each layer's temperature, from the surface up, then ln of the mole fraction."""

    def __init__(self, lines: LineList, grid: Array, layers: int, cutoff: float) -> None:
        levels = np.geomspace(1, TOP_ATM, layers + 1)
        self.atm = np.sqrt(levels[:-1] * levels[1:])
        self.air = -AIR_COLUMN * np.diff(levels)[:, None]
        self.lines, self.grid = lines, grid
        self.plan = simdvoigt.LineSum(grid, cutoff=cutoff)

    def fields(self, kelvin: Array) -> dict[str, Array]:
        """The lines' parameters, each of shape (layers, lines)."""
        states = zip(kelvin.tolist(), self.atm.tolist(), strict=True)
        layers = [line_parameters(self.lines, *state, warn=False) for state in states]
        return {name: np.stack([layer[name] for layer in layers]) for name in layers[0]}

    def spectrum_and_jacobian(self, state: Array) -> tuple[Array, Array]:
        """Brightness temperatures in K, and their derivatives, of shape (state, points)."""
        kelvin, gas = state[:-1], np.exp(state[-1]) * self.air
        fields = self.fields(kelvin)
        # HAPI's partition sums are a table, so the lines' own slopes come from differences.
        warmer, cooler = self.fields(kelvin + 0.01), self.fields(kelvin - 0.01)
        steps = {name: (warmer[name] - cooler[name]) / 0.02 for name in fields}
        depth = gas * self.plan.add(fields)
        # A layer's lines depend on its own temperature alone, so one jvp serves all the layers.
        depth_per_kelvin = gas * self.plan.jvp(fields, steps)

        to_space = np.exp(-np.cumsum(depth[::-1], axis=0)[::-1])  # from each layer's bottom
        share = np.diff(to_space, axis=0, append=1)
        source = photons(self.grid, kelvin[:, None])
        surface = photons(self.grid, SURFACE_KELVIN) * to_space[0]
        # Row k is the light that reaches space from below layer k, and the last row is all of it.
        from_below = np.cumsum(np.vstack([surface, source * share]), axis=0)
        per_depth = source * to_space - from_below[:-1]
        per_kelvin = photons_per_kelvin(self.grid, kelvin[:, None]) * share
        jacobian = np.vstack(
            [per_kelvin + per_depth * depth_per_kelvin, np.sum(per_depth * depth, axis=0)]
        )
        brightness = C2 * self.grid / np.log1p(1 / from_below[-1])
        return brightness, jacobian / photons_per_kelvin(self.grid, brightness)
