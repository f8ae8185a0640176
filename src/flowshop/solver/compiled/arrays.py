"""Exact arithmetic on NumPy tables of times and weights, and calendars as such tables."""

from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from flowshop.model.calendar import MAX_SECONDS, Calendar
from flowshop.model.limits import MAX_TICKS
from flowshop.model.line import Line

# Not imported from jit.py, so that the bounds need not load Numba.
Array = NDArray[Any]


def furthest_time(line: Line) -> int:
    """Give the tick past which stops are not looked up."""
    rosters = [station.calendar.roster for station in line.stations if station.calendar.roster]
    return min(2 * MAX_TICKS, rosters[0].ticks(MAX_SECONDS)) if rosters else 2 * MAX_TICKS


def stops_of(calendar: Calendar, until: int) -> Array:
    """Give [stop, (start, end, resumable)], cut off at `until`."""
    stops = np.fromiter(chain.from_iterable(calendar.stops_before(until)), np.int64).reshape(-1, 3)
    stops[:, 1] = np.minimum(stops[:, 1], until)
    return stops


class Clock:
    """A machine's working time, for many moments at once. All work may pause over its stops."""

    def __init__(self, stops: Array) -> None:
        self.starts = stops[:, 0]
        self.lost = np.concatenate(([0], (stops[:, 1] - self.starts).cumsum()))
        self.worked = self.starts - self.lost[:-1]

    def finish(self, ready: Array, length: Array) -> Array:
        if not len(self.starts):
            end: Array = ready + length
            return end
        return np.where(length > 0, self.moment(self.working(ready) + length), ready)

    def working(self, time: Array) -> Array:
        begun = np.searchsorted(self.starts, time, side="right")
        working: Array = np.maximum(time - self.lost[begun], np.append(0, self.worked)[begun])
        return working

    def moment(self, working: Array) -> Array:
        """Give the first moment by which the machine has had this much working time."""
        moment: Array = working + self.lost[np.searchsorted(self.worked, working)]
        return moment


def by_ratio(length: Array, weight: Array) -> Array:
    """Sort jobs by length over weight (Smith's rule), exactly. Weightless jobs go last."""
    heaviest = int(weight.max())
    if int(length.max()) * heaviest < 2**52 and weight.dtype != object:
        return np.argsort(np.where(weight, length / np.maximum(weight, 1), np.inf), kind="stable")
    keys = [
        (not w, p * heaviest**2 // (w or 1))
        for p, w in zip(length.tolist(), weight.tolist(), strict=True)
    ]
    return np.array(sorted(range(len(keys)), key=keys.__getitem__))


def weighted_sum(weight: Array, times: Array) -> int:
    """Sum the products exactly, however large."""
    largest = int(weight.max(initial=0)) * int(np.abs(times).max(initial=0))
    if largest * len(times) < 2**63 and weight.dtype != object:
        return int(weight @ times)
    return int(weight.astype(object) @ times.astype(object))
