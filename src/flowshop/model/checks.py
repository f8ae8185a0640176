"""Check each field of a problem by itself, and tidy it."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence, Set
from datetime import date
from itertools import chain
from operator import attrgetter
from typing import Any, TypeVar

from flowshop.model import limits
from flowshop.model.dates import SECONDS_PER_UNIT, Moment, as_moment, find_zone
from flowshop.model.errors import Fault, InputError, Place
from flowshop.model.goals import ranking
from flowshop.model.numbers import Number, as_number
from flowshop.model.parts import Downtime, Job, Machine, Shift, Statement
from flowshop.model.shifts import weekly_spans
from flowshop.model.wording import quote

T = TypeVar("T")

_NO_TIMES = ()


def checked_fields(problem: Statement) -> dict[str, object]:
    """Give the problem's fields with tuples for lists, plain numbers, and dates for ISO text."""
    check = _Checker(dated=problem.start is not None)
    machines = check.parts(problem.machines, Machine, "the machines", ("machines",))
    jobs = check.parts(problem.jobs, Job, "the jobs", ("jobs",))
    check.raise_faults()
    check_size(len(jobs), len(machines))
    check.names(machines, "machine")
    check.names(jobs, "job")
    machines = tuple(check.machine(machine, index) for index, machine in enumerate(machines))
    if not check.are_tidy(jobs, len(machines)):
        jobs = tuple(check.job(job, index, machines) for index, job in enumerate(jobs))
    downtime = check.windows(problem.downtime, "the line", ("downtime",))
    start = check.settings(problem)
    objective = check.objective(problem.objective)
    overtaking = problem.overtaking
    if overtaking is not None:
        overtaking = check.value(_as_flag, overtaking, "overtaking", ("overtaking",))
    check.raise_faults()
    stops = sum(len(machine.downtime) + len(downtime) for machine in machines)
    _refuse_past(stops, limits.MAX_STOPS, "stops, with the line's downtime counted on each machine")
    return {
        "machines": machines,
        "jobs": jobs,
        "downtime": downtime,
        "start": start,
        "overtaking": overtaking,
        "objective": objective,
    }


def check_size(num_jobs: int, num_machines: int) -> None:
    """Refuse a problem that is empty or too large. Readers call this before they build one."""
    for count, kind in ((num_machines, "machines"), (num_jobs, "jobs")):
        if not count:
            raise InputError([Fault(f"there are no {kind}. Give at least one.", (kind,))])
    _refuse_past(num_jobs, limits.MAX_JOBS, "jobs")
    _refuse_past(num_machines, limits.MAX_MACHINES, "machines")
    _refuse_past(num_jobs * num_machines, limits.MAX_OPERATIONS, "operations")


def _refuse_past(count: int, limit: int, kind: str) -> None:
    if count > limit:
        raise InputError(f"there are {count:,} {kind}, and the limit is {limit:,}.")


def _as_duration(value: object) -> Number:
    if (number := as_number(value)) < 0:
        raise ValueError(f"is {number}, and cannot be negative")
    return number


def _are_whole_durations(values: Collection[Any]) -> bool:
    """Pass the usual case at once: a changeover table can hold millions of times."""
    return set(map(type, values)) == {int} and min(values) >= 0 and max(values) <= limits.MAX_NUMBER


def _keeps(convert: Callable[[Any], object], values: list[Any]) -> bool:
    """Whether every value passes a check unchanged, in its type too."""
    kinds = set(map(type, values))
    try:
        for kind in kinds:  # a set would take True and 1.0 for 1
            alike = [value for value in values if type(value) is kind] if len(kinds) > 1 else values
            distinct = list(set(alike))
            tidied = list(map(convert, distinct))
            if tidied != distinct or set(map(type, tidied)) != {kind}:
                return False
    except (TypeError, ValueError):
        return False
    return True


def _as_flag(value: object) -> bool:
    if value not in (True, False):
        raise ValueError(f"is {quote(value)}, not true or false")
    return bool(value)


def _as_name(value: object) -> str:
    if not isinstance(value, str):
        raise ValueError("is missing" if value is None else f"is {quote(value)}, not text")
    if not value.strip():
        raise ValueError("is empty")
    if not value.isascii() and any("\ud800" <= letter <= "\udfff" for letter in value):
        raise ValueError("is not valid Unicode")
    return str(value)


def _is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping | Set)


class _Checker:
    """Collects faults, so that all of them are reported together."""

    def __init__(self, dated: bool) -> None:
        self.dated = dated
        self.faults: list[Fault] = []
        self.num_windows = 0

    def raise_faults(self) -> None:
        if self.faults:
            raise InputError(self.faults)

    def fault(self, message: str, place: Place) -> None:
        self.faults.append(Fault(message if message[-1] in ".?" else f"{message}.", place))

    def value(self, convert: Callable[[Any], T], value: Any, subject: str, place: Place) -> T:
        try:
            return convert(value)
        except ValueError as error:
            self.fault(f"{subject} {error}", place)
            return value  # type: ignore[no-any-return]

    def parts(self, items: Iterable[T], kind: type[T], subject: str, place: Place) -> tuple[T, ...]:
        if _is_list(items):
            items = tuple(items)
            if all(isinstance(item, kind) for item in items):
                return items
        self.fault(f"{subject} must be a list of {kind.__name__} objects", place)
        return ()

    def as_moment(self, value: object) -> Moment:
        moment = as_moment(value)
        if isinstance(moment, date) and not self.dated:
            raise ValueError('is a date, so the problem needs a "start": the date of time 0')
        return moment

    def settings(self, problem: Statement) -> object:
        if not isinstance(problem.unit, str) or problem.unit not in SECONDS_PER_UNIT:
            units = ", ".join(SECONDS_PER_UNIT)
            self.fault(f"the unit is {quote(problem.unit)}. Choose from {units}", ("unit",))
        if problem.timezone != "UTC":
            try:
                find_zone(problem.timezone)
            except ValueError as error:
                self.fault(str(error), ("timezone",))
        if problem.start is None:
            return None
        if not isinstance(problem.start, str | date):
            self.fault("the start must be a date such as 2026-03-27T06:00", ("start",))
            return None
        return self.value(as_moment, problem.start, "the start", ("start",))

    def objective(self, given: object) -> tuple[str, ...]:
        try:
            return () if given is None else ranking(given)
        except InputError as error:
            self.fault(str(error), ("objective",))
            return ()

    def names(self, parts: Sequence[Machine | Job], kind: str) -> None:
        names = [part.name for part in parts]
        is_plain = set(map(type, names)) == {str} and "".join(names).isprintable()
        if is_plain and all(map(str.strip, names)) and len(set(names)) == len(names):
            return
        seen: set[str] = set()
        for index, part in enumerate(parts):
            place = (f"{kind}s", index, "name")
            name = self.value(_as_name, part.name, f"the name of {kind} {index + 1}", place)
            if isinstance(name, str):
                if name in seen and name.strip():
                    self.fault(f"two {kind}s are named {quote(name)}. Rename one", place)
                seen.add(name)

    def machine(self, machine: Machine, index: int) -> Machine:
        owner, place = f"machine {quote(machine.name)}", ("machines", index)

        def field(name: str, convert: Callable[[Any], T]) -> T:
            return self.value(convert, getattr(machine, name), f"{owner}: {name}", (*place, name))

        has_family = machine.initial_family is not None
        return Machine(
            machine.name,
            self.windows(machine.downtime, owner, (*place, "downtime")),
            anticipatory=field("anticipatory", _as_flag),
            changeover=self.changeover(machine.changeover, owner, (*place, "changeover")),
            initial_family=field("initial_family", _as_name) if has_family else None,
            shifts=self.shifts(machine.shifts, owner, (*place, "shifts")),
            resumable=field("resumable", _as_flag),
            stage=None if machine.stage is None else field("stage", _as_name),
        )

    def windows(self, given: Sequence[Downtime], owner: str, place: Place) -> tuple[Downtime, ...]:
        windows = self.parts(given, Downtime, f"the downtime of {owner}", place)
        self.num_windows += len(windows)
        _refuse_past(self.num_windows, limits.MAX_WINDOWS, "downtime windows")
        tidied = []
        for index, window in enumerate(windows):
            subject, at = f"{owner}, downtime {index + 1}:", (*place, index)
            start = self.value(self.as_moment, window.start, f"{subject} start", (*at, "start"))
            end = self.value(self.as_moment, window.end, f"{subject} end", (*at, "end"))
            resumable = self.value(
                _as_flag, window.resumable, f"{subject} resumable", (*at, "resumable")
            )
            tidied.append(Downtime(start, end, resumable))
        return tuple(tidied)

    def shifts(self, given: Sequence[Shift], owner: str, place: Place) -> tuple[Shift, ...]:
        shifts = self.parts(given, Shift, f"the shifts of {owner}", place)
        if shifts and not self.dated:
            self.fault(
                f'{owner} has shifts, so the problem needs a "start": the date of time 0', place
            )
        for index, shift in enumerate(shifts):
            try:
                weekly_spans(str(shift.days), str(shift.start), str(shift.end))
            except ValueError as error:
                self.fault(f"{owner}, shift {index + 1}: {error}", (*place, index))
        return tuple(Shift(str(shift.days), str(shift.start), str(shift.end)) for shift in shifts)

    def changeover(
        self, table: object, owner: str, place: Place
    ) -> dict[str, dict[str, Number]] | None:
        if table is None:
            return None
        if not isinstance(table, Mapping) or not all(
            isinstance(row, Mapping) for row in table.values()
        ):
            self.fault(f"{owner}: changeover must map each family to its times to others", place)
            return None
        for family in set(table).union(*table.values()):
            self.value(_as_name, family, f"{owner}: a family in the changeovers", place)
        tidied: dict[str, dict[str, Number]] = {}
        for source, row in table.items():
            if row and _are_whole_durations(row.values()) and not row.get(source):
                tidied[source] = dict(row)
                continue
            for target, given in row.items():
                try:
                    length = tidied.setdefault(source, {})[target] = _as_duration(given)
                    if length and source == target:
                        raise ValueError(f"is {length}, but the same family costs none. Write 0")
                except ValueError as error:
                    pair = f"from {quote(source)} to {quote(target)}"
                    self.fault(f"{owner}: the changeover {pair} {error}", (*place, source, target))
        return tidied or None

    def are_tidy(self, jobs: Sequence[Job], num_machines: int) -> bool:
        """Whether `job` would leave each as it is, which is quick to tell a field at a time."""

        def given(name: str) -> list[Any]:
            return [value for value in map(attrgetter(name), jobs) if value is not None]

        rows = [*map(attrgetter("processing"), jobs), *map(attrgetter("setup"), jobs)]
        return (
            set(map(type, jobs)) == {Job}
            and set(map(type, rows)) == {tuple}
            and set(map(len, rows)) == {num_machines}
            and all(job.removal is job.transfer is _NO_TIMES for job in jobs)
            and _keeps(_as_duration, [*chain.from_iterable(rows), *(job.weight for job in jobs)])
            and _keeps(self.as_moment, [*(job.release for job in jobs), *given("due")])
            and _keeps(_as_name, given("family"))
        )

    def job(self, job: Job, index: int, machines: Sequence[Machine]) -> Job:
        def field(name: str, convert: Callable[[Any], T]) -> T:
            given = getattr(job, name)
            try:
                return convert(given)
            except ValueError as error:
                self.fault(f"job {quote(job.name)}: {name} {error}", ("jobs", index, name))
                return given  # type: ignore[no-any-return]

        def times(kind: str) -> tuple[Any, ...]:
            if getattr(job, kind) is _NO_TIMES:
                return ()
            return self.times(job, index, kind, machines, processing)

        processing = self.times(job, index, "processing", machines, ())
        if not any(processing) and processing.count(None) == len(machines):
            self.fault(
                f"job {quote(job.name)} can run on no machine. Give it a time, or leave it out",
                ("jobs", index, "processing"),
            )
        removal, transfer = times("removal"), times("transfer")
        return Job(
            job.name,
            processing,
            times("setup") or (0,) * len(machines),
            family=None if job.family is None else field("family", _as_name),
            release=field("release", self.as_moment),
            due=None if job.due is None else field("due", self.as_moment),
            weight=field("weight", _as_duration),
            removal=removal if any(removal) else (),
            transfer=transfer if any(transfer) else (),
        )

    def times(
        self,
        job: Job,
        index: int,
        kind: str,
        machines: Sequence[Machine],
        processing: Sequence[Number | None],
    ) -> tuple[Any, ...]:
        """Check a list of times. Where `processing` bars the job, they become 0."""
        given = getattr(job, kind)
        optional, place = kind != "processing", ("jobs", index, kind)
        if type(given) not in (tuple, list) and not _is_list(given):
            self.fault(f"job {quote(job.name)}: {kind} must list a time for each machine", place)
            return ()
        times = list(given)
        if optional and not times:
            return ()
        if len(times) != len(machines):
            self.fault(
                f"job {quote(job.name)} has {len(times)} {kind} time(s) for {len(machines)} "
                "machine(s). Give one for each, and 0 where it needs none",
                place,
            )
            return ()
        if None in processing:
            times = [0 if on is None else time for time, on in zip(times, processing, strict=True)]
        largest = limits.MAX_NUMBER
        for position, time in enumerate(times):
            if type(time) is int and 0 <= time <= largest:
                continue
            try:
                if optional or time is not None:
                    times[position] = _as_duration(time)
            except ValueError as error:
                subject = f"the {kind} time on {quote(machines[position].name)}"
                self.fault(f"job {quote(job.name)}: {subject} {error}", (*place, position))
                times[position] = 0
        return tuple(times)
