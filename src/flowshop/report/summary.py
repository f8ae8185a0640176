"""What every report says of a plan: its value, its proof or gap, and its gain."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from flowshop.model import timing
from flowshop.model.errors import InputError
from flowshop.model.line import Line
from flowshop.model.numbers import Number
from flowshop.model.problem import Problem, line_of
from flowshop.model.schedule import Schedule, cost_of, indices_of, value_of
from flowshop.report.phrases import OBJECTIVE_NAMES, duration, percent
from flowshop.solver.result import Result

if TYPE_CHECKING:
    from flowshop.solver.compare import Comparison, Entry


@dataclass(frozen=True)
class Summary:
    """A schedule, with its `result` if it was solved for and its `rivals` if it was compared."""

    schedule: Schedule
    objective: str
    result: Result | None = None
    rivals: tuple[Entry, ...] = ()

    @property
    def problem(self) -> Problem:
        return self.schedule.problem

    @property
    def line(self) -> Line:
        return line_of(self.problem)

    @property
    def objective_name(self) -> str:
        return OBJECTIVE_NAMES[self.objective]

    @cached_property
    def cost(self) -> int:
        return cost_of(self.schedule, self.objective)

    @property
    def value(self) -> Number:
        return self.line.value(self.cost, self.objective)

    @cached_property
    def keeps_own_order(self) -> bool:
        return indices_of(self.schedule) == list(range(self.line.num_jobs))

    @cached_property
    def own_cost(self) -> int | None:
        """The cost of the file's order, whatever was fixed to go first; None if it never ends."""
        if self.keeps_own_order:
            return self.cost
        try:
            return timing.cost(self.line, range(self.line.num_jobs), self.objective)
        except InputError:
            return None

    @property
    def own_value(self) -> Number | None:
        return None if self.own_cost is None else self.line.value(self.own_cost, self.objective)

    @property
    def saving(self) -> Number | None:
        """How much better than the file's order the plan is. Below zero if it is worse."""
        if self.own_cost is None:
            return None
        return self.line.value(self.own_cost - self.cost, self.objective)

    @property
    def proof(self) -> str | None:
        """Say `proven optimal`, or how far the plan may be from it. None if it was only timed."""
        if self.result is None:
            return None
        if self.result.status == "optimal":
            return "proven optimal"
        bound = self.length(self.result.lower_bound)
        return f"not proven optimal: gap {percent(self.result.gap)} to the lower bound {bound}"

    @property
    def gain(self) -> str:
        """Say `3 less than the file's order (36), a gain of 8.3%`, or the like."""
        if self.own_cost is None:
            return "the file's order would run past the end of the calendar"
        if self.keeps_own_order:
            return "this is the file's order"
        change = self.cost - self.own_cost
        if change == 0:
            return "the same as the file's order"
        own, amount = (self.line.value(c, self.objective) for c in (self.own_cost, abs(change)))
        if self.cost == 0:
            return f"down from {self.length(own)} in the file's order"
        word, outcome = ("less", "gain") if change < 0 else ("more", "loss")
        text = f"{self.length(amount)} {word} than the file's order ({self.length(own)})"
        if self.own_cost == 0:
            return text
        return f"{text}, a {outcome} of {percent(abs(change) / self.own_cost)}"

    def excess(self, rival: Schedule) -> str:
        """Say how another order's value stands to this plan's, as in `+3 (9.1%)`."""
        change = cost_of(rival, self.objective) - self.cost
        if change == 0:
            return "equal to the best"
        amount = self.length(self.line.value(abs(change), self.objective))
        text = ("+" if change > 0 else "-") + amount
        return f"{text} ({percent(abs(change) / self.cost)})" if self.cost else text

    def headline(self, schedule: Schedule | None = None) -> str:
        """Say `Makespan 33` of this plan, or of another order."""
        value = value_of(schedule or self.schedule, self.objective)
        return f"{self.objective_name} {self.length(value)}"

    def length(self, units: Number) -> str:
        return duration(self.problem, units)


def summarise(plan: Result | Schedule | Comparison, objective: str = "makespan") -> Summary:
    """Sum any plan up. `objective` is for a bare schedule: a result knows its own."""
    if isinstance(plan, Schedule):
        timing.check_objective(objective)
        return Summary(plan, objective)
    if isinstance(plan, Result):
        return Summary(plan.schedule, plan.objective, plan)
    if not isinstance(getattr(plan, "best", None), Result):
        raise InputError("a plan must be what solve(), evaluate() or compare() gives.")
    return Summary(plan.best.schedule, plan.best.objective, plan.best, plan.entries)
