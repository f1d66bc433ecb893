"""Drops the corner of a bivariate polynomial in which both powers are high."""

from itertools import islice

import numpy as np
from fitting import ONE, ZERO, Vector, dot, orthogonal_basis, transposed
from numpy.typing import NDArray


def floats(rows: list[Vector]) -> NDArray[np.float64]:
    """The search needs few digits. Its operations are element-wise, and so the same everywhere."""
    return np.array([[float(value) for value in row] for row in rows])


def trimmed(
    etas: Vector,
    taus: Vector,
    fitted: list[Vector],
    rows: list[Vector],
    allowed: list[Vector],
    shape: tuple[int, int],
) -> list[Vector]:
    """The coefficients of `fitted`, less as many as the allowed error can spare.

    `shape` counts the powers of eta and of tau. In orthogonal polynomials, dropping a term leaves
    the best fit without it. The cheapest pair goes first, and no row outgrows the one before.
    """
    weights = [1 / min(column) ** 2 for column in transposed(allowed)]
    in_eta = list(islice(orthogonal_basis(etas, [ONE] * len(etas)), shape[0]))
    in_tau = list(islice(orthogonal_basis(taus, weights), shape[1]))
    amplitudes = []
    for values, _ in in_eta:
        row = [
            w * dot(values, column) for w, column in zip(weights, transposed(fitted), strict=True)
        ]
        amplitudes.append([dot(row, other) for other, _ in in_tau])

    limits, sizes = floats(allowed), floats(amplitudes)
    along_eta, along_tau = (floats([values for values, _ in basis]) for basis in (in_eta, in_tau))
    error = (
        floats(
            [[a - b for a, b in zip(*pair, strict=True)] for pair in zip(fitted, rows, strict=True)]
        )
        / limits
    )
    lengths = [shape[1]] * shape[0] + [0]
    while True:
        trials = []
        for j in range(1, shape[0]):
            if (k := lengths[j] - 2) >= lengths[j + 1]:
                pair = sizes[j, k] * along_tau[k] + sizes[j, k + 1] * along_tau[k + 1]
                change = np.outer(along_eta[j], pair) / limits
                if np.abs(error - change).max() <= 1:
                    trials.append((np.abs(change).max(), j, change))
        if not trials:
            break
        _, j, change = min(trials, key=lambda trial: trial[:2])
        error -= change
        lengths[j] -= 2

    def power(basis: list[tuple[Vector, Vector]], k: int) -> Vector:
        return [monomials[k] if k < len(monomials) else ZERO for _, monomials in basis]

    by_tau = [
        [
            dot(row[:length], power(in_tau, k))
            for row, length in zip(amplitudes, lengths, strict=False)
        ]
        for k in range(shape[1])
    ]
    return [[dot(column, power(in_eta, j)) for column in by_tau] for j in range(lengths.index(0))]
