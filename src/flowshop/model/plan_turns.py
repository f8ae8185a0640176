"""Which jobs take their turn on which machine in an earlier plan, checked against the problem."""

from collections.abc import Iterator, Mapping, Sequence

from flowshop.model.earlier import EarlierPlan, PlannedOperation
from flowshop.model.errors import Fault, InputError
from flowshop.model.line import Line
from flowshop.model.names import job_indices
from flowshop.model.plan_rows import Row
from flowshop.model.problem import Problem
from flowshop.model.timing import dispatch
from flowshop.model.wording import suggestion


def turns_of(
    problem: Problem,
    line: Line,
    plan: EarlierPlan,
    rows: Mapping[str, Sequence[Row]],
    left_out: Sequence[Row],
    *,
    lenient: bool,
) -> list[list[Row]]:
    """Give each machine's rows: those that have begun by their starts, then the others in turn."""
    if plan.sequences is None and plan.order is not None:
        rows, left_out = _by_order(problem, line, plan.order, rows)
    faults = [
        f"{row} has begun, but the plan's sequences do not have it there. Put it back."
        for row in left_out
        if row.job is not None and row.begun(line.now)
    ]
    index_of = {machine.name: index for index, machine in enumerate(problem.machines)}
    turns: list[list[Row]] = [[] for _ in index_of]
    for name, own in rows.items():
        machine = index_of.get(name)
        for row in own:
            if machine is not None and row.job not in line.stations[machine].barred:
                turns[machine].append(row)
            elif row.job is not None and (row.begun(line.now) or not lenient):
                reason = "it cannot run there."
                if machine is None:
                    reason = f"the problem has no such machine.{suggestion(name, index_of)}"
                faults.append(f"{row}: {reason} Move the job to another, or delete its row.")
    faults += _doubles(line, turns)
    if faults:
        raise InputError(map(Fault, faults))
    for own in turns:
        own.sort(key=lambda row: _history(row) if row.begun(line.now) else (1, 0, 0))
    return turns


def _history(row: Row) -> tuple[int, int, int]:
    """Of two rows with one start, the one that took no time came first."""
    return 0, row.start or 0, row.end != row.start


def _by_order(
    problem: Problem, line: Line, order: Sequence[str], timed: Mapping[str, Sequence[Row]]
) -> tuple[dict[str, list[Row]], list[Row]]:
    """Give the rows in the turns that the order stands for, and the rows that this leaves out."""
    known = {job.name for job in problem.jobs}
    indices = job_indices(problem, [name for name in order if name in known], "the plan's order")
    rank = {job: place for place, job in enumerate(indices)}
    starts = ([rank[row.job] for row in own if row.job in rank] for own in timed.values())
    if timed and all(places == sorted(places) for places in starts):
        return {name: list(own) for name, own in timed.items()}, []
    unused = {(row.job, name): row for name, own in timed.items() for row in own}
    rows = {}
    for machine, jobs in zip(problem.machines, dispatch(line, indices), strict=True):
        gone = [row for row in timed.get(machine.name, ()) if row.job is None]
        rows[machine.name] = gone + [
            unused.pop(
                (job, machine.name),
                Row(job, PlannedOperation(problem.jobs[job].name, machine.name)),
            )
            for job in jobs
        ]
    return rows, list(unused.values())


def _doubles(line: Line, turns: Sequence[Sequence[Row]]) -> Iterator[str]:
    for stage in line.stages:
        seen: dict[int, Row] = {}
        for row in (row for machine in stage for row in turns[machine]):
            if row.job in seen:
                yield f"{row} and {seen[row.job]} are the same step. Keep one."
            elif row.job is not None:
                seen[row.job] = row
