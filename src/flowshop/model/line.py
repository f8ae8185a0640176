"""A problem in whole ticks, with jobs, machines and families as indices."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

from flowshop.model.calendar import Calendar
from flowshop.model.dates import Origin
from flowshop.model.lane import Lane
from flowshop.model.numbers import Number, plain

# The jobs of each machine, in turn.
Sequences = Sequence[Sequence[int]]

NO_JOB = -1


class Prepared(NamedTuple):
    """A setup that is made or under way. It counts only if its job goes first."""

    job: int
    start: int
    end: int
    length: int


@dataclass(frozen=True)
class Station:
    """One machine in ticks. Its times are indexed by job, and are 0 for a `barred` one.

    `changeover[a][b]` is by family. Its extra last row, -1, is for the machine's first job.
    In a replan, that first job comes after those that have `begun`, and not before `ready`.
    """

    setup: Sequence[int]
    processing: Sequence[int]
    calendar: Calendar
    anticipatory: bool = True
    changeover: Sequence[Sequence[int]] | None = None
    removal: Sequence[int] = ()
    transfer: Sequence[int] = ()
    barred: frozenset[int] = frozenset()
    ready: int = 0
    prepared: Prepared | None = None
    begun: Lane | None = None
    # For the goal "moves": the job that each followed here, NO_JOB, or -2 if it was elsewhere.
    followed: Sequence[int] = ()

    def __post_init__(self) -> None:
        for name in ("removal", "transfer"):
            if not getattr(self, name):
                object.__setattr__(self, name, _zeros(len(self.processing)))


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
    stages: Sequence[range] = ()  # of machines; by default each is a stage of its own
    overtaking: bool = False
    now: int | None = None
    finished: frozenset[int] = frozenset()  # jobs whose last processing ended by `now`

    def __post_init__(self) -> None:
        if not self.stages:
            singles = [range(machine, machine + 1) for machine in range(self.num_machines)]
            object.__setattr__(self, "stages", singles)

    @property
    def num_jobs(self) -> int:
        return len(self.release)

    @property
    def num_machines(self) -> int:
        return len(self.stations)

    @cached_property
    def has_removals(self) -> bool:
        return any(any(station.removal) for station in self.stations)

    @cached_property
    def has_transfers(self) -> bool:
        return any(any(station.transfer) for station in self.stations)

    @property
    def visits_all(self) -> bool:
        """Whether every job visits every machine."""
        in_series = len(self.stages) == self.num_machines
        return in_series and not any(station.barred for station in self.stations)

    def skipping(self, stage: range) -> frozenset[int]:
        """Give the jobs that none of a stage's machines can run."""
        return frozenset.intersection(*(self.stations[machine].barred for machine in stage))

    def units(self, ticks: int) -> Number:
        """Give ticks in the problem's own unit."""
        return plain(ticks, self.ticks_per_unit)

    def cost_per_unit(self, objective: str) -> int:
        """Give the whole-number cost that stands for a value of 1."""
        weighted = objective in ("flowtime", "tardiness", "late-jobs")
        timed = objective not in ("late-jobs", "moves")
        return (self.weight_scale if weighted else 1) * (self.ticks_per_unit if timed else 1)

    def value(self, cost: int, objective: str) -> Number:
        """Give an objective's whole-number cost in the problem's own unit and weights."""
        return plain(cost, self.cost_per_unit(objective))


@lru_cache(maxsize=4)  # one copy serves every machine of a large line
def _zeros(count: int) -> tuple[int, ...]:
    return (0,) * count
