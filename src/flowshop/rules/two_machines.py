"""The paper's line: two machines, anticipatory setups, and one resumable window."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from flowshop.model.line import Line


class TwoMachineJob:
    """The paper's (s1, a, s2, b), with the sums that the rules sort by."""

    __slots__ = ("index", "lead", "processing1", "setup1", "setup2", "tail", "work1", "work2")

    def __init__(self, index: int, setup1: int, processing1: int, setup2: int, tail: int) -> None:
        self.index = index
        self.setup1 = setup1
        self.processing1 = processing1
        self.setup2 = setup2
        self.tail = tail  # the processing on M2
        self.work1 = setup1 + processing1
        self.work2 = setup2 + tail
        self.lead = self.work1 - setup2

    @property
    def times(self) -> tuple[int, int, int, int]:
        return self.setup1, self.processing1, self.setup2, self.tail

    def __repr__(self) -> str:
        return f"TwoMachineJob{(self.index, *self.times)}"


class Window(NamedTuple):
    """Machine 1 or 2 is down in [start, end)."""

    machine: int
    start: int
    end: int


Order = list[TwoMachineJob]

NO_WINDOW = Window(1, 0, 0)


def numbered(times: Iterable[Sequence[int]]) -> list[TwoMachineJob]:
    """Make jobs of rows (s1, a, s2, b)."""
    return [TwoMachineJob(index, *row) for index, row in enumerate(times)]


def jobs_of(line: Line) -> list[TwoMachineJob]:
    """Give the jobs of a line of two machines."""
    one, two = line.stations
    return numbered(zip(one.setup, one.processing, two.setup, two.processing, strict=True))


def makespan(order: Iterable[TwoMachineJob], window: Window) -> int:
    """Time an order as model/timing.py does, many times faster."""
    machine, start, end = window
    lost = end - start
    worked = free = 0  # M1's work so far, and when M2 is free
    if machine == 1:
        for job in order:
            worked += job.work1
            arrival = worked + lost if worked > start else worked
            free += job.setup2
            free = (arrival if arrival > free else free) + job.tail
        return free
    for job in order:
        worked += job.work1
        if free < end and job.setup2 and free + job.setup2 > start:
            free = min(free, start) + lost
        free += job.setup2
        if worked > free:
            free = worked
        if free < end and job.tail and free + job.tail > start:
            free = min(free, start) + lost
        free += job.tail
    return free


def critical_job(order: Iterable[TwoMachineJob], window: Window) -> TwoMachineJob | None:
    """Find the last job that starts on M2 as it ends on M1 (Definition 2). M1 has the window."""
    critical = None
    worked = free = 0
    for job in order:
        worked += job.work1
        arrival = worked + window.end - window.start if worked > window.start else worked
        free += job.setup2
        if arrival >= free:
            critical, free = job, arrival
        free += job.tail
    return critical
