"""A plan made ready to draw: its bars, and how far down each lane lies. A lane is 1 high."""

from heapq import heappop, heappush
from typing import NamedTuple

import numpy as np

from flowshop.model.schedule import indices_of
from flowshop.report.bars import Bars, Ints, lane_bars
from flowshop.report.colours import Colouring
from flowshop.report.critical_path import critical_path
from flowshop.report.timetable import Timetable

_STAGE_GAP = 0.22
_TRACK_HEIGHT, _MOST_TRACKS = 0.11, 8
_LEAST_STRIP = 0.3


class Strip(NamedTuple):
    """The transfers from a stage, under its lanes. Those that overlap lie on different tracks."""

    top: float
    height: float
    bars: Bars
    tracks: Ints


class PlanBars:
    """`middles` has each lane's, and `dividers` the heights at which one stage ends."""

    def __init__(
        self, timetable: Timetable, colouring: Colouring, until: int, mark_critical: bool
    ) -> None:
        self.timetable, schedule = timetable, timetable.schedule
        self.lanes = lane_bars(timetable, until)
        self.names = schedule.order
        self.fills = np.array(colouring.colours)[np.array(colouring.of_job)[indices_of(schedule)]]
        self.most_bars = max(len(bars.start) for lane in self.lanes for bars in lane)
        self.now = None if timetable.now is None else timetable.line.units(timetable.now)
        self.critical = critical_path(timetable) if mark_critical else []
        self.middles: list[float] = []
        self.dividers: list[float] = []
        self.strips: list[Strip] = []
        self.bottom = -0.5
        for stage in timetable.stages:
            self._add_stage(stage.machines)

    @property
    def height(self) -> float:
        return self.bottom + 0.5

    def _add_stage(self, machines: range) -> None:
        if self.middles and self.timetable.has_stages:
            self.dividers.append(self.bottom + _STAGE_GAP / 2)
            self.bottom += _STAGE_GAP
        self.middles += [self.bottom + 0.5 + lane for lane in range(len(machines))]
        self.bottom += len(machines)
        transfers = zip(*(self.lanes[machine].transfer for machine in machines), strict=True)
        start, end, position = map(np.concatenate, transfers)
        if len(start):
            turn = np.argsort(start, kind="stable")
            bars = Bars(start[turn], end[turn], position[turn])
            tracks = _tracks(bars)
            height = max(_LEAST_STRIP, _TRACK_HEIGHT * min(_MOST_TRACKS, 1 + int(tracks.max())))
            self.strips.append(Strip(self.bottom, height, bars, tracks))
            self.bottom += height


def _tracks(bars: Bars) -> Ints:
    """Give each bar the topmost track that is free."""
    taken: list[tuple[float, int]] = []
    free: list[int] = []
    tracks = []
    for start, end in zip(bars.start.tolist(), bars.end.tolist(), strict=True):
        while taken and taken[0][0] < start:
            heappush(free, heappop(taken)[1])
        tracks.append(heappop(free) if free else len(taken))
        heappush(taken, (end, tracks[-1]))
    return np.array(tracks)
