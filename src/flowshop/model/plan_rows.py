"""An earlier plan's rows in the problem's terms: machine by machine, in ticks."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from flowshop.model.dates import SECONDS_PER_UNIT, Moment, find_zone, timestamp
from flowshop.model.earlier import EarlierPlan, PlannedOperation
from flowshop.model.errors import InputError
from flowshop.model.line import Line
from flowshop.model.numbers import GRAINS_PER_UNIT, nearest_grains
from flowshop.model.problem import Problem, line_of
from flowshop.model.wording import quote


class Row(NamedTuple):
    """A planned operation. `job` is None if the job is gone, and a blank time is None."""

    job: int | None
    written: PlannedOperation
    setup_start: int | None = None
    setup_end: int | None = None
    start: int | None = None
    end: int | None = None
    removal_end: int | None = None

    def begun(self, now: int | None) -> bool:
        return now is not None and self.start is not None and self.start < now

    def __str__(self) -> str:
        job, machine, *_, place = self.written
        return f"job {quote(job)} on {quote(machine)}" + (f" ({place})" if place else "")


class Frame:
    """Turns a plan's moments into grains from the problem's time 0."""

    def __init__(self, problem: Problem, plan: EarlierPlan) -> None:
        self.zone = find_zone(problem.timezone)
        self.unit = SECONDS_PER_UNIT[problem.unit]
        self.plan_unit = SECONDS_PER_UNIT[plan.unit or problem.unit]
        self.plan_zero = timestamp(plan.start, self.zone) if plan.start else None
        line = line_of(problem)
        self.ticks_per_unit = line.ticks_per_unit
        self.zero = line.origin.timestamp if line.origin else self.plan_zero

    def grains(self, moment: Moment) -> int:
        if isinstance(moment, date):
            if self.zero is None:
                raise InputError(
                    "the plan has dates, so the problem needs a start: the date of time 0. "
                    "Give --start."
                )
            return (timestamp(moment, self.zone) - self.zero) * GRAINS_PER_UNIT // self.unit
        offset = 0 if self.plan_zero is None or self.zero is None else self.plan_zero - self.zero
        count = nearest_grains(moment, self.ticks_per_unit)
        return (offset * GRAINS_PER_UNIT + count * self.plan_unit) // self.unit


def moments_in(plan: EarlierPlan) -> set[Moment]:
    return {moment for row in plan.operations for moment in row[2:7] if moment is not None}


def rows_by_machine(
    problem: Problem, plan: EarlierPlan, ticks: Mapping[Moment, int]
) -> tuple[dict[str, list[Row]], list[Row]]:
    """Give each machine's rows in the plan's turn, and the rows that its sequences leave out."""
    index_of = {job.name: index for index, job in enumerate(problem.jobs)}
    timed: dict[str, list[Row]] = {}
    for written in plan.operations:
        times = (None if moment is None else ticks[moment] for moment in written[2:7])
        row = Row(index_of.get(written.job), written, *times)
        timed.setdefault(written.machine, []).append(row)
    if plan.sequences is None:
        return {machine: sorted(rows, key=_moment_of) for machine, rows in timed.items()}, []
    unused: dict[tuple[str, str], list[Row]] = {}
    for machine, rows in timed.items():
        for row in rows:
            unused.setdefault((row.written.job, machine), []).append(row)

    def take(job: str, machine: str) -> Row:
        rows = unused.get((job, machine))
        return rows.pop(0) if rows else Row(index_of.get(job), PlannedOperation(job, machine))

    in_turn = {at: [take(job, at) for job in jobs] for at, jobs in plan.sequences.items()}
    return in_turn, [row for rows in unused.values() for row in rows]


def _moment_of(row: Row) -> tuple[bool, int]:
    moment = next((at for at in (row.start, row.end, row.setup_start) if at is not None), None)
    return moment is None, moment or 0


def edited_part(line: Line, problem: Problem, plan: EarlierPlan) -> tuple[EarlierPlan, str | None]:
    """Where a plan's order and sequences disagree, keep the one that differs from its rows."""
    if plan.order is None or plan.sequences is None:
        return plan, None
    following = problem.machines[: len(line.stages[0]) if line.overtaking else None]
    rank = {job: place for place, job in enumerate(plan.order)}
    sequences = (plan.sequences.get(machine.name, ()) for machine in following)
    if all(_ascending(rank[job] for job in jobs if job in rank) for jobs in sequences):
        return plan, None
    starts = {(row.job, row.machine): row.start for row in plan.operations}
    as_timed = bool(starts) and all(
        _are_in_turn([starts.get((job, machine)) for job in jobs])
        for machine, jobs in plan.sequences.items()
    )
    kept = "order" if as_timed else "sequences"
    plan = replace(plan, sequences=None) if as_timed else replace(plan, order=None)
    return plan, f"The plan's order and sequences disagree. Its {kept} counted."


def _are_in_turn(starts: Sequence[Moment | None]) -> bool:
    numbers = [start for start in starts if isinstance(start, int | float)]
    return len(numbers) == len(starts) and _ascending(numbers)


def _ascending(numbers: Iterable[float]) -> bool:
    return all(a <= b for a, b in pairwise(numbers))
