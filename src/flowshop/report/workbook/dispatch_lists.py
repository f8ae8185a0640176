"""A sheet for each machine. Together they are the plan, and are read back to replan."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence

from flowshop.report.facts import scope
from flowshop.report.lanes import NamedLane
from flowshop.report.notes import Notes
from flowshop.report.summary import Summary
from flowshop.report.workbook.fields import Fields
from flowshop.report.workbook.looks import Tone
from flowshop.report.workbook.sheet import Field, PrintedSheet


class DispatchLists:
    """All lists have the same columns, so that a row can be moved to another machine."""

    def __init__(self, summary: Summary, fields: Fields) -> None:
        self._summary, self._timetable, self._fields = summary, summary.timetable, fields
        self._notes = Notes(self._timetable)
        self._critical = set(summary.critical_path)
        self._set_up = [self._places_set_up(at) for at in range(len(self._timetable.lanes))]
        self._lists_setups = any(map(any, self._set_up))
        self._repeats = [self._in_repeated_hours(lane) for lane in self._timetable.lanes]

    def write(self, sheet: PrintedSheet, machine: int) -> None:
        timetable, lane = self._timetable, self._timetable.lanes[machine]
        places = range(len(lane.jobs))
        columns = [Field("No.", "number", 8, timetable.turns(machine))]
        columns += self._fields.jobs(lane.jobs)
        if timetable.from_families:
            families = (timetable.from_families.get((machine, place)) for place in places)
            columns.append(Field("From family", "text", self._fields.family_width, families))
        columns += self._times(lane, self._set_up[machine])
        if self._critical:
            marks = ("Yes" if (machine, place) in self._critical else None for place in places)
            columns.append(Field("Critical path", "text", 10, marks))
        notes = self._notes.of(lane)
        columns.append(Field("Note", "note", 26 if any(notes) else 12, notes))
        if any(self._repeats):
            repeats = (", ".join(self._repeats[machine].get(place, ())) for place in places)
            columns.append(Field("Repeated hour", "note", 20, repeats))
        begun = range(timetable.num_begun(machine))
        num_done = sum(lane.removal_end[place] <= (timetable.now or 0) for place in begun)
        ticks = ["\N{CHECK MARK}"] * num_done + [""] * (len(places) - num_done)
        tones: list[Tone] = ["past" if tick else "plain" for tick in ticks]
        sheet.heading(lane.name, f"Dispatch list. {scope(self._summary)}.")
        sheet.listing([*columns, Field("Done", "box", 8, ticks)], tones)

    def _places_set_up(self, machine: int) -> list[bool]:
        """Mark the setups to list: those that take time, or change the family ahead of the job."""
        lane, problem = self._timetable.lanes[machine], self._timetable.problem
        shown = list(map(bool, lane.setups.length))
        if problem.machines[machine].changeover:
            before = problem.machines[machine].initial_family
            for place, job in enumerate(lane.jobs):
                before = self._timetable.from_families.get((machine, place), before)
                if lane.setup_end[place] < lane.start[place]:
                    shown[place] |= problem.jobs[job].family != before
                before = problem.jobs[job].family
        return shown

    def _times(self, lane: NamedLane, set_up: Sequence[bool]) -> list[Field]:
        fields, setups, removals = self._fields, lane.setups, lane.removals
        columns = []
        if self._lists_setups:
            columns.append(fields.moments("Setup start", _where(set_up, setups.start)))
            columns.append(fields.ends("Setup end", _where(set_up, setups.end)))
            columns.append(fields.lengths("Setup", _where(set_up, setups.length), 9))
        columns += [fields.moments("Start", lane.start), fields.moments("End", lane.end)]
        columns.append(fields.lengths("Processing", lane.work.length, 13))
        if self._timetable.has_removals:
            columns.append(fields.ends("Removal end", _where(removals.length, removals.end)))
        return columns

    def _in_repeated_hours(self, lane: NamedLane) -> dict[int, list[str]]:
        """By place, name the times that lie in an hour's second pass, which a date cell hides."""
        columns = {"Start": lane.start, "End": lane.end}
        if self._lists_setups:
            columns = {"Setup start": lane.setup_start, "Setup end": lane.setup_end, **columns}
        if self._timetable.has_removals:
            columns["Removal end"] = lane.removal_end
        found: dict[int, list[str]] = {}
        for hour in self._notes.repeated_hours():
            for header, ticks in columns.items():
                for place in range(bisect_left(ticks, hour.start), bisect_left(ticks, hour.stop)):
                    found.setdefault(place, []).append(header)
        return found


def _where(shown: Sequence[int], ticks: Sequence[int]) -> Iterable[int | None]:
    return (tick if show else None for tick, show in zip(ticks, shown, strict=True))
