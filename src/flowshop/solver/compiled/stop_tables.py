"""Lay stops out as stops.py reads them."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from flowshop.solver.compiled.jit import Array
from flowshop.solver.compiled.stops import END, LOST, STOP_SIZE


def pack_stops(machines: Sequence[Array], dtype: Any) -> Array:
    """Join each machine's [stop, (start, end, resumable)], with sentinels at 0 and the last time.

    The stops must be in order, and end before the largest time of `dtype`.
    """
    runs = []
    for stops in machines:
        run = np.zeros((len(stops) + 3, STOP_SIZE), dtype)
        run[1:-2, :LOST] = stops
        run[-2:, :2] = np.iinfo(dtype).max
        run[2:-1, LOST] = (stops[:, 1] - stops[:, 0]).cumsum()
        runs.append(run)
    return np.concatenate(runs).ravel()


def first_stops(packed: Array) -> Array:
    """Give a cursor for each machine."""
    return STOP_SIZE * (np.flatnonzero(packed[END::STOP_SIZE] == 0) + 1)


def mirrored(stops: Array, horizon: int) -> Array:
    """Give a machine's stops on a clock that counts down from `horizon`."""
    return np.column_stack((horizon - stops[::-1, 1], horizon - stops[::-1, 0], stops[::-1, 2]))
