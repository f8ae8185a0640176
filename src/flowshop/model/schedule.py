"""A plan: a problem, a sequence of jobs for each machine, and the times that follow from them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from flowshop.model import goals
from flowshop.model.calendar import MAX_SECONDS, TOO_LONG
from flowshop.model.earlier import EarlierPlan, PlannedOperation
from flowshop.model.errors import InputError
from flowshop.model.line import Line, Sequences
from flowshop.model.names import common_order, job_indices, no_common_order, sequence_indices
from flowshop.model.numbers import Number
from flowshop.model.problem import Problem, line_of
from flowshop.model.replan import Replan
from flowshop.model.shown import ShownWithFrame
from flowshop.model.timing import Timing, dispatch, time_plan


class _OperationFields(NamedTuple):
    job: str
    machine: str
    setup_start: Number
    setup_end: Number
    start: Number
    end: Number
    start_at: datetime | None = None
    end_at: datetime | None = None


class Operation(_OperationFields):
    """One job on one machine. The dates are set if the problem has a start."""

    @cached_property
    def removal_end(self) -> Number:
        """When the machine is free again. It is no field, since programs unpack the eight."""
        return self.end


@dataclass(frozen=True, init=False)
class Schedule(ShownWithFrame):
    """The jobs of `problem` in one `order`, or in a sequence for each machine, by name.

    On a line with overtaking an order is dispatched, and `order` then lists the jobs by their
    first start. Times are in the problem's unit from time 0.
    """

    problem: Problem
    order: Sequence[str]
    _sequences: Sequences = field(init=False)
    _replan: Replan | None = field(init=False, compare=False)

    def __init__(
        self,
        problem: Problem,
        order: Iterable[str] | None = None,
        *,
        sequences: Mapping[str, Iterable[str]] | None = None,
    ) -> None:
        if sequences is None:
            own = (job.name for job in problem.jobs)
            indices = job_indices(
                problem, own if order is None else order, "the order", complete=True
            )
            self._settle(problem, dispatch(line_of(problem), indices), indices, None)
        elif order is None:
            self._settle(problem, sequence_indices(problem, sequences), None, None)
        else:
            raise InputError("give an order or sequences, not both.")

    def _settle(
        self,
        problem: Problem,
        sequences: Sequences,
        order: Sequence[int] | None,
        replan: Replan | None,
    ) -> None:
        vars(self).update(problem=problem, _sequences=tuple(map(tuple, sequences)), _replan=replan)
        if self._line.overtaking:
            order = _by_first_start(self._timing)
        elif order is None:
            order, conflict = common_order(sequences, chain(*sequences))
            if conflict:
                raise InputError(no_common_order(problem, conflict))
        vars(self).update(_indices=list(order), order=self._names(order))

    def __repr__(self) -> str:
        if self._line.overtaking:
            return f"Schedule(sequences={self.sequences!r})"
        return f"Schedule(order={self.order!r})"

    @cached_property
    def sequences(self) -> dict[str, tuple[str, ...]]:
        """Each machine's jobs, in turn."""
        machines = (machine.name for machine in self.problem.machines)
        return dict(zip(machines, map(self._names, self._sequences), strict=True))

    @property
    def makespan(self) -> Number:
        """The latest completion, or end of a removal."""
        return value_of(self, "makespan")

    @property
    def flowtime(self) -> Number:
        """The sum over jobs of weight * (completion - release)."""
        return value_of(self, "flowtime")

    @property
    def tardiness(self) -> Number:
        """The sum over jobs with a due date of weight * max(0, completion - due)."""
        return value_of(self, "tardiness")

    def value(self, objective: str) -> Number:
        """Give the value of any one objective, such as "late-jobs" or "setup"."""
        (name,) = goals.ranking([objective])
        return value_of(self, name)

    @cached_property
    def completions(self) -> dict[str, Number]:
        """The end of each job's last processing, and of the transfer after it."""
        ends = (self._line.units(self._timing.completions[job]) for job in indices_of(self))
        return dict(zip(self.order, ends, strict=True))

    @cached_property
    def operations(self) -> tuple[Operation, ...]:
        """The timetable, job by job and then machine by machine."""
        line, jobs = self._line, self.problem.jobs
        routes: list[list[Operation]] = [[] for _ in jobs]
        for machine, lane in zip(self.problem.machines, self._timing.lanes, strict=True):
            for job, ticks in zip(lane.jobs, lane.times(), strict=True):
                times = ticks if line.ticks_per_unit == 1 else tuple(map(line.units, ticks))
                dates = map(line.origin.date_at, times[2:4]) if line.origin else (None, None)
                operation = Operation._make((jobs[job].name, machine.name, *times[:4], *dates))
                if times[5] != times[3]:
                    operation.removal_end = times[5]
                routes[job].append(operation)
        return tuple(chain.from_iterable(routes[job] for job in indices_of(self)))

    @property
    def _line(self) -> Line:
        return self._replan.line if self._replan else line_of(self.problem)

    @cached_property
    def _timing(self) -> Timing:
        line, timing = self._line, time_plan(self._line, self._sequences)
        end = line.units(goals.cost_of(timing, "makespan"))
        if line.origin and end * line.origin.seconds_per_unit > MAX_SECONDS:
            raise InputError(TOO_LONG)
        return timing

    def _names(self, jobs: Iterable[int]) -> tuple[str, ...]:
        return tuple(self.problem.jobs[job].name for job in jobs)


def _by_first_start(timing: Timing) -> list[int]:
    starts: dict[int, int] = {}
    for lane in timing.lanes:
        for job, start in zip(lane.jobs, lane.start, strict=True):
            starts.setdefault(job, start)
    return sorted(starts, key=starts.__getitem__)


def schedule_of(
    problem: Problem,
    order: Iterable[int] | None = None,
    *,
    sequences: Sequences | None = None,
    replan: Replan | None = None,
) -> Schedule:
    """Give the schedule of an order or of sequences of job indices, which are taken on trust."""
    indices = None if order is None else tuple(order)
    if sequences is None:
        sequences = dispatch(replan.line if replan else line_of(problem), indices or ())
    schedule = object.__new__(Schedule)
    schedule._settle(problem, sequences, indices, replan)
    return schedule


def timing_of(schedule: Schedule) -> Timing:
    """Give every time in ticks. A replan's line may have finer ticks than its problem's."""
    return schedule._timing


def replan_of(schedule: Schedule) -> Replan | None:
    """Give the earlier plan that this one was made from, if any."""
    return schedule._replan


def earlier_of(schedule: Schedule) -> EarlierPlan:
    """Write a schedule down, to plan again from it."""
    problem, timing, replan = schedule.problem, schedule._timing, schedule._replan
    line, rows = timing.line, []
    for at, (station, lane) in enumerate(zip(line.stations, timing.lanes, strict=True)):
        after_past = len(station.begun.jobs) if station.begun else 0
        for place, (job, times) in enumerate(zip(lane.jobs, lane.times(), strict=True)):
            setup_start, setup_end, start, end, _, removal_end = map(line.units, times)
            rows.append(
                PlannedOperation(
                    problem.jobs[job].name,
                    problem.machines[at].name,
                    setup_start,
                    setup_end,
                    start,
                    end,
                    removal_end if line.has_removals or removal_end > end else None,
                    problem.jobs[job].family,
                    replan.left_in[at] if replan and place == after_past else None,
                )
            )
    zero = line.origin.date_at(0).astimezone(UTC) if line.origin else None
    return EarlierPlan(rows, schedule.sequences, schedule.order, zero, problem.unit)


def indices_of(schedule: Schedule) -> list[int]:
    """Give the schedule's order as job indices."""
    indices: list[int] = vars(schedule)["_indices"]
    return indices


def cost_of(schedule: Schedule, objective: str) -> int:
    """Give the schedule's objective as a whole number, for exact comparison."""
    return goals.cost_of(schedule._timing, objective)


def value_of(schedule: Schedule, objective: str) -> Number:
    """Give the schedule's objective in the problem's unit."""
    return schedule._line.value(cost_of(schedule, objective), objective)
