"""A plan: a problem, an order, and the times that follow from them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import NamedTuple

from flowshop.model import timing
from flowshop.model.calendar import MAX_SECONDS, TOO_LONG
from flowshop.model.errors import MAX_FAULTS_SHOWN, Fault, InputError
from flowshop.model.numbers import Number
from flowshop.model.problem import Problem, line_of
from flowshop.model.wording import quote, suggestion


class Operation(NamedTuple):
    """One job on one machine. The dates are set if the problem has a start."""

    job: str
    machine: str
    setup_start: Number
    setup_end: Number
    start: Number
    end: Number
    start_at: datetime | None = None
    end_at: datetime | None = None


@dataclass(frozen=True)
class Schedule:
    """The jobs of `problem` in `order`, by name. Times are in the problem's unit from time 0."""

    problem: Problem
    order: Sequence[str]

    def __post_init__(self) -> None:
        indices = job_indices(self.problem, self.order, "the order", complete=True)
        object.__setattr__(self, "order", tuple(self.problem.jobs[job].name for job in indices))

    def __repr__(self) -> str:
        return f"Schedule(order={self.order!r})"

    @property
    def makespan(self) -> Number:
        """When the last job ends."""
        return value_of(self, "makespan")

    @property
    def flowtime(self) -> Number:
        """The sum over jobs of weight * (completion - release)."""
        return value_of(self, "flowtime")

    @property
    def tardiness(self) -> Number:
        """The sum over jobs with a due date of weight * max(0, completion - due)."""
        return value_of(self, "tardiness")

    @cached_property
    def completions(self) -> dict[str, Number]:
        """Each job's end on the last machine."""
        return dict(zip(self.order, map(line_of(self.problem).units, self._ends), strict=True))

    @cached_property
    def operations(self) -> tuple[Operation, ...]:
        """The timetable, job by job and then machine by machine."""
        line = line_of(self.problem)
        origin = line.origin
        if origin:
            _ = self._ends  # refuses a plan too long to date
        operations = []
        for job, visits in zip(self.order, timing.walk(line, self._indices), strict=True):
            for machine, ticks in zip(self.problem.machines, visits, strict=True):
                times = ticks if line.ticks_per_unit == 1 else tuple(map(line.units, ticks))
                dates = map(origin.date_at, times[2:]) if origin else (None, None)
                operations.append(Operation._make((job, machine.name, *times, *dates)))
        return tuple(operations)

    @cached_property
    def _indices(self) -> list[int]:
        return job_indices(self.problem, self.order, "the order")

    @cached_property
    def _ends(self) -> list[int]:
        line = line_of(self.problem)
        ends = timing.completions(line, self._indices)
        if line.origin and line.units(ends[-1]) * line.origin.seconds_per_unit > MAX_SECONDS:
            raise InputError(TOO_LONG)
        return ends


def schedule_of(problem: Problem, order: Iterable[int]) -> Schedule:
    """Give the schedule of an order of job indices."""
    return Schedule(problem, [problem.jobs[job].name for job in order])


def indices_of(schedule: Schedule) -> list[int]:
    """Give the schedule's order as job indices."""
    return schedule._indices


def ends_of(schedule: Schedule) -> list[int]:
    """Give each position's end on the last machine, in ticks."""
    return schedule._ends


def cost_of(schedule: Schedule, objective: str) -> int:
    """Give the schedule's objective as a whole number, for exact comparison."""
    timing.check_objective(objective)
    return timing.cost_of(line_of(schedule.problem), schedule._indices, schedule._ends, objective)


def value_of(schedule: Schedule, objective: str) -> Number:
    """Give the schedule's objective in the problem's unit."""
    return line_of(schedule.problem).value(cost_of(schedule, objective), objective)


def job_indices(
    problem: Problem, names: Iterable[str], subject: str, *, complete: bool = False
) -> list[int]:
    """Look jobs up by name. Each may be named once, and with `complete` each must be."""
    if isinstance(names, str) or not isinstance(names, Iterable):
        raise InputError(f"{subject} must be a list of job names.")
    index_of = {job.name: index for index, job in enumerate(problem.jobs)}
    found: dict[str, int] = {}
    faults: list[Fault] = []
    for name in names:
        if not isinstance(name, str):
            raise InputError(f"{subject} holds {quote(name)}, which is not a job's name as text.")
        if name in found:
            faults.append(Fault(f"{subject} names job {quote(name)} twice."))
        elif name in index_of:
            found[name] = index_of[name]
        else:
            hint = "" if faults else suggestion(name, index_of)
            faults.append(Fault(f"{subject} names {quote(name)}, which is no job.{hint}"))
    if complete and len(found) < len(index_of):
        missing = [name for name in index_of if name not in found]
        listed = ", ".join(map(quote, missing[:MAX_FAULTS_SHOWN]))
        more = len(missing) - MAX_FAULTS_SHOWN
        rest = f" and {more:,} more" if more > 0 else ""
        faults.append(Fault(f"{subject} leaves out {listed}{rest}. Name every job once."))
    if faults:
        raise InputError(faults)
    return list(found.values())
