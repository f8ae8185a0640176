"""A problem in whole ticks, with jobs, machines and families as indices."""

from collections.abc import Sequence
from dataclasses import dataclass

from flowshop.model.calendar import Calendar
from flowshop.model.dates import Origin
from flowshop.model.numbers import Number, plain


@dataclass(frozen=True)
class Station:
    """One machine. `setup` and `processing` are indexed by job.

    `changeover[a][b]` is by family. Its extra last row, -1, is for the first job.
    """

    setup: Sequence[int]
    processing: Sequence[int]
    calendar: Calendar
    anticipatory: bool = True
    changeover: Sequence[Sequence[int]] | None = None


@dataclass(frozen=True)
class Line:
    """The machines in order, and the jobs' other data indexed by job."""

    stations: Sequence[Station]
    family: Sequence[int]
    release: Sequence[int]
    due: Sequence[int | None]
    weight: Sequence[int]
    ticks_per_unit: int = 1
    weight_scale: int = 1
    origin: Origin | None = None

    @property
    def num_jobs(self) -> int:
        return len(self.release)

    @property
    def num_machines(self) -> int:
        return len(self.stations)

    def units(self, ticks: int) -> Number:
        """Give ticks in the problem's own unit."""
        return plain(ticks, self.ticks_per_unit)

    def value(self, cost: int, objective: str) -> Number:
        """Give an objective's whole-number cost in the problem's own unit and weights."""
        weight_scale = 1 if objective == "makespan" else self.weight_scale
        return plain(cost, self.ticks_per_unit * weight_scale)
