"""Times calls in turns, so that a drift in the machine's speed touches them all alike."""

import timeit
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

Call = Callable[[], object]
TURN_SECONDS = 0.003


def take_turns(calls: list[Call], rounds: int) -> NDArray[np.float64]:
    """Nanoseconds a call, with a row for each call and a column for each round."""
    # The first call may compile, or fill the caches.
    once = [timeit.repeat(call, number=1, repeat=2)[1] for call in calls]
    repeats = [1 + int(TURN_SECONDS / seconds) for seconds in once]
    turns = [
        [timeit.timeit(call, number=n) / n for call, n in zip(calls, repeats, strict=True)]
        for _ in range(rounds)
    ]
    return np.array(turns, np.float64).T * np.float64(1e9)


def ratio(above: NDArray[np.float64], below: NDArray[np.float64]) -> float:
    """The median over the rounds."""
    return float(np.median(above / below))
