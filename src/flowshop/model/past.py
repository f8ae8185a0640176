"""What has happened on a machine by `now`: the facts, and the work under way."""

from collections.abc import Sequence
from dataclasses import replace

from flowshop.model.lane import Times, lane_of
from flowshop.model.line import Line, Prepared, Station
from flowshop.model.numbers import GRAINS_PER_UNIT, grains
from flowshop.model.plan_rows import Row
from flowshop.model.problem import Problem
from flowshop.model.wording import quote

_CORRECT = "Correct the times, or blank the start of what has not begun."


class MachinePast:
    """Follows one machine's rows up to `now`. It adds to `faults` and `notes` as it goes."""

    def __init__(
        self, problem: Problem, line: Line, index: int, faults: list[str], notes: list[str]
    ) -> None:
        assert line.now is not None
        self.problem, self.line, self.now = problem, line, line.now
        self.machine, self.station = problem.machines[index], line.stations[index]
        self.faults, self.notes = faults, notes
        self.family = self.machine.initial_family
        self.usual_family = self.family  # that of the last begun job which is still there
        self.last: Row | None = None
        self.free = 0

    def station_after(self, rows: Sequence[Row]) -> Station:
        """Give the station with its past. Begun rows come first, in the order of their starts."""
        begun = [row for row in rows if row.begun(self.now)]
        flat: list[int] = []
        jobs, setup_total = [], 0
        for row in begun:
            self.family = self.family_of(row)
            if row.job is not None:
                times = self.times(row, row.job, followed=row is not begun[-1])
                jobs.append(row.job)
                flat += times
                setup_total += worked(self.station, times[0], times[1])
                self.last, self.free, self.usual_family = row, times[5], self.family
        prepared = self.prepared(rows[len(begun) :])
        waiting = set(range(self.line.num_jobs)) - self.station.barred.union(jobs)
        return replace(
            self.station,
            begun=lane_of(jobs, flat, setup_total),
            ready=max(self.now, self.free),
            prepared=prepared,
            changeover=self.changeovers(waiting),
        )

    def family_of(self, row: Row) -> str | None:
        if row.job is not None:
            return self.problem.jobs[row.job].family
        if row.written.family is None and self.machine.changeover:
            self.notes.append(f"The plan gives no family for {row}, so the one before it counts.")
        return row.written.family or self.family

    def times(self, row: Row, job: int, *, followed: bool) -> Times:
        assert row.start is not None
        station, start = self.station, row.start
        setup_start, setup_end = self.setup_before(row, start)
        if setup_start < 0:
            self.before_the_start(row)
        elif self.last and setup_start < self.free:
            self.faults.append(f"{row} overlaps {self.last}. {_CORRECT}")
        if setup_end > start:
            self.faults.append(f"{row} starts before its own setup has ended. {_CORRECT}")
        self.end_of(row, "setup", setup_start, setup_end, 0)
        end = self.end_of(row, "processing", start, row.end, station.processing[job])
        removal, given = station.removal[job], row.removal_end
        if end > self.now or row.end is None:
            return setup_start, setup_end, start, end, *station.calendar.place(end, removal)
        if given is None or given < end:  # not written down, or left as it was when `end` was typed
            if followed or not removal:
                return setup_start, setup_end, start, end, end, end
            given = None
        removal_end = self.end_of(row, "removal", end, given, removal)
        return setup_start, setup_end, start, end, end, removal_end

    def setup_before(self, row: Row, start: int) -> tuple[int, int]:
        """Give a begun row's setup. One that is blank, or took no time, is in no one's way."""
        if row.setup_start is None or row.setup_start == row.setup_end:
            moment = min(
                start, max(self.free, start if row.setup_start is None else row.setup_start)
            )
            return moment, moment
        return row.setup_start, start if row.setup_end is None else row.setup_end

    def end_of(self, row: Row, activity: str, start: int, end: int | None, length: int) -> int:
        """Give the end of an activity that started before `now`: a fact's own, or a forecast."""
        calendar = self.station.calendar
        if end is not None and end < start:
            self.faults.append(f"the {activity} of {row} ends before it starts. {_CORRECT}")
            return start
        if end is not None and end <= self.now:
            if end > start and (stop := calendar.window_at(end - 1)):
                since, present = self.moment(stop.start), self.line.units(self.now - stop.start)
                self.faults.append(
                    f"the {activity} of {row} ends at {self.moment(end)}, but the machine was "
                    f"down from {since}. If that work was never done, replan with --now {since} "
                    f"--freeze {present}. If it was, correct its end or the downtime."
                )
            return end
        end = max(self.now, end or 0, calendar.place(start, length, pausing=True)[1])
        if any(not stop.resumable and stop.end > start for stop in calendar.stops_before(end)):
            self.notes.append(
                f"The {activity} of {row} is under way, and pauses for a stop that is not "
                "resumable. To have it done again, blank its start."
            )
        return end

    def prepared(self, waiting: Sequence[Row]) -> Prepared | None:
        """Follow the setups that were made for jobs that have not begun. The last one may count."""
        if waiting and (family := waiting[0].written.from_family):
            planned = waiting[0].setup_start
            if planned is None or not self.last or planned >= (self.last.end or 0):
                self.family = family
        made = [(row.setup_start, row) for row in waiting if row.setup_start is not None]
        prepared = None
        for start, row in sorted(made, key=lambda pair: pair[0]):
            if start >= self.now or (prepared and prepared.end > self.now):
                break
            if self.last and start < self.free:
                if start != row.setup_end:
                    self.notes.append(
                        f"The setup of {row} was planned before {self.last} had ended, "
                        "so it is still to be made."
                    )
                continue
            prepared = self.set_up(row, start)
        return prepared

    def set_up(self, row: Row, start: int) -> Prepared | None:
        finished = row.setup_end is not None and row.setup_end <= self.now
        prepared = None
        if row.job is not None:
            if start < 0:
                self.before_the_start(row)
            was_empty = finished and row.setup_end == start
            length = 0 if finished and not was_empty else self.setup_length(row.job)
            if was_empty and length:
                return None  # nothing was done, and now something is needed
            end = self.end_of(row, "setup", start, row.setup_end, length)
            time = self.station.calendar.working_time
            length = (
                worked(self.station, start, end)
                if finished
                else max(length, time(end) - time(max(0, start)))
            )
            prepared = Prepared(row.job, start, end, length)
        if finished:
            self.family = self.family_of(row)
        return prepared

    def setup_length(self, job: int) -> int:
        return self.station.setup[job] + self.changeover_to(job)

    def before_the_start(self, row: Row) -> None:
        self.faults.append(
            f"{row} began before the problem's start. Keep the earlier start, or take the "
            "finished jobs out of the problem."
        )

    def changeovers(self, waiting: set[int]) -> Sequence[Sequence[int]] | None:
        """Give the table, with its row for the first job set to the machine's present family."""
        if not (table := self.station.changeover):
            return None
        opening = [0] * len(table[-1])
        for family, job in {self.line.family[job]: job for job in sorted(waiting)}.items():
            opening[family] = self.changeover_to(job)
        return [*table[:-1], opening]

    def changeover_to(self, job: int) -> int:
        table, source, target = self.machine.changeover, self.family, self.problem.jobs[job].family
        if not table or source is None or target is None or source == target:
            return 0
        if target not in table.get(source, {}):
            self.faults.append(
                f"machine {quote(self.machine.name)} is left in family {quote(source)}, and has "
                f"no changeover from it to {quote(target)}. Write 0 if it needs none."
            )
            return 0
        return grains(table[source][target]) * self.line.ticks_per_unit // GRAINS_PER_UNIT

    def moment(self, tick: int) -> str:
        """Write a moment as --now takes it."""
        units, origin = self.line.units(tick), self.line.origin
        if not origin:
            return str(units)
        at = origin.date_at(units)
        return at.replace(tzinfo=None).isoformat(timespec="auto" if at.second else "minutes")


def worked(station: Station, start: int, end: int) -> int:
    """Count the ticks of an activity as it was written down: overtime does, and pauses do not."""
    if not 0 <= start < end:
        return 0
    calendar, time = station.calendar, station.calendar.working_time
    # Work in a listed window is never overtime: that stop was entered afterwards.
    in_shifts = all(time(at + 1) > time(at) or calendar.window_at(at) for at in (start, end - 1))
    return time(end) - time(start) if in_shifts else end - start
