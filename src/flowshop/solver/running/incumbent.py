"""What one worker knows of the best plan and bound."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Generic, Protocol, TypeVar

# A search does one step of a few milliseconds for each item, and ends when it has no more to try.
Search = Iterator[None]

# The vector steps in one step of a search.
STEP_EFFORT = 1_000_000


class Costed(Protocol):
    """A plan in a solver's own form."""

    @property
    def cost(self) -> int: ...


P = TypeVar("P", bound=Costed)


@dataclass
class Incumbent(Generic[P]):
    best: P
    bound: int

    def offer(self, found: P) -> None:
        if found.cost < self.best.cost:
            self.best = found

    def prove(self, bound: int) -> None:
        """Record that no plan but those offered costs less than `bound`."""
        self.bound = max(self.bound, min(bound, self.best.cost))
