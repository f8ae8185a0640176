"""The edits that the page can ask for. Each gives the next state, and a label for undo."""

import json
from dataclasses import replace
from datetime import date
from typing import Annotated, Any, Literal

from pydantic import BaseModel, Field, NonNegativeInt

from flowshop.board.actuals import recorded, with_now
from flowshop.board.documents import problem_from
from flowshop.board.draft import Draft, carried_over, draft_of, renamed
from flowshop.board.moves import moved, put_first
from flowshop.board.source import Source
from flowshop.board.state import State
from flowshop.files.json.writer import problem_json
from flowshop.model.errors import InputError
from flowshop.report.phrases import moment

Outcome = tuple[str, State]
Typed = int | float | str | None


def after(state: State, draft: Draft) -> State:
    return replace(state, draft=draft, before=state.draft, replaced=None)


def as_read(state: State, source: Source) -> State:
    problem = source.inspection.problem
    return replace(state, source=source, draft=draft_of(problem) if problem else None, before=None)


def can_carry_over(state: State) -> bool:
    """Whether the opened file's jobs mean the same on the line that was there before."""
    if not (state.draft and state.replaced):
        return False
    new, old = state.draft.problem, state.replaced.problem
    names = [[machine.name for machine in problem.machines] for problem in (new, old)]
    moments = (time for job in new.jobs for time in (job.release, job.due) if time)
    same_zero = new.start in (None, old.start) or all(isinstance(time, date) for time in moments)
    return names[0] == names[1] and new.unit == old.unit and same_zero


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
        if draft.past and (problem.start, problem.timezone, problem.unit) != (
            draft.problem.start,
            draft.problem.timezone,
            draft.problem.unit,
        ):
            raise InputError("the start, zone and unit stay while now is set. Clear now first.")
        return self.label, after(state, carried_over(draft, problem, draft.past))


class AddRushOrder(BaseModel):
    kind: Literal["rush"]
    job: dict[str, Any]

    def apply(self, state: State) -> Outcome:
        draft = draft_in(state)
        document = json.loads(problem_json(draft.problem))
        problem = problem_from(document | {"jobs": [*document["jobs"], self.job]})
        draft = put_first(carried_over(draft, problem, draft.past), len(problem.jobs) - 1)
        return f"Add {problem.jobs[-1].name}", after(state, draft)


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
        return "Read the file another way", as_read(state, source)


class SetRole(BaseModel):
    kind: Literal["column"]
    column: NonNegativeInt
    role: str
    machine: str | None = None

    def apply(self, state: State) -> Outcome:
        source = _source_in(state).with_role(self.column, self.role, self.machine)
        return "Correct a column", as_read(state, source)


class CarryOver(BaseModel):
    kind: Literal["carry-over"]

    def apply(self, state: State) -> Outcome:
        if not (can_carry_over(state) and (old := state.replaced)):
            raise InputError("this file's machines are not those of the plan before it.")
        problem = replace(old.problem, jobs=draft_in(state).problem.jobs)
        draft = carried_over(old, problem, old.past)
        return "Take only the jobs from the file", after(replace(state, draft=old), draft)


OfThePlan = ChangeProblem | AddRushOrder | Move | KeepFirst | SetNow | Record | UseBaseline
Edit = Annotated[OfThePlan | SetOption | SetRole | CarryOver, Field(discriminator="kind")]
