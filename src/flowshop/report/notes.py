"""What an operator should be told beside an operation: its pauses, and a change of the clocks."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from itertools import pairwise

from flowshop.model.calendar import Stop
from flowshop.model.line import Line
from flowshop.report.clock import Clock
from flowshop.report.lanes import NamedLane
from flowshop.report.phrases import exact_writer
from flowshop.report.timetable import Timetable


class Notes:
    def __init__(self, timetable: Timetable) -> None:
        line = timetable.line
        self._number = exact_writer(line.ticks_per_unit)
        self._clock = Clock(line.origin, line.ticks_per_unit) if line.origin else None
        self._changes = _clock_changes(line, timetable.makespan)
        self._change_ends = [end for _, end, _ in self._changes]

    def of(self, lane: NamedLane) -> list[str]:
        """Say `Pauses Mon 22:00 to Tue 06:00.` or the like of each operation, or mostly nothing."""
        found: defaultdict[int, list[str]] = defaultdict(list)
        kinds = {"Setup pauses": lane.setups, "Pauses": lane.work, "Removal pauses": lane.removals}
        for verb, activities in kinds.items():
            for place, stops in activities.pauses.items():
                found[place].append(f"{verb} {self._pauses(stops)}.")
        near = {
            place
            for start, end, _ in self._changes
            for place in range(
                bisect_left(lane.removal_end, start), bisect_left(lane.setup_start, end)
            )
        }
        for place in near:
            begins = lane.setup_start if lane.setups.length[place] else lane.start
            if note := self.clock_change(begins[place], lane.removal_end[place]):
                found[place].append(note)
        notes = [""] * len(lane.jobs)
        for place, sentences in found.items():
            notes[place] = " ".join(sentences)
        return notes

    def _pauses(self, stops: list[Stop]) -> str:
        if len(stops) > 1:
            return f"{len(stops):,} times"
        write = self._clock.weekday_time if self._clock else self._number
        return f"{write(stops[0].start)} to {write(stops[0].end)}"

    def repeated_hours(self) -> list[range]:
        """Give the ticks of each hour that the wall clock shows for the second time."""
        return [
            range((start + end) // 2, end) for start, end, way in self._changes if way == "back"
        ]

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
