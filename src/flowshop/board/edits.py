"""The edits that the page can ask for. Each gives the next state, and a label for undo."""

import json
from contextlib import suppress
from dataclasses import replace
from typing import Annotated, Any, Literal

from pydantic import BaseModel, Field, NonNegativeInt

from flowshop.board.actuals import recorded, with_now
from flowshop.board.documents import problem_from
from flowshop.board.draft import Draft, carried_over, draft_of, renamed
from flowshop.board.merging import clock_of, losses, names_of, obstacle, reread, with_jobs_of
from flowshop.board.moves import moved, put_first
from flowshop.board.source import Source
from flowshop.board.state import State
from flowshop.files.json.writer import problem_json
from flowshop.files.tables.log import listing
from flowshop.model.errors import InputError
from flowshop.model.wording import quote
from flowshop.report.phrases import moment

Outcome = tuple[str, State]
Typed = int | float | str | None

_SET_ASIDE = (
    "Your plan does not fit this reading, so its order, now, stops, goals and other edits are "
    "set aside. Undo brings them back."
)


def after(state: State, draft: Draft) -> State:
    return replace(state, draft=draft, before=state.draft, replaced=None, notes=())


def as_read(state: State, source: Source) -> State:
    problem = source.inspection.problem
    added = state.added.difference(names_of(problem.jobs) if problem else ())
    draft = draft_of(problem) if problem else None
    return replace(state, source=source, draft=draft, before=None, added=added)


def as_corrected(state: State, source: Source) -> State:
    """Read the open file another way, and keep the work that was done on its plan."""
    fresh, old = as_read(state, source), state.draft
    before = _source_in(state).inspection.problem
    if not (old and before) or (old.problem == before and old.is_untouched):
        return fresh
    with suppress(InputError):
        if fresh.draft:
            draft = reread(old, before, fresh.draft.problem)
            return replace(fresh, draft=draft, before=old, notes=tuple(losses(old, draft)))
    return replace(fresh, replaced=old, notes=(_SET_ASIDE,))


def carry_over_obstacle(state: State) -> str | None:
    if not (state.draft and state.replaced):
        return None
    reason = obstacle(state.replaced.problem, state.draft.problem)
    return reason and f"The line and plan before this file cannot be kept: {reason}."


def can_carry_over(state: State) -> bool:
    return bool(state.draft and state.replaced) and not carry_over_obstacle(state)


def draft_in(state: State) -> Draft:
    if state.draft is None:
        raise InputError("there is no plan yet. Open a file first.")
    return state.draft


def _source_in(state: State) -> Source:
    if state.source is None:
        raise InputError("no file is open.")
    return state.source


def _name(parts: Any, index: int) -> str:
    if index >= len(parts):
        raise InputError("there is no such job or machine.")
    return str(parts[index].name)


class ChangeProblem(BaseModel):
    kind: Literal["problem"]
    label: str
    problem: dict[str, Any]

    def apply(self, state: State) -> Outcome:
        problem = problem_from(self.problem)
        draft = renamed(draft_in(state), problem)
        if draft.past and clock_of(problem) != clock_of(draft.problem):
            raise InputError("the start, zone and unit stay while now is set. Clear now first.")
        names = zip(names_of(draft_in(state).problem.jobs), draft.problem.jobs, strict=True)
        from_file = {job.name for name, job in names if name not in state.added}
        state = replace(state, added=frozenset(names_of(problem.jobs)) - from_file)
        return self.label, after(state, carried_over(draft, problem, draft.past))


class AddRushOrder(BaseModel):
    kind: Literal["rush"]
    job: dict[str, Any]

    def apply(self, state: State) -> Outcome:
        draft = draft_in(state)
        document = json.loads(problem_json(draft.problem))
        problem = problem_from(document | {"jobs": [*document["jobs"], self.job]})
        draft = put_first(carried_over(draft, problem, draft.past), len(problem.jobs) - 1)
        name = problem.jobs[-1].name
        return f"Add {name}", after(replace(state, added=state.added | {name}), draft)


class Move(BaseModel):
    kind: Literal["move"]
    job: NonNegativeInt
    source: NonNegativeInt
    target: NonNegativeInt
    place: int

    def apply(self, state: State) -> Outcome:
        draft = draft_in(state)
        source, target = (_name(draft.problem.machines, at) for at in (self.source, self.target))
        label = f"Move {_name(draft.problem.jobs, self.job)}"
        label += "" if source == target else f" to {target}"
        return label, after(state, moved(draft, self.job, self.source, self.target, self.place))


class KeepFirst(BaseModel):
    kind: Literal["first"]
    job: NonNegativeInt
    keep: bool = True

    def apply(self, state: State) -> Outcome:
        draft = draft_in(state)
        name = _name(draft.problem.jobs, self.job)
        if self.keep:
            return f"Put {name} first", after(state, put_first(draft, self.job))
        first = [each for each in draft.first if each != name]
        return f"Let {name} go anywhere", after(state, replace(draft, first=first, bounds=()))


class SetNow(BaseModel):
    kind: Literal["now"]
    now: Typed
    freeze: Typed = None

    def apply(self, state: State) -> Outcome:
        draft = with_now(draft_in(state), self.now, self.freeze)
        label = f"Set now to {moment(draft.problem, draft.past.now)}" if draft.past else "Clear now"
        return label, after(state, draft)


class Record(BaseModel):
    kind: Literal["mark"]
    job: NonNegativeInt
    machine: NonNegativeInt
    start: Typed
    end: Typed

    def apply(self, state: State) -> Outcome:
        draft = draft_in(state)
        step = _name(draft.problem.jobs, self.job), _name(draft.problem.machines, self.machine)
        draft = recorded(draft, step, self.start, self.end)
        return f"Record {step[0]} on {step[1]}", after(state, draft)


class UseBaseline(BaseModel):
    kind: Literal["baseline"]
    action: Literal["keep", "restore", "drop"]

    def apply(self, state: State) -> Outcome:
        if self.action == "keep":
            return "Keep as baseline", replace(state, baseline=draft_in(state), before=None)
        if self.action == "restore" and state.baseline:
            return "Go back to baseline", after(state, state.baseline)
        return "Drop baseline", replace(state, baseline=None, before=None)


class SetOption(BaseModel):
    kind: Literal["option"]
    option: str
    value: str | None

    def apply(self, state: State) -> Outcome:
        source = _source_in(state).with_option(self.option, self.value)
        return "Read the file another way", as_corrected(state, source)


class SetRole(BaseModel):
    kind: Literal["column"]
    column: NonNegativeInt
    role: str
    machine: str | None = None

    def apply(self, state: State) -> Outcome:
        source = _source_in(state).with_role(self.column, self.role, self.machine)
        return "Correct a column", as_corrected(state, source)


class CarryOver(BaseModel):
    kind: Literal["carry-over"]

    def apply(self, state: State) -> Outcome:
        if not (can_carry_over(state) and (old := state.replaced)):
            raise InputError("this file's machines are not those of the plan before it.")
        draft = with_jobs_of(draft_in(state).problem, old, state.added)
        kept = [name for name in names_of(draft.problem.jobs) if name in state.added]
        notes = [f"Kept what was added on the board: {listing(map(quote, kept))}."] if kept else []
        state = after(replace(state, draft=old), draft)
        return "Take only the jobs from the file", replace(
            state, notes=(*notes, *losses(old, draft))
        )


OfThePlan = ChangeProblem | AddRushOrder | Move | KeepFirst | SetNow | Record | UseBaseline
Edit = Annotated[OfThePlan | SetOption | SetRole | CarryOver, Field(discriminator="kind")]
