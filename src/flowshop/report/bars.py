"""The stretches of time that a chart draws, in the problem's unit."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flowshop.report.timetable import Lane, Timetable

Floats = NDArray[np.float64]


class Bars(NamedTuple):
    """Stretches in order, none overlapping. `position` is the job's in the plan, from 0."""

    start: Floats
    end: Floats
    position: NDArray[np.int64]

    def within(self, left: float, right: float) -> "Bars":
        """Give the parts that lie between two times."""
        part = slice(np.searchsorted(self.end, left, "right"), np.searchsorted(self.start, right))
        start, end = np.maximum(self.start[part], left), np.minimum(self.end[part], right)
        return Bars(start, end, self.position[part])

    def shares(self, edges: Floats) -> Floats:
        """Give the share of the time between each edge and the next that the bars cover."""
        if not len(self.start):
            return np.zeros(len(edges) - 1)
        lengths = self.end - self.start
        after = np.cumsum(lengths)
        times = np.column_stack((self.start, self.end)).ravel()
        covered = np.interp(edges, times, np.column_stack((after - lengths, after)).ravel())
        return np.diff(covered) / np.diff(edges)


class LaneBars(NamedTuple):
    """One machine. `stopped` is all the time it does not work, and `down` the listed part of it."""

    work: Bars
    setup: Bars
    paused: Bars
    down: Bars
    stopped: Bars


def lane_bars(timetable: Timetable, until: int | None = None) -> list[LaneBars]:
    """Cut every activity at the stops. The stops run on to `until`, by default the makespan."""
    until = until or timetable.makespan
    return [_cut(lane, until, timetable.line.ticks_per_unit) for lane in timetable.lanes]


def _cut(lane: Lane, until: int, per_unit: int) -> LaneBars:
    def bars(rows: Iterable[tuple[int, int, int]]) -> Bars:
        start, end, position = np.array(list(rows), dtype=float).reshape(-1, 3).T
        return Bars(start / per_unit, end / per_unit, position.astype(np.int64))

    stops = lane.calendar.stops_before(until)
    work: list[tuple[int, int, int]] = []
    setup: list[tuple[int, int, int]] = []
    paused: list[tuple[int, int, int]] = []
    upcoming = iter(stops)
    stop = next(upcoming, None)
    for position, (setup_start, setup_end, work_start, work_end) in enumerate(lane.times()):
        for rows, start, end in ((setup, setup_start, setup_end), (work, work_start, work_end)):
            if start == end:
                continue
            while stop and stop.start < end:
                if stop.start > start:
                    rows.append((start, stop.start, position))
                    paused.append((stop.start, stop.end, position))
                    start = stop.end
                stop = next(upcoming, None)
            rows.append((start, end, position))
    down, stopped = (
        bars((stop.start, min(stop.end, until), -1) for stop in some if stop.start < until)
        for some in (lane.calendar.windows, stops)
    )
    return LaneBars(bars(work), bars(setup), bars(paused), down, stopped)
