"""One machine's timetable as reports read it: named, and with the pauses of each activity."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import sub
from typing import NamedTuple

from flowshop.model.calendar import Calendar, Stop
from flowshop.model.lane import Lane


class Activities(NamedTuple):
    """A machine's setups, its processing or its removals, by their place in its sequence."""

    start: Sequence[int]
    end: Sequence[int]
    length: list[int]  # without the pauses
    pauses: dict[int, list[Stop]]  # only of those that have any


@dataclass(frozen=True)
class NamedLane(Lane):
    name: str
    calendar: Calendar

    @cached_property
    def setups(self) -> Activities:
        return self._activities(self.setup_start, self.setup_end)

    @cached_property
    def work(self) -> Activities:
        return self._activities(self.start, self.end)

    @cached_property
    def removals(self) -> Activities:
        return self._activities(self.removal_start, self.removal_end)

    def open_time(self, start: int, end: int) -> int:
        """Count the ticks between two others in which the machine is on shift and not down."""
        if end <= start or self.calendar.never_stops:
            return max(0, end - start)
        return self.calendar.working_time(end) - self.calendar.working_time(start)

    def _activities(self, starts: Sequence[int], ends: Sequence[int]) -> Activities:
        lengths = list(map(sub, ends, starts))
        pauses: dict[int, list[Stop]] = {}
        # A stop that an activity covers only in part is no pause: that work was overtime.
        for stop in self.calendar.stops_before(ends[-1]) if any(lengths) else ():
            place = bisect_right(starts, stop.start) - 1
            if place >= 0 and stop.end < ends[place]:
                pauses.setdefault(place, []).append(stop)
                lengths[place] -= stop.end - stop.start
        return Activities(starts, ends, lengths, pauses)
