"""An earlier plan, laid on the problem as it is now."""

from collections.abc import Sequence
from dataclasses import dataclass

from flowshop.model.line import Line, Sequences
from flowshop.model.timing import Timing


@dataclass(frozen=True)
class Replan:
    line: Line  # with its past, if a `now` was given
    # The plan's own times, for the jobs that it had. On its line the new jobs cost nothing.
    before: Timing
    # The plan's sequences with the new jobs last, and without overtaking their common order.
    sequences: Sequences
    order: Sequence[int]
    # How many of each machine's jobs keep their place, and how many of the common order's.
    kept: Sequence[int]
    kept_in_order: int
    new_jobs: frozenset[int]
    dropped: Sequence[str]  # the names of the plan's jobs that are gone
    # For each machine, its family at `now` where that is not the family of its last begun job.
    left_in: Sequence[str | None]
    notes: Sequence[str]
