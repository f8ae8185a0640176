"""What a solve gives back."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal

from flowshop.model.errors import FlowshopError
from flowshop.model.numbers import Number
from flowshop.model.schedule import Schedule
from flowshop.model.shown import Shown

Status = Literal["optimal", "feasible"]


@dataclass(frozen=True)
class Goal:
    """One ranked objective. Its bound is over the plans at least as good on the goals before."""

    objective: str
    value: Number
    lower_bound: Number

    @property
    def status(self) -> Status:
        """`optimal` exactly when the lower bound has met the value."""
        return "optimal" if self.lower_bound == self.value else "feasible"

    @property
    def gap(self) -> float:
        """The share of `value` that a better plan might still save."""
        return (self.value - self.lower_bound) / abs(self.value) if self.value else 0.0


@dataclass(frozen=True)
class Result(Shown):
    """A plan, and how good it is known to be.

    `objective`, `value` and `lower_bound` are those of the first of its `goals`. `runtime` is what
    the time limit counts. `guarantee` says in words what is proved of the rule that made the
    plan, if anything is. `interrupted` tells that Ctrl-C ended the search.
    """

    schedule: Schedule
    objective: str
    value: Number
    lower_bound: Number
    runtime: float
    method: str = "auto"
    guarantee: str | None = None
    interrupted: bool = False
    goals: tuple[Goal, ...] = ()

    def __post_init__(self) -> None:
        leading = Goal(self.objective, self.value, self.lower_bound)
        object.__setattr__(self, "goals", (leading, *self.goals[1:]))

    @property
    def status(self) -> Status:
        """`optimal` exactly when every goal's lower bound has met its value."""
        return "optimal" if all(goal.status == "optimal" for goal in self.goals) else "feasible"

    @property
    def gap(self) -> float:
        """The share of `value` that a better plan might still save."""
        return self.goals[0].gap


@dataclass(frozen=True)
class Progress:
    """The state of a running solve, on the goal that it is working on."""

    elapsed: float
    value: Number
    lower_bound: Number
    objective: str = "makespan"
    _plan: Callable[[], Schedule] | None = field(default=None, repr=False, compare=False)

    @property
    def schedule(self) -> Schedule:
        """The best plan so far. It is timed only when asked for."""
        if self._plan is None:
            raise FlowshopError("this progress is not that of a solve, so it has no plan.")
        return self._plan()

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        """Leave the plan behind when sent to another process."""
        return Progress, (self.elapsed, self.value, self.lower_bound, self.objective)
