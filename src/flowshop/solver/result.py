"""What a solve gives back."""

from dataclasses import dataclass
from typing import Literal

from flowshop.model.numbers import Number
from flowshop.model.schedule import Schedule


@dataclass(frozen=True)
class Result:
    """A plan, and how good it is known to be.

    `runtime` is what the time limit counts. `guarantee` says in words what is proved of the rule
    that made the plan, if anything is. `interrupted` tells that Ctrl-C ended the search.
    """

    schedule: Schedule
    objective: str
    value: Number
    lower_bound: Number
    runtime: float
    method: str = "auto"
    guarantee: str | None = None
    interrupted: bool = False

    @property
    def status(self) -> Literal["optimal", "feasible"]:
        """`optimal` exactly when the lower bound has met the value."""
        return "optimal" if self.lower_bound == self.value else "feasible"

    @property
    def gap(self) -> float:
        """The share of `value` that a better order might still save."""
        return (self.value - self.lower_bound) / self.value if self.value else 0.0


@dataclass(frozen=True)
class Progress:
    """The state of a running solve."""

    elapsed: float
    value: Number
    lower_bound: Number
