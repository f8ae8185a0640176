"""What an operator should be told beside an operation: its pauses, and a change of the clocks."""

from bisect import bisect_right
from itertools import pairwise

from flowshop.model.line import Line
from flowshop.report.clock import Clock
from flowshop.report.phrases import exact_writer
from flowshop.report.timetable import Lane, Timetable


class Notes:
    def __init__(self, timetable: Timetable) -> None:
        line = timetable.line
        self._number = exact_writer(line.ticks_per_unit)
        self._clock = Clock(line.origin, line.ticks_per_unit) if line.origin else None
        self._changes = _clock_changes(line, timetable.makespan)
        self._change_ends = [end for _, end, _ in self._changes]

    def of(self, lane: Lane, times: tuple[int, int, int, int]) -> str:
        """Say `Pauses Mon 22:00 to Tue 06:00.`, or the like. Mostly there is nothing to say."""
        if lane.calendar.never_stops and not self._changes:
            return ""
        setup_start, setup_end, start, end = times
        notes = (
            self._pauses("Setup pauses", lane, setup_start, setup_end),
            self._pauses("Pauses", lane, start, end),
            self.clock_change(setup_start if setup_start < setup_end else start, end),
        )
        return " ".join(filter(None, notes))

    def _pauses(self, verb: str, lane: Lane, start: int, end: int) -> str:
        if lane.worked(start, end) == end - start:
            return ""
        pieces = lane.calendar.pieces(start, end)
        if len(pieces) > 2:
            return f"{verb} {len(pieces) - 1:,} times."
        write = self._clock.weekday_time if self._clock else self._number
        return f"{verb} {write(pieces[0][1])} to {write(pieces[1][0])}."

    def clock_change(self, start: int, end: int) -> str:
        """Give both ends with their zones, if the clocks change near or between them."""
        index = bisect_right(self._change_ends, start)
        if not self._clock or index == len(self._changes) or end < self._changes[index][0]:
            return ""
        first, last = (self._clock.zoned_time(tick) for tick in (start, end))
        return f"Clocks go {self._changes[index][2]}: {first} to {last}."


def _clock_changes(line: Line, makespan: int) -> list[tuple[int, int, str]]:
    """Give the ticks [start, end) around each change whose local times could mislead."""
    if line.origin is None:
        return []
    per_unit, seconds = line.ticks_per_unit, line.origin.seconds_per_unit
    changes = []
    offsets = Clock(line.origin, per_unit).offsets(0, makespan)
    for (_, before), (at, after) in pairwise(offsets):
        repeated = max(0, before - after)
        start, end = (-(-(at + step) * per_unit // seconds) for step in (-repeated, repeated))
        changes.append((start, end, "back" if repeated else "forward"))
    return changes
