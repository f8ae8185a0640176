"""Joining what a file says with the work that was done on the board."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import fields, replace
from datetime import date
from typing import Any

from flowshop.board.draft import Draft, carried_over, draft_of
from flowshop.files.tables.log import listing
from flowshop.model.errors import InputError
from flowshop.model.parts import Job, Machine
from flowshop.model.problem import Problem
from flowshop.model.wording import quote

_TIMES = ("processing", "setup", "removal", "transfer")


def names_of(parts: Sequence[Job] | Sequence[Machine]) -> list[str]:
    return [part.name for part in parts]


def clock_of(problem: Problem) -> tuple[object, ...]:
    return problem.start, problem.timezone, problem.unit


def obstacle(old: Problem, new: Problem) -> str | None:
    """Say why the jobs of `new` would not mean the same on the line of `old`."""
    columns = zip(old.machines, _columns(new, old.machines), strict=True)
    known = names_of(old.machines)
    moments = (time for job in new.jobs for time in (job.release, job.due) if time)
    if strange := [name for name in names_of(new.machines) if name not in known]:
        return f"your line has no {listing(map(quote, strange))}"
    if missing := [machine.name for machine, column in columns if column is None]:
        return f"this file has no times for {listing(map(quote, missing))}"
    if new.unit != old.unit:
        return f"this file counts in {new.unit}, and your plan in {old.unit}"
    if new.start not in (None, old.start) and not all(isinstance(at, date) for at in moments):
        return "this file's release and due times count from another start"
    return None


def with_jobs_of(new: Problem, draft: Draft, added: Collection[str]) -> Draft:
    """Put a file's jobs in the plan, beside those that were `added` on the board."""
    old, listed = draft.problem, _fitted(new, draft.problem.machines)
    mine = {job.name: job for job in old.jobs}
    columns = _columns(new, old.machines)
    in_file = names_of(new.machines)
    models = [names_of(old.machines).index(in_file[column or 0]) for column in columns]

    def with_own_times(job: Job) -> Job:
        """A machine that the file lacks keeps a time while that of its model stays the same."""
        was, times = mine.get(job.name, job), {}
        for kind in _TIMES:
            before, now = _times(was, kind), _times(job, kind)
            pairs = enumerate(models)
            times[kind] = [(before if before[of] == now[of] else now)[at] for at, of in pairs]
        return replace(job, **times)  # type: ignore[arg-type]

    jobs = [*map(with_own_times, listed.values())]
    jobs += [job for job in old.jobs if job.name in added and job.name not in listed]
    return carried_over(draft, replace(old, jobs=jobs), draft.past)


def reread(draft: Draft, before: Problem, after: Problem) -> Draft:
    """Change in the plan only what differs between two readings of its file."""
    mine = draft.problem
    if before.unit != after.unit:
        raise InputError("the unit has changed.")
    same_line = names_of(before.machines) == names_of(after.machines)
    machines = [{each.name: each for each in one.machines} for one in (before, mine, after)]
    line = [_merged(machines, name) for name in machines[1 if same_line else 2]]
    jobs = was, own, now = [_fitted(problem, line) for problem in (before, mine, after)]
    names = [name for name in now if name in own or name not in was]
    names += [name for name in own if name not in was and name not in now]
    parts: dict[str, Any] = {"machines": line, "jobs": [_merged(jobs, name) for name in names]}
    problem = replace(mine, **_changes(before, after) | parts)
    past = draft.past if clock_of(problem) == clock_of(mine) else None
    if draft.is_untouched:
        return draft_of(problem)
    return carried_over(draft, problem, past)


def losses(old: Draft, new: Draft) -> Iterator[str]:
    for kind in ("jobs", "machines"):
        kept = set(names_of(getattr(new.problem, kind)))
        if gone := [name for name in names_of(getattr(old.problem, kind)) if name not in kept]:
            yield f"Dropped these {kind}: {listing(map(quote, gone))}."
    if old.past and not new.past:
        yield "Cleared now, and the times that were recorded."


def _merged(versions: Sequence[dict[str, Any]], name: str) -> Any:
    before, mine, after = (version.get(name) for version in versions)
    if not (before and mine and after):
        return mine or after
    changes = _changes(before, after)
    for kind in changes.keys() & _TIMES:
        cells = zip(*(_times(job, kind) for job in (before, mine, after)), strict=True)
        changes[kind] = [own if was == now else now for was, own, now in cells]
    return replace(mine, **changes)


def _changes(before: Any, after: Any) -> dict[str, Any]:
    values = {field.name: getattr(after, field.name) for field in fields(after) if field.init}
    return {name: value for name, value in values.items() if value != getattr(before, name)}


def _times(job: Job, kind: str) -> Sequence[Any]:
    return getattr(job, kind) or [0] * len(job.processing)


def _fitted(problem: Problem, line: Sequence[Machine]) -> dict[str, Job]:
    """Give a problem's jobs by name, with their times for another line. Unknown times are 0."""
    columns = _columns(problem, line)

    def fitted(job: Job) -> Job:
        lists = {kind: own for kind in _TIMES if (own := getattr(job, kind))}
        times: dict[str, Any] = {
            kind: [0 if at is None else own[at] for at in columns] for kind, own in lists.items()
        }
        return replace(job, **times)

    return {job.name: fitted(job) for job in problem.jobs}


def _columns(problem: Problem, line: Sequence[Machine]) -> list[int | None]:
    """Find each machine in a problem, or else one of its stage. A copy follows its model."""
    places = {name: at for at, name in enumerate(names_of(problem.machines))}

    def column(at: int) -> int | None:
        stage, others = line[at].stage, (*reversed(line[:at]), *line[at:])
        alike = [line[at], *(other for other in others if stage and other.stage == stage)]
        return next((places[each.name] for each in alike if each.name in places), None)

    return [column(at) for at in range(len(line))]
