"""The one checked statement of a problem, which every reader yields."""

from dataclasses import dataclass, field

from flowshop.model.checks import checked_fields
from flowshop.model.line import Line
from flowshop.model.parts import Statement
from flowshop.model.scaling import to_line


@dataclass(frozen=True)
class Problem(Statement):
    """A line of machines and the jobs that pass through it.

    `downtime` stops every machine. With a `start`, time 0 is that moment in `timezone`, numbers
    count in `unit` (seconds, minutes or hours), and dates and shifts may be used. With
    `overtaking` each machine has its own order; it is the default where a stage has several
    machines or a job skips one. `objective` ranks the goals that `solve` takes by default.
    Raises `InputError` with every fault found.
    """

    _line: Line = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        for name, value in checked_fields(self).items():
            object.__setattr__(self, name, value)
        object.__setattr__(self, "_line", to_line(self))


def line_of(problem: Problem) -> Line:
    """Give the problem in whole ticks, as timing and the solver compute with it."""
    return problem._line
