"""When one machine works, and where an activity falls."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from flowshop.model.dates import Origin
from flowshop.model.limits import MAX_YEARS
from flowshop.model.shifts import Span, time_off

_SECONDS_PER_WEEK = 7 * 24 * 3600
MAX_SECONDS = MAX_YEARS * 366 * 24 * 3600
TOO_LONG = f"the plan would run for more than {MAX_YEARS} years. Check the unit and the shifts."


class Stop(NamedTuple):
    """The ticks [start, end) in which a machine does not work."""

    start: int
    end: int
    resumable: bool = True


def joined(stops: Iterable[Stop]) -> list[Stop]:
    """Give the stops after time 0, in order, with working time between each and the next.

    To span touching stops is to span each of them, so they are resumable only if all are.
    """
    result: list[Stop] = []
    for start, end, resumable in sorted(stops):
        start = max(start, 0)
        if end <= start:
            continue
        if result and start <= result[-1].end:
            last = result[-1]
            result[-1] = Stop(last.start, max(last.end, end), last.resumable and resumable)
        else:
            result.append(Stop(start, end, resumable))
    return result


@dataclass(frozen=True)
class Roster:
    """A machine's weekly shifts, tied to the calendar."""

    week: tuple[Span, ...]  # the stretches that the shifts form on the wall clock
    shifts: tuple[Span, ...]
    resumable: bool
    origin: Origin
    ticks_per_unit: int

    def ticks(self, seconds: int) -> int:
        return seconds * self.ticks_per_unit // self.origin.seconds_per_unit

    def stops_past(self, tick: int) -> tuple[list[Stop], int | None]:
        """Give the time off up to some tick later than `tick`, and that tick.

        Past the longest plan allowed, shifts end and that tick is None. An order that runs so far
        is then merely bad, and is refused only if it is to be shown.
        """
        until = _SECONDS_PER_WEEK
        while self.ticks(until) <= tick and until <= MAX_SECONDS:
            until *= 2
        # When the clocks go forward, a shift can start before the stretch that holds it.
        spans = tuple(sorted({*self.week, *self.shifts}))
        stops = [
            Stop(self.ticks(start), self.ticks(end), self.resumable)
            for start, end in time_off(spans, self.origin, until)
        ]
        return stops, self.ticks(until) if until <= MAX_SECONDS else None


class _Table:
    """Stops, indexed by the clock and by the working time that has passed."""

    def __init__(self, stops: Iterable[Stop], known_until: int | None) -> None:
        self.stops = joined(stops)
        self.known_until = known_until
        self.starts = [stop.start for stop in self.stops]
        self.worked: list[int] = []  # working time before each stop
        self.lost = [0]  # time lost to the first 0, 1, 2... stops
        self.barriers: list[int] = []  # `worked` of the stops that are not resumable
        for start, end, resumable in self.stops:
            self.worked.append(start - self.lost[-1])
            self.lost.append(self.lost[-1] + end - start)
            if not resumable:
                self.barriers.append(self.worked[-1])

    def working_time(self, tick: int) -> int:
        begun = bisect_right(self.starts, tick)
        return max(tick - self.lost[begun], self.worked[begun - 1]) if begun else tick

    def clear_around(self, tick: int) -> tuple[int, float]:
        """Give the stretch without stops in which work that ends at `tick` ends."""
        ahead = bisect_left(self.starts, tick)
        until = self.starts[ahead] if ahead < len(self.starts) else math.inf
        known = math.inf if self.known_until is None else self.known_until
        return self.stops[ahead - 1].end if ahead else 0, min(until, known)

    def place(self, ready: int, length: int, *, pausing: bool = False) -> Span:
        begin = self.working_time(ready)
        ahead = len(self.barriers) if pausing else bisect_right(self.barriers, begin)
        while ahead < len(self.barriers) and self.barriers[ahead] < begin + length:
            begin = self.barriers[ahead]
            ahead += 1
        finish = begin + length
        # Work that meets a stop's edge starts after that stop, but ends before it.
        return (
            begin + self.lost[bisect_right(self.worked, begin)],
            finish + self.lost[bisect_left(self.worked, finish)],
        )


class Calendar:
    """One machine's listed windows and shifts. Shifts are unrolled as far as they are needed."""

    def __init__(self, windows: Iterable[Stop] = (), roster: Roster | None = None) -> None:
        self.windows = joined(windows)
        self.roster = roster
        self._table = _Table(self.windows, known_until=0 if roster else None)
        # Working time around the last activity placed. The next one mostly falls there too.
        self._clear: tuple[int, float] = (0, math.inf if self.never_stops else 0)

    @property
    def never_stops(self) -> bool:
        return not self.windows and self.roster is None

    @property
    def resumable(self) -> bool:
        """Whether work may pause over every stop."""
        shifts_allow = self.roster is None or self.roster.resumable
        return shifts_allow and all(window.resumable for window in self.windows)

    def place(self, ready: int, length: int, pausing: bool = False) -> Span:
        """Give the start and end of an activity that may begin at `ready`.

        With `pausing` it pauses for every stop, as one that is already under way must.
        """
        since, until = self._clear
        end = ready + length
        if (since <= ready and end <= until) or not length:
            return ready, end
        table = self._table
        start, end = table.place(ready, length, pausing=pausing)
        while table.known_until is not None and end >= table.known_until:
            table = self._table_past(end)
            start, end = table.place(ready, length, pausing=pausing)
        self._clear = table.clear_around(end)
        return start, end

    def stops_before(self, tick: int) -> list[Stop]:
        """Give the stops that begin before `tick`, joined and in order."""
        table = self._table_past(tick)
        stops = table.stops[: bisect_left(table.starts, tick)]
        # A long window may run into time off that is not unrolled yet.
        may_grow = stops and self.roster and stops[-1].end <= self.roster.ticks(MAX_SECONDS)
        if may_grow and self._table_past(stops[-1].end) is not table:
            return self.stops_before(tick)
        return stops

    def window_at(self, tick: int) -> Stop | None:
        """Give the listed downtime in which this tick lies, if any."""
        begun = bisect_right(self.windows, tick, key=lambda window: window.start)
        return self.windows[begun - 1] if begun and tick < self.windows[begun - 1].end else None

    def working_time(self, tick: int) -> int:
        """Count the working ticks in [0, tick)."""
        return self._table_past(tick).working_time(tick)

    def pieces(self, start: int, end: int) -> list[Span]:
        """Split [start, end) into the spans in which the machine works."""
        table = self._table_past(end)
        first = max(bisect_right(table.starts, start) - 1, 0)
        spans = []
        for stop in table.stops[first : bisect_left(table.starts, end)]:
            if stop.start > start:
                spans.append((start, stop.start))
            start = max(start, stop.end)
        return [*spans, (start, end)] if start < end else spans

    def _table_past(self, tick: int) -> _Table:
        table = self._table
        if self.roster and table.known_until is not None and tick >= table.known_until:
            off_shift, known_until = self.roster.stops_past(tick)
            table = self._table = _Table([*self.windows, *off_shift], known_until)
        return table
