"""The one checked statement of a problem, which every reader yields."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field
from datetime import date

from flowshop.model.checks import checked_fields
from flowshop.model.line import Line
from flowshop.model.parts import Downtime, Job, Machine
from flowshop.model.scaling import to_line


@dataclass(frozen=True)
class Problem:
    """A line of machines and the jobs that pass through it, all in one common order.

    `downtime` stops every machine. With a `start`, time 0 is that moment in `timezone`, numbers
    count in `unit` (seconds, minutes or hours), and dates and shifts may be used.
    Raises `InputError` with every fault found.
    """

    machines: Sequence[Machine]
    jobs: Sequence[Job]
    _: KW_ONLY
    downtime: Sequence[Downtime] = ()
    start: date | str | None = None
    timezone: str = "UTC"
    unit: str = "minutes"
    _line: Line = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        for name, value in checked_fields(self).items():
            object.__setattr__(self, name, value)
        object.__setattr__(self, "_line", to_line(self))


def line_of(problem: Problem) -> Line:
    """Give the problem in whole ticks, as timing and the solver compute with it."""
    return problem._line
