"""The one thing that the searches are asked: can every term stay within a target?"""

from collections.abc import Generator
from typing import NamedTuple, Protocol

from flowshop.solver.two_machine.curve import Ints


class Split(NamedTuple):
    """Blocks of jobs in time order. If none were found, `exhaustive` tells that none exist."""

    blocks: list[Ints]
    exhaustive: bool = False


class DecisionProblem(Protocol):
    def solve(self, width: int, *, may_drop: bool = True) -> Generator[None, None, Split]:
        """Search with an effort that grows with `width`, yielding between steps.

        Without `may_drop`, give up as soon as the search cannot be exhaustive.
        """
