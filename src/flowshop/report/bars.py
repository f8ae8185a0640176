"""The stretches of time that a chart draws, in the problem's unit."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flowshop.report.lanes import Activities
from flowshop.report.timetable import Timetable

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]


class Bars(NamedTuple):
    """Stretches in order of their starts. `position` is the job's in the plan, from 0."""

    start: Floats
    end: Floats
    position: Ints

    def within(self, left: float, right: float) -> "Bars":
        """Give the parts that lie between two times."""
        part = (self.end > left) & (self.start < right)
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
    """One machine. `stopped` is all the time it does not work, and `down` the listed part of it.

    Only transfers can overlap each other.
    """

    work: Bars
    setup: Bars
    removal: Bars
    transfer: Bars
    paused: Bars
    down: Bars
    stopped: Bars


def lane_bars(timetable: Timetable, until: int | None = None) -> list[LaneBars]:
    """Cut every activity at the stops. The stops run on to `until`, by default the makespan."""
    until, per_unit = until or timetable.makespan, timetable.line.ticks_per_unit
    position_of = np.array(timetable.positions)
    lanes = []
    for lane, station in zip(timetable.lanes, timetable.line.stations, strict=True):
        jobs = np.array(lane.jobs, dtype=np.int64)
        positions, ends = position_of[jobs], np.array(lane.end)
        cuts = [_cut(kind, positions) for kind in (lane.work, lane.setups, lane.removals)]
        transfer = np.column_stack((ends, ends + np.array(station.transfer)[jobs], positions))
        down, stopped = (
            _rows((stop.start, min(stop.end, until), -1) for stop in stops if stop.start < until)
            for stops in (lane.calendar.windows, lane.calendar.stops_before(until))
        )
        paused = np.concatenate([pauses for _, pauses in cuts])
        kinds = (*(pieces for pieces, _ in cuts), transfer, paused, down, stopped)
        lanes.append(LaneBars(*(_bars(rows, per_unit) for rows in kinds)))
    return lanes


def _cut(activities: Activities, positions: Ints) -> tuple[Ints, Ints]:
    """Give the pieces of some activities, and their pauses, as rows of start, end and position."""
    pauses = _rows(
        (stop.start, stop.end, positions[place])
        for place, stops in activities.pauses.items()
        for stop in stops
    )
    whole = np.column_stack((activities.start, activities.end, positions)).astype(np.int64)
    # A pause ends one piece and starts the next.
    pieces = np.concatenate((whole[whole[:, 0] < whole[:, 1]], pauses[:, [1, 0, 2]]))
    pieces = pieces[np.argsort(pieces[:, 0])]
    pieces[:, 1].sort()
    return pieces, pauses


def _rows(rows: Iterable[tuple[int, int, int]]) -> Ints:
    return np.array(list(rows), dtype=np.int64).reshape(-1, 3)


def _bars(rows: Ints, per_unit: int) -> Bars:
    rows = rows[rows[:, 0] < rows[:, 1]]
    start, end, position = rows[np.argsort(rows[:, 0], kind="stable")].T
    return Bars(start / per_unit, end / per_unit, position.astype(np.int64))
