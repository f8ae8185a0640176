"""Moving jobs by hand. Jobs and machines are indices."""

from collections.abc import Sequence
from dataclasses import replace

from flowshop.board.draft import Draft, same_turns
from flowshop.model.errors import InputError
from flowshop.model.line import Sequences
from flowshop.model.names import job_name, stage_name
from flowshop.model.problem import line_of
from flowshop.model.replanning import check_keeps_past
from flowshop.model.schedule import indices_of
from flowshop.model.timing import dispatch
from flowshop.model.wording import quote


def alternatives(draft: Draft, job: int, machine: int) -> list[int]:
    """Give the machines that could do what this one does for the job."""
    line = line_of(draft.problem)
    return [each for each in _stage_of(draft, machine) if job not in line.stations[each].barred]


def moved(draft: Draft, job: int, source: int, target: int, place: int) -> Draft:
    """Take a job from one machine to a place among the other jobs of the same, or of another."""
    line = line_of(draft.problem)
    others = [each for each in draft.sequences[target] if each != job]
    _check_move(draft, job, source, target, place, len(others))
    sequences: Sequences
    if line.overtaking:
        sequences = [list(jobs) for jobs in draft.sequences]
        sequences[source] = [each for each in sequences[source] if each != job]
        sequences[target] = [*others[:place], job, *others[place:]]
    elif others:
        order = [each for each in indices_of(draft.schedule) if each != job]
        at = order.index(others[place]) if place < len(others) else order.index(others[-1]) + 1
        sequences = dispatch(line, [*order[:at], job, *order[at:]])
    else:
        return draft
    _check_keeps(draft, sequences)
    after = replace(draft, sequences=sequences, bounds=())
    if not same_turns(_ahead(after, draft.first), sequences):
        return replace(after, first=())
    if draft.bounds and not (draft.past and draft.past.freeze):
        # A later goal's bound holds only among plans that are as good on the goals before.
        return replace(after, bounds=[draft.bounds[0], *(0 for _ in draft.bounds[1:])])
    return after


def put_first(draft: Draft, job: int) -> Draft:
    """Put a job ahead of all work that is neither begun nor frozen, and keep it there."""
    first = list(dict.fromkeys([draft.problem.jobs[job].name, *draft.first]))
    return replace(draft, sequences=_ahead(draft, first), first=first, bounds=())


def _ahead(draft: Draft, names: Sequence[str]) -> Sequences:
    if not names:
        return draft.sequences
    rank = {name: place for place, name in enumerate(names)}
    ranks = [rank.get(job.name, len(rank)) for job in draft.problem.jobs]
    return [
        [*jobs[:kept], *sorted(jobs[kept:], key=ranks.__getitem__)]
        for jobs, kept in zip(draft.sequences, draft.kept, strict=True)
    ]


def _stage_of(draft: Draft, machine: int) -> range:
    return next(stage for stage in line_of(draft.problem).stages if machine in stage)


def _check_move(draft: Draft, job: int, source: int, target: int, place: int, last: int) -> None:
    problem, stage = draft.problem, _stage_of(draft, source)
    name, machine = job_name(problem, job), quote(problem.machines[target].name)
    if job not in draft.sequences[source]:
        raise InputError(f"{name} is no longer on {quote(problem.machines[source].name)}.")
    if target not in stage:
        raise InputError(
            f"{machine} does another step than {quote(stage_name(problem, stage))}. "
            "A job can only change between machines of one stage."
        )
    if target not in alternatives(draft, job, source):
        raise InputError(f"{name} cannot run on {machine}: it has no time there.")
    if not 0 <= place <= last:
        raise InputError(f"{name} is already {'first' if place < 0 else 'last'} on {machine}.")


def _check_keeps(draft: Draft, sequences: Sequences) -> None:
    problem = draft.problem
    check_keeps_past(problem, draft.summary.line, sequences)
    turns = zip(problem.machines, draft.sequences, sequences, draft.kept, strict=True)
    for machine, before, after, kept in turns:
        for place, job in enumerate(before[:kept]):
            if place >= len(after) or after[place] != job:
                raise InputError(
                    f"{job_name(problem, job)} is frozen on {quote(machine.name)}, so it keeps its "
                    "place there and no job can go ahead of it. Shorten the freeze to free it."
                )
