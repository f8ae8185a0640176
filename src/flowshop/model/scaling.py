"""Turn a checked problem into whole ticks, and check what only shows there."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from operator import attrgetter, itemgetter
from typing import Any

from flowshop.model.calendar import Calendar, Roster, Stop
from flowshop.model.dates import SECONDS_PER_UNIT, Origin, find_zone, timestamp
from flowshop.model.errors import Fault, InputError, Place
from flowshop.model.horizon import check_horizon
from flowshop.model.line import Line, Station
from flowshop.model.numbers import GRAINS_PER_UNIT, Number, grains, plain
from flowshop.model.parts import Downtime, Machine, Statement
from flowshop.model.shifts import longest_stretch, merged, weekly_spans
from flowshop.model.stages import stage_faults, stages_of
from flowshop.model.wording import quote

_MAX_MISSING_PAIRS = 100
_KINDS_OF_TIME = ("setup", "processing", "removal", "transfer")


def to_line(problem: Statement, more_grains: Iterable[int] = ()) -> Line:
    """Build the line, with the largest tick that keeps its times and `more_grains` whole."""
    scaler = _Scaler(problem, more_grains)
    jobs, stages = problem.jobs, stages_of(problem.machines)
    scaler.faults += stage_faults(problem, stages)
    shared_stops = scaler.stops(problem.downtime, "the line", ("downtime",))
    stations = [scaler.station(index, shared_stops) for index in range(len(problem.machines))]
    weights = {weight: grains(weight) for weight in {job.weight for job in jobs}}
    weight_step = math.gcd(GRAINS_PER_UNIT, *weights.values())
    line = Line(
        stations,
        family=scaler.family,
        release=[at // scaler.grains_per_tick if at > 0 else 0 for at in scaler.releases],
        due=[None if due is None else due // scaler.grains_per_tick for due in scaler.dues],
        weight=[weights[job.weight] // weight_step for job in jobs],
        ticks_per_unit=scaler.ticks_per_unit,
        weight_scale=GRAINS_PER_UNIT // weight_step,
        origin=scaler.origin,
        stages=stages,
    )
    if scaler.faults:
        raise InputError(scaler.faults)
    check_horizon(line)
    overtaking = not line.visits_all if problem.overtaking is None else problem.overtaking
    return replace(line, overtaking=overtaking)


def _by_machine(problem: Statement, kind: str) -> list[tuple[Any, ...]]:
    """Turn the jobs' times of one kind into a column a machine, or none if no job has any."""
    rows = list(map(attrgetter(kind), problem.jobs))
    zeros = (0,) * len(problem.machines)
    rows = [row or zeros for row in rows] if any(rows) else []
    return [tuple(map(itemgetter(at), rows)) for at in range(len(zeros)) if rows]


class _Scaler:
    def __init__(self, problem: Statement, more_grains: Iterable[int]) -> None:
        self.problem = problem
        self.faults: list[Fault] = []
        self.calendars: dict[tuple[tuple[Stop, ...], Roster | None], Calendar] = {}
        self.origin = None
        if isinstance(problem.start, date):
            zone = find_zone(problem.timezone)
            self.origin = Origin(
                timestamp(problem.start, zone), zone, SECONDS_PER_UNIT[problem.unit]
            )
        self.columns = {kind: _by_machine(problem, kind) for kind in _KINDS_OF_TIME}
        self.releases = [self.grains(job.release) if job.release else 0 for job in problem.jobs]
        self.dues = [
            None if job.due is None else self.grains(job.due, end_of_day=True)
            for job in problem.jobs
        ]
        durations = {time: grains(time or 0) for time in self.durations()}
        self.grains_per_tick = math.gcd(
            GRAINS_PER_UNIT, *durations.values(), *self.moments(), *more_grains
        )
        self.ticks_per_unit = GRAINS_PER_UNIT // self.grains_per_tick
        self.length = {time: count // self.grains_per_tick for time, count in durations.items()}
        self.family_sizes = Counter(job.family for job in problem.jobs)
        numbers = {name: number for number, name in enumerate(self.family_sizes)}
        self.family = [numbers[job.family] for job in problem.jobs]
        if changing := next((machine for machine in problem.machines if machine.changeover), None):
            self.require_families(changing)

    def durations(self) -> set[Number | None]:
        found: set[Number | None] = {0}
        for columns in self.columns.values():
            found.update(*columns)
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
        yield from filter(None, (*self.releases, *self.dues))
        if self.origin and any(machine.shifts for machine in problem.machines):
            seconds = math.gcd(60, self.origin.timestamp)
            yield seconds * GRAINS_PER_UNIT // self.origin.seconds_per_unit

    def grains(self, moment: Any, *, end_of_day: bool = False) -> int:
        if not isinstance(moment, date):
            return grains(moment)
        assert self.origin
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
        machine = self.problem.machines[index]
        owner = f"machine {quote(machine.name)}"
        stops = self.stops(machine.downtime, owner, ("machines", index, "downtime"))
        roster = self.roster(machine)
        # Equal calendars are built once: the line's own downtime may be long.
        if (key := (tuple(stops), roster)) not in self.calendars:
            self.calendars[key] = Calendar([*shared_stops, *stops], roster)
        given = self.columns["processing"][index]
        barred = (
            frozenset(job for job, time in enumerate(given) if time is None)
            if None in given
            else frozenset()
        )
        station = Station(
            setup=self.lengths("setup", index),
            processing=self.lengths("processing", index),
            calendar=self.calendars[key],
            anticipatory=machine.anticipatory,
            changeover=self.changeover(machine, index, barred),
            removal=self.lengths("removal", index),
            transfer=self.lengths("transfer", index),
            barred=barred,
        )
        if roster and not roster.resumable:
            self.require_fit(station, roster, index)
        return station

    def lengths(self, kind: str, machine: int) -> list[int]:
        columns = self.columns[kind]
        return list(map(self.length.__getitem__, columns[machine])) if columns else []

    def roster(self, machine: Machine) -> Roster | None:
        spans = {
            span
            for shift in machine.shifts
            for span in weekly_spans(shift.days, shift.start, shift.end)
        }
        week = merged(spans)
        if not week or longest_stretch(week) is None:
            return None
        assert self.origin
        return Roster(
            tuple(week), tuple(sorted(spans)), machine.resumable, self.origin, self.ticks_per_unit
        )

    def changeover(
        self, machine: Machine, index: int, barred: frozenset[int]
    ) -> list[list[int]] | None:
        if not machine.changeover or None in self.family_sizes:
            return None
        table = []
        missing: dict[tuple[str, str], None] = {}
        families = [family for family in self.family_sizes if family is not None]
        absent: set[str] = set()  # families that never come to this machine need no times
        if barred:
            coming = (job.family for at, job in enumerate(self.problem.jobs) if at not in barred)
            absent = set(families).difference(coming)
        for row, source in enumerate((*families, machine.initial_family)):
            if source is None or (source in absent and row < len(families)):
                table.append([0] * len(families))
                continue
            listed = {**machine.changeover.get(source, {}), **dict.fromkeys(absent, 0), source: 0}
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
            if index in station.barred:
                continue
            changeover = worst_changeover[self.family[index]] if worst_changeover else 0
            needs = {
                "setup": station.setup[index] + changeover,
                "processing": station.processing[index],
                "removal": station.removal[index],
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
