"""Turn a checked problem into whole ticks, and check what only shows there."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from typing import TYPE_CHECKING

from flowshop.model.calendar import MAX_SECONDS, TOO_LONG, Calendar, Roster, Stop
from flowshop.model.dates import SECONDS_PER_UNIT, Origin, find_zone, timestamp
from flowshop.model.errors import Fault, InputError, Place
from flowshop.model.limits import MAX_STOPS, MAX_TICKS
from flowshop.model.line import Line, Station
from flowshop.model.numbers import GRAINS_PER_UNIT, Number, grains, plain
from flowshop.model.parts import Downtime, Machine
from flowshop.model.shifts import MINUTES_PER_WEEK, longest_stretch, merged, weekly_spans
from flowshop.model.wording import quote

if TYPE_CHECKING:
    from flowshop.model.problem import Problem

_MAX_MISSING_PAIRS = 100


def to_line(problem: Problem) -> Line:
    """Build the line, with the largest tick that keeps every time whole."""
    scaler = _Scaler(problem)
    jobs = problem.jobs
    shared_stops = scaler.stops(problem.downtime, "the line", ("downtime",))
    stations = [scaler.station(index, shared_stops) for index in range(len(problem.machines))]
    weight_step = math.gcd(GRAINS_PER_UNIT, *map(grains, {job.weight for job in jobs}))
    line = Line(
        stations,
        family=scaler.family,
        release=[max(0, scaler.ticks(job.release)) for job in jobs],
        due=[None if job.due is None else scaler.ticks(job.due, end_of_day=True) for job in jobs],
        weight=[grains(job.weight) // weight_step for job in jobs],
        ticks_per_unit=scaler.ticks_per_unit,
        weight_scale=GRAINS_PER_UNIT // weight_step,
        origin=scaler.origin,
    )
    if scaler.faults:
        raise InputError(scaler.faults)
    _check_horizon(line)
    return line


class _Scaler:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.faults: list[Fault] = []
        self.calendars: dict[tuple[tuple[Stop, ...], Roster | None], Calendar] = {}
        self.origin = None
        if isinstance(problem.start, date):
            zone = find_zone(problem.timezone)
            self.origin = Origin(
                timestamp(problem.start, zone), zone, SECONDS_PER_UNIT[problem.unit]
            )
        durations = {time: grains(time) for time in self.durations()}
        self.grains_per_tick = math.gcd(GRAINS_PER_UNIT, *durations.values(), *self.moments())
        self.ticks_per_unit = GRAINS_PER_UNIT // self.grains_per_tick
        self.length = {time: count // self.grains_per_tick for time, count in durations.items()}
        self.family_sizes = Counter(job.family for job in problem.jobs)
        numbers = {name: number for number, name in enumerate(self.family_sizes)}
        self.family = [numbers[job.family] for job in problem.jobs]
        if changing := next((machine for machine in problem.machines if machine.changeover), None):
            self.require_families(changing)

    def durations(self) -> set[Number]:
        found: set[Number] = {0}
        for job in self.problem.jobs:
            found.update(job.processing, job.setup)
        for machine in self.problem.machines:
            for row in (machine.changeover or {}).values():
                found.update(row.values())
        return found

    def moments(self) -> Iterator[int]:
        """Give, in grains, every moment that must fall on a tick."""
        problem = self.problem
        for windows in (problem.downtime, *(machine.downtime for machine in problem.machines)):
            for window in windows:
                yield self.grains(window.start)
                yield self.grains(window.end, end_of_day=True)
        for job in problem.jobs:
            yield self.grains(job.release)
            yield self.grains(job.due or 0, end_of_day=True)
        if self.origin and any(machine.shifts for machine in problem.machines):
            seconds = math.gcd(60, self.origin.timestamp)
            yield seconds * GRAINS_PER_UNIT // self.origin.seconds_per_unit

    def grains(self, moment: object, *, end_of_day: bool = False) -> int:
        if isinstance(moment, int | float):
            return grains(moment)
        assert self.origin and isinstance(moment, date)
        seconds = self.origin.seconds_to(moment, end_of_day=end_of_day)
        return seconds * GRAINS_PER_UNIT // self.origin.seconds_per_unit

    def ticks(self, moment: object, *, end_of_day: bool = False) -> int:
        return self.grains(moment, end_of_day=end_of_day) // self.grains_per_tick

    def require_families(self, changing: Machine) -> None:
        for index, job in enumerate(self.problem.jobs):
            if job.family is None:
                message = (
                    f"job {quote(job.name)} has no family, "
                    f"which the changeovers of {quote(changing.name)} need."
                )
                self.faults.append(Fault(message, ("jobs", index, "family")))

    def stops(self, windows: Sequence[Downtime], owner: str, place: Place) -> list[Stop]:
        stops = []
        for index, window in enumerate(windows):
            start, end = self.ticks(window.start), self.ticks(window.end, end_of_day=True)
            if end < start:
                message = (
                    f"{owner}, downtime {index + 1}: it ends at {window.end}, "
                    f"before it starts at {window.start}."
                )
                self.faults.append(Fault(message, (*place, index, "end")))
            stops.append(Stop(start, end, window.resumable))
        return stops

    def station(self, index: int, shared_stops: list[Stop]) -> Station:
        machine, jobs = self.problem.machines[index], self.problem.jobs
        owner = f"machine {quote(machine.name)}"
        stops = self.stops(machine.downtime, owner, ("machines", index, "downtime"))
        roster = self.roster(machine)
        # Equal calendars are built once: the line's own downtime may be long.
        if (key := (tuple(stops), roster)) not in self.calendars:
            self.calendars[key] = Calendar([*shared_stops, *stops], roster)
        station = Station(
            setup=[self.length[job.setup[index]] for job in jobs],
            processing=[self.length[job.processing[index]] for job in jobs],
            calendar=self.calendars[key],
            anticipatory=machine.anticipatory,
            changeover=self.changeover(machine, index),
        )
        if roster and not roster.resumable:
            self.require_fit(station, roster, index)
        return station

    def roster(self, machine: Machine) -> Roster | None:
        week = merged(
            span
            for shift in machine.shifts
            for span in weekly_spans(shift.days, shift.start, shift.end)
        )
        if not week or longest_stretch(week) is None:
            return None
        assert self.origin
        return Roster(tuple(week), machine.resumable, self.origin, self.ticks_per_unit)

    def changeover(self, machine: Machine, index: int) -> list[list[int]] | None:
        if not machine.changeover or None in self.family_sizes:
            return None
        table = []
        missing: dict[tuple[str, str], None] = {}
        families = [family for family in self.family_sizes if family is not None]
        for source in (*families, machine.initial_family):
            if source is None:
                table.append([0] * len(families))
                continue
            listed = {**machine.changeover.get(source, {}), source: 0}
            try:
                table.append([self.length[listed[target]] for target in families])
            except KeyError:
                missing |= {(source, target): None for target in families if target not in listed}
            if len(missing) > _MAX_MISSING_PAIRS:
                break
        for source, target in missing:
            message = (
                f"machine {quote(machine.name)} has no changeover from {quote(source)} "
                f"to {quote(target)}. Write 0 if it needs none."
            )
            self.faults.append(Fault(message, ("machines", index, "changeover")))
        return None if missing else table

    def require_fit(self, station: Station, roster: Roster, machine: int) -> None:
        """Refuse work that may not pause and is longer than any stretch of shifts."""
        longest = roster.ticks(60 * (longest_stretch(roster.week) or 0))
        worst_changeover = [max(column) for column in zip(*station.changeover or (), strict=True)]
        unit = self.problem.unit
        for index, job in enumerate(self.problem.jobs):
            changeover = worst_changeover[self.family[index]] if worst_changeover else 0
            needs = {
                "setup": station.setup[index] + changeover,
                "processing": station.processing[index],
            }
            for kind, length in needs.items():
                if length > longest:
                    message = (
                        f"job {quote(job.name)} can need {plain(length, self.ticks_per_unit)} "
                        f"{unit} of unbroken {kind} on "
                        f"{quote(self.problem.machines[machine].name)}, whose longest stretch of "
                        f"shifts is {plain(longest, self.ticks_per_unit)} {unit}. "
                        "Lengthen a shift, split the job, or make the machine resumable."
                    )
                    self.faults.append(Fault(message, ("jobs", index, kind, machine)))


def _check_horizon(line: Line) -> None:
    """Refuse a line on which some order could end too late to count in 64 bits or to date."""
    last_release = max(line.release)
    latest, work = last_release, 0
    for station in line.stations:
        work += sum(station.setup) + sum(station.processing)
        if station.changeover:
            work += line.num_jobs * max(map(max, station.changeover))
        if station.calendar.windows:
            latest = max(latest, station.calendar.windows[-1].end)
    furthest_due = max(abs(due or 0) for due in line.due)
    if max(latest + work, furthest_due) > MAX_TICKS:
        raise InputError(
            f"the times add up to more than {MAX_TICKS:.1e} steps of {1 / line.ticks_per_unit:g}, "
            "which is the limit. Use fewer decimals or a larger unit."
        )
    if line.origin:
        limit = MAX_SECONDS * line.ticks_per_unit // line.origin.seconds_per_unit
        num_shifts = 0
        for station in line.stations:
            load = sum(station.setup) + sum(station.processing)
            if roster := station.calendar.roster:
                load = load * MINUTES_PER_WEEK // sum(end - start for start, end in roster.week)
                weeks = (last_release + load) // roster.ticks(60 * MINUTES_PER_WEEK)
                num_shifts += weeks * len(roster.week)
            if last_release + load > limit:
                raise InputError(TOO_LONG)
        if num_shifts > MAX_STOPS:
            raise InputError(
                f"the plan would span {num_shifts:,} shifts over all machines, "
                f"and the limit is {MAX_STOPS:,}. Check the unit, or plan fewer jobs at once."
            )
        if furthest_due > 5 * limit:
            raise InputError("a due date lies centuries from the start. Check it and the unit.")
