"""Lay an earlier plan on the problem as it is now, by the rules of docs/replanning.md."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain

from flowshop.model.earlier import EarlierPlan
from flowshop.model.errors import Fault, InputError
from flowshop.model.horizon import check_horizon
from flowshop.model.lane import lane_of
from flowshop.model.line import Line, Sequences
from flowshop.model.names import common_order, job_name, listed, no_common_order
from flowshop.model.numbers import GRAINS_PER_UNIT
from flowshop.model.past import MachinePast, worked
from flowshop.model.plan_rows import Frame, Row, edited_part, moments_in, rows_by_machine
from flowshop.model.plan_turns import turns_of
from flowshop.model.present import freeze_in_grains, now_in_grains
from flowshop.model.problem import Problem, line_of
from flowshop.model.replan import Replan
from flowshop.model.scaling import to_line
from flowshop.model.timing import Timing, dispatch, time_plan

_Turns = Sequence[Sequence[Row]]


def lay_on(
    problem: Problem,
    plan: EarlierPlan,
    now: object = None,
    freeze: object = None,
    *,
    lenient: bool = False,
) -> Replan:
    """Check the plan against the problem, and find what is past, kept, new and gone.

    With `lenient`, work that has not begun leaves a machine that can no longer run it.
    """
    plan, disagreement = edited_part(line_of(problem), problem, plan)
    notes = [disagreement] if disagreement else []
    frame = Frame(problem, plan)
    counts = {moment: frame.grains(moment) for moment in moments_in(plan)}
    if now is not None and not counts:
        raise InputError("--now needs a plan with times, and this one has only its sequences.")
    present = [] if now is None else [now_in_grains(problem, now)]
    present += [present[0] + freeze_in_grains(problem, freeze or 0)] if present else []
    line, step = _fine_enough(problem, [*present, *counts.values()])
    line = replace(line, now=present[0] // step if present else None)
    rows = rows_by_machine(problem, plan, {at: count // step for at, count in counts.items()})
    turns = turns_of(problem, line, plan, *rows, lenient=lenient)

    planned = [[row.job for row in own if row.job is not None] for own in turns]
    new_jobs = _missing(line.num_jobs, chain(*planned))
    dropped = list(dict.fromkeys(_gone(problem, plan)))
    if len(new_jobs) == line.num_jobs and dropped:
        raise InputError("the plan has none of the problem's jobs. Check that it is the right one.")
    if new_jobs:
        notes.append(f"New since the plan: {listed([problem.jobs[job].name for job in new_jobs])}.")
    if dropped:
        notes.append(f"Dropped, as the problem no longer has them: {listed(dropped)}.")

    blank = line
    left_in: list[str | None] = [None] * line.num_machines
    if line.now is not None:
        line, left_in = _with_past(problem, line, turns, notes)
    order = _order(problem, line, plan, planned, notes) + new_jobs
    sequences = dispatch(line, order, heads=planned)
    kept, kept_in_order = _kept(
        line, turns, sequences, order, present[1] // step if present else None
    )
    before = _as_written(blank, turns, sequences, frozenset(new_jobs))
    return Replan(
        line,
        before,
        sequences,
        order,
        kept,
        kept_in_order,
        frozenset(new_jobs),
        dropped,
        left_in,
        notes,
    )


def check_keeps_past(problem: Problem, line: Line, sequences: Sequences) -> None:
    """Refuse sequences that move work which has begun."""
    for machine, station, jobs in zip(problem.machines, line.stations, sequences, strict=True):
        for place, job in enumerate(station.begun.jobs if station.begun else ()):
            if place >= len(jobs) or jobs[place] != job:
                raise InputError(
                    f"{job_name(problem, job)} has begun on {listed([machine.name])}, so it keeps "
                    "its place there and no job can go ahead of it."
                )


def _fine_enough(problem: Problem, counts: Sequence[int]) -> tuple[Line, int]:
    """Give a line on whose ticks all these moments fall, and the grains in a tick."""
    line = line_of(problem)
    if any(count * line.ticks_per_unit % GRAINS_PER_UNIT for count in counts):
        line = to_line(problem, counts)
    return line, GRAINS_PER_UNIT // line.ticks_per_unit


def _missing(num_jobs: int, present: Iterable[int]) -> list[int]:
    return sorted(set(range(num_jobs)).difference(present))


def _gone(problem: Problem, plan: EarlierPlan) -> Iterable[str]:
    known = {job.name for job in problem.jobs}
    sequences = (plan.sequences or {}).values()
    named = chain(plan.order or (), *sequences, (row.job for row in plan.operations))
    return (name for name in named if name not in known)


def _with_past(
    problem: Problem, line: Line, turns: _Turns, notes: list[str]
) -> tuple[Line, list[str | None]]:
    faults: list[str] = []
    pasts = [MachinePast(problem, line, at, faults, notes) for at in range(line.num_machines)]
    stations = [past.station_after(rows) for past, rows in zip(pasts, turns, strict=True)]
    # Each job's last stage so far: its row there, and its end if it has begun.
    behind: dict[int, tuple[Row | None, int | None]] = {}
    for stage in line.stages:
        reached: dict[int, tuple[Row | None, int | None]]
        reached = dict.fromkeys(_missing(line.num_jobs, line.skipping(stage)), (None, None))
        for machine in stage:
            begun = stations[machine].begun
            ends = dict(zip(begun.jobs, begun.end, strict=True)) if begun else {}
            for row in turns[machine]:
                if row.job is not None:
                    reached[row.job] = row, ends.get(row.job)
                    if row.job in ends and row.job in behind:
                        faults += _too_soon(row, *behind[row.job])
        behind |= reached
    if faults:
        raise InputError(map(Fault, dict.fromkeys(faults)))
    finished = frozenset(
        job
        for job, (row, end) in behind.items()
        if row and end is not None and row.end is not None and row.end <= (line.now or 0)
    )
    line = replace(line, stations=stations, finished=finished)
    check_horizon(line)
    return line, [None if past.family == past.usual_family else past.family for past in pasts]


def _too_soon(row: Row, before: Row | None, end: int | None) -> list[str]:
    if end is not None and row.start is not None and end <= row.start:
        return []
    state = "has no row" if before is None else f"has not ended by then: {before}"
    return [
        f"{row} has begun, but its processing on the stage before {state}. "
        "Correct the times, or blank the start of what has not begun."
    ]


def _order(
    problem: Problem, line: Line, plan: EarlierPlan, planned: Sequences, notes: list[str]
) -> list[int]:
    """Give the plan's jobs in its common order. What has begun overrules what was only planned."""
    index_of = {job.name: index for index, job in enumerate(problem.jobs)}
    present = set(chain(*planned))
    named = [job for name in plan.order or () if (job := index_of.get(name)) in present]
    preferred = [job for job in chain(named, *planned) if job is not None]
    if line.overtaking:
        return list(dict.fromkeys(preferred))
    order, conflict = common_order(planned, preferred)
    if conflict and line.now is not None:
        chains: list[Sequence[int]] = []
        for station, jobs in zip(line.stations, planned, strict=True):
            begun = jobs[: len(station.begun.jobs) if station.begun else 0]
            chains += [begun, *([*begun[-1:], job] for job in jobs[len(begun) :])]
        order, conflict = common_order(chains, order)
        notes.append("The machines' orders differed, so all follow the work that has begun.")
    if conflict:
        raise InputError(no_common_order(problem, conflict))
    return order


def _kept(
    line: Line, turns: _Turns, sequences: Sequences, order: Sequence[int], frozen_until: int | None
) -> tuple[list[int], int]:
    """Count the jobs that keep their place on each machine, and in the common order."""
    held = [{row.job for row in rows if row.begun(frozen_until)} for rows in turns]
    kept = [0] * line.num_machines
    if not line.overtaking:
        kept_in_order = _reach(order, set().union(*held))
        ahead: set[int | None] = set(order[:kept_in_order])
        return [_reach(jobs, ahead) for jobs in sequences], kept_in_order
    # A job that keeps its place must also keep its way there.
    later: set[int | None] = set()
    for machine in reversed(range(line.num_machines)):
        kept[machine] = _reach(sequences[machine], held[machine] | later)
        later.update(sequences[machine][: kept[machine]])
    return kept, 0


def _reach(jobs: Sequence[int], wanted: set[int | None]) -> int:
    return max((place for place, job in enumerate(jobs, 1) if job in wanted), default=0)


def _as_written(line: Line, turns: _Turns, sequences: Sequences, new: frozenset[int]) -> Timing:
    """Give the plan's own times. Where it has none, they are those that its sequences give."""
    lanes, completions = [], [0] * line.num_jobs
    old = [[job for job in jobs if job not in new] for jobs in sequences]
    for station, rows, lane in zip(line.stations, turns, time_plan(line, old).lanes, strict=True):
        written = {row.job: row for row in rows}
        flat: list[int] = []
        for job, times in zip(lane.jobs, lane.times(), strict=True):
            row = written.get(job)
            if row and row.start is not None and row.end is not None:
                setup_start = row.start if row.setup_start is None else row.setup_start
                setup_end = row.start if row.setup_end is None else row.setup_end
                freed = max(row.end, row.removal_end or 0)
                times = setup_start, setup_end, row.start, row.end, row.end, freed
            flat += times
            completions[job] = times[3] + station.transfer[job]
        setups = zip(flat[0::6], flat[1::6], strict=True)
        lanes.append(lane_of(lane.jobs, flat, sum(worked(station, *span) for span in setups)))
    without_new = replace(
        line,
        now=None,
        due=[None if job in new else due for job, due in enumerate(line.due)],
        weight=[0 if job in new else weight for job, weight in enumerate(line.weight)],
    )
    return Timing(without_new, lanes, completions)
