"""Setting now, and recording when work really started and ended."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from operator import attrgetter
from typing import Any

from flowshop.board.draft import Draft, Past, carried_over
from flowshop.model.earlier import PlannedOperation
from flowshop.model.errors import InputError
from flowshop.model.numbers import GRAINS_PER_UNIT, Number, plain
from flowshop.model.present import freeze_in_grains, now_in_grains
from flowshop.model.schedule import earlier_of

_Step = tuple[str, str]  # a job and a machine
_Rows = dict[_Step, Any]  # planned operations, whose times are all numbers here


def with_now(draft: Draft, now: object, freeze: object) -> Draft:
    """Count the work that the plan starts before `now` as begun. None forgets the past."""
    if now is None:
        return Draft(draft.problem, draft.sequences, None, draft.first)
    length = plain(freeze_in_grains(draft.problem, freeze or 0), GRAINS_PER_UNIT)
    past = Past(earlier_of(draft.schedule), _moment(draft, now), length)
    if draft.past and draft.past.now == past.now:
        past = replace(draft.past, freeze=length)
    elif draft.past:
        past = replace(past, recorded=draft.past.recorded)
    return Draft(draft.problem, draft.sequences, past, draft.first)


def recorded(draft: Draft, step: _Step, started: object, ended: object) -> Draft:
    """Write down an operation's real times. Work that is only assumed to follow it gives way."""
    if not (past := draft.past):
        raise InputError("set now first, so that the board knows what is past.")
    start, end = (None if time is None else _moment(draft, time) for time in (started, ended))
    if start is None and end is not None:
        raise InputError("work that has ended needs a start as well.")
    if (start is not None and start >= past.now) or (end is not None and end > past.now):
        raise InputError("only what happened before now can be recorded. Set now later first.")
    shown = earlier_of(draft.schedule)
    rows = _by_step(shown.operations)
    if step not in rows:
        raise InputError("the job is no longer on that machine.")
    planned = rows[step]
    # A forecast end that was written down would hold even after its cause was gone.
    written = _by_step(past.plan.operations).items()
    rows |= {at: row for at, row in written if row.start is not None and row.start < past.now}
    to_come = PlannedOperation(*step, start=past.now, family=planned.family)
    rows[step] = to_come if start is None else _really(planned, start, end)
    marks = past.recorded - {step} if start is None else past.recorded | {step}

    def laid(rows: _Rows, now: Number) -> Draft:
        plan = replace(shown, operations=list(rows.values()), order=None)
        return carried_over(draft, draft.problem, Past(plan, now, past.freeze, marks))

    if planned.start < past.now and (end is None or end > planned.end):
        held_up = _following(shown.operations, step) - marks
        blanks = {at: PlannedOperation(*at, family=rows[at].family) for at in held_up}
        if end is not None:  # what followed is taken to have begun as soon as it then could
            retimed = _by_step(earlier_of(laid(rows | blanks, end).schedule).operations)
            blanks = {at: max(rows[at], retimed[at], key=attrgetter("start")) for at in held_up}
        rows |= blanks
    return laid(rows, past.now)


def _moment(draft: Draft, typed: object) -> Number:
    return plain(now_in_grains(draft.problem, typed), GRAINS_PER_UNIT)


def _by_step(rows: Iterable[PlannedOperation]) -> _Rows:
    return {(row.job, row.machine): row for row in rows}


def _really(row: Any, start: Number, end: Number | None) -> PlannedOperation:
    setup = min(row.setup_start, start), min(row.setup_end, start)
    freed = row.removal_end if end == row.end else None
    return PlannedOperation(row.job, row.machine, *setup, start, end, freed, row.family)


def _following(rows: Sequence[PlannedOperation], step: _Step) -> set[_Step]:
    """Give all that comes after an operation, on machines and along routes.

    The rows run machine by machine, and on each in turn.
    """
    jobs, machines, found = set(), set(), set()
    for job, machine, *_ in rows:
        if (job, machine) == step or job in jobs or machine in machines:
            jobs.add(job)
            machines.add(machine)
            found.add((job, machine))
    return found - {step}
