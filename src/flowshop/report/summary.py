"""What every report says of a plan: its goals, their proofs or gaps, and its gain."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from flowshop.model import goals
from flowshop.model.errors import InputError
from flowshop.model.line import Line
from flowshop.model.numbers import Number
from flowshop.model.problem import Problem
from flowshop.model.schedule import Schedule, cost_of, replan_of, timing_of, value_of
from flowshop.model.timing import Timing, dispatch, time_plan
from flowshop.report.changes import Changes, changes_between
from flowshop.report.critical_path import critical_path
from flowshop.report.delays import Delays
from flowshop.report.phrases import OBJECTIVE_NAMES, amount, duration, percent
from flowshop.report.timetable import Timetable
from flowshop.report.use import Usage
from flowshop.solver.result import Result

if TYPE_CHECKING:
    from flowshop.solver.compare import Comparison, Entry


class Standing(NamedTuple):
    """How a plan stands on one goal. A plan that was only timed has no bound, status or proof."""

    objective: str
    name: str
    value: Number
    text: str
    lower_bound: Number | None = None
    status: str | None = None
    proof: str | None = None


@dataclass(frozen=True)
class Summary:
    """A schedule, with its `result` if it was solved for and its `rivals` if it was compared."""

    schedule: Schedule
    objectives: tuple[str, ...]
    result: Result | None = None
    rivals: tuple[Entry, ...] = ()

    @property
    def problem(self) -> Problem:
        return self.schedule.problem

    @property
    def line(self) -> Line:
        return timing_of(self.schedule).line

    @property
    def objective(self) -> str:
        return self.objectives[0]

    @cached_property
    def timetable(self) -> Timetable:
        return Timetable(self.schedule)

    @cached_property
    def usage(self) -> Usage:
        return Usage(self.timetable)

    @cached_property
    def delays(self) -> Delays:
        return Delays(self.timetable)

    @cached_property
    def critical_path(self) -> list[tuple[int, int]]:
        """Machines and places. It is empty unless the makespan is a goal."""
        return critical_path(self.timetable) if "makespan" in self.objectives else []

    @cached_property
    def changes(self) -> Changes | None:
        """What differs from the earlier plan, if this one was made from one."""
        if not (replan := replan_of(self.schedule)):
            return None
        timing = timing_of(self.schedule)
        return changes_between(replan.before, timing, self.objectives, replan.dropped)

    @cached_property
    def goals(self) -> list[Standing]:
        bounds: Sequence[Number | None] = [None] * len(self.objectives)
        if self.result:
            bounds = [goal.lower_bound for goal in self.result.goals]
        return list(map(self._standing, self.objectives, bounds))

    @property
    def baseline_name(self) -> str:
        return "the earlier plan, retimed" if replan_of(self.schedule) else "the file's order"

    @cached_property
    def baseline(self) -> Timing | None:
        """The plan that the gain is counted from, whatever was fixed to go first.

        None if it never ends.
        """
        timing, replan = timing_of(self.schedule), replan_of(self.schedule)
        try:
            sequences = (
                replan.sequences if replan else dispatch(self.line, range(self.line.num_jobs))
            )
            same = list(map(tuple, sequences)) == [tuple(lane.jobs) for lane in timing.lanes]
            return timing if same else time_plan(self.line, sequences)
        except InputError:
            return None

    @property
    def is_baseline(self) -> bool:
        return self.baseline is timing_of(self.schedule)

    def baseline_cost(self, objective: str) -> int | None:
        return goals.cost_of(self.baseline, objective) if self.baseline else None

    @property
    def saving(self) -> Number | None:
        """How much better than its baseline the plan is. Below zero if it is worse."""
        if (usual := self.baseline_cost(self.objective)) is None:
            return None
        return self.line.value(usual - cost_of(self.schedule, self.objective), self.objective)

    @property
    def gain(self) -> str:
        """Say `3 less than the file's order (36), a gain of 8.3%`, or the like."""
        name, usual = self.baseline_name, self.baseline_cost(self.objective)
        if usual is None:
            return f"{name} would run past the end of the calendar"
        if self.is_baseline:
            return f"this is {name}"
        cost = cost_of(self.schedule, self.objective)
        if cost == usual:
            return f"the same as {name}"
        if cost == 0:
            return f"down from {self._cost_text(usual)} in {name}"
        word, outcome = ("less", "gain") if cost < usual else ("more", "loss")
        change = abs(cost - usual)
        text = f"{self._cost_text(change)} {word} than {name} ({self._cost_text(usual)})"
        return f"{text}, a {outcome} of {percent(change / usual)}" if usual else text

    def excess(self, rival: Schedule) -> str:
        """Say how another plan stands on the first goal that differs, as in `+3 (9.1%)`."""
        for objective in self.objectives:
            cost = cost_of(self.schedule, objective)
            if change := cost_of(rival, objective) - cost:
                text = self.amount(objective, self.line.value(abs(change), objective))
                text = ("+" if change > 0 else "-") + text
                text += f" ({percent(abs(change) / cost)})" if cost else ""
                rank = "" if objective == self.objective else f" {self.name_of(objective).lower()}"
                return text + rank
        return "equal to the best"

    def headline(self, schedule: Schedule | None = None) -> str:
        """Say `Makespan 33` of this plan, or of another."""
        value = value_of(schedule or self.schedule, self.objective)
        return f"{self.name_of(self.objective)} {self.amount(self.objective, value)}"

    def name_of(self, objective: str) -> str:
        line = self.line
        if objective == "late-jobs" and any(weight != line.weight_scale for weight in line.weight):
            return "Weight of late jobs"
        return OBJECTIVE_NAMES[objective]

    def amount(self, objective: str, value: Number) -> str:
        return amount(self.problem, objective, value)

    def length(self, units: Number) -> str:
        return duration(self.problem, units)

    def _cost_text(self, cost: int) -> str:
        return self.amount(self.objective, self.line.value(cost, self.objective))

    def _standing(self, objective: str, bound: Number | None) -> Standing:
        value = value_of(self.schedule, objective)
        timed = Standing(objective, self.name_of(objective), value, self.amount(objective, value))
        if bound is None:
            return timed
        if bound == value:
            return timed._replace(lower_bound=bound, status="optimal", proof="proven optimal")
        gap, least = percent((value - bound) / (value or 1)), self.amount(objective, bound)
        proof = f"not proven optimal: gap {gap} to the lower bound {least}"
        return timed._replace(lower_bound=bound, status="feasible", proof=proof)


def summarise(
    plan: Result | Schedule | Comparison, objective: str | Sequence[str] | None = None
) -> Summary:
    """Sum any plan up. `objective` is for a bare schedule: a result knows its own."""
    if isinstance(plan, Schedule):
        named = () if objective is None else goals.ranking(objective)
        return Summary(plan, named or tuple(plan.problem.objective) or ("makespan",))
    result = plan if isinstance(plan, Result) else getattr(plan, "best", None)
    if not isinstance(result, Result):
        raise InputError("a plan must be what solve(), evaluate() or compare() gives.")
    objectives = tuple(goal.objective for goal in result.goals)
    return Summary(result.schedule, objectives, result, getattr(plan, "entries", ()))
