"""How machines and stages spend their time, and which stage is the bottleneck."""

from collections.abc import Iterator
from typing import NamedTuple

from flowshop.report.phrases import percent
from flowshop.report.timetable import Stage, Timetable


class Use(NamedTuple):
    """Ticks that add up to the makespan. Downtime goes before time off shift."""

    work: int
    setup: int
    removal: int
    idle: int
    down: int
    off_shift: int

    @property
    def busy_share(self) -> float:
        """The share of its working time in which a machine is not idle."""
        busy = self.work + self.setup + self.removal
        return busy / (busy + self.idle) if busy else 0.0


USE_NAMES = ("Work", "Setup", "Removal", "Idle", "Down", "Off shift")


class UseRow(NamedTuple):
    """A machine, or the sum over a stage of several."""

    name: str
    machines: range
    use: Use


class Usage:
    """The `Use` of each of a plan's `machines` and `stages`."""

    def __init__(self, timetable: Timetable) -> None:
        self._timetable = timetable
        self.machines = [_use(timetable, machine) for machine in range(len(timetable.lanes))]
        self.stages = [
            Use(*map(sum, zip(*(self.machines[at] for at in stage.machines), strict=True)))
            for stage in timetable.stages
        ]

    def rows(self) -> Iterator[UseRow]:
        """Give every machine, and ahead of those that share a stage their sum."""
        for (name, machines), use in zip(self._timetable.stages, self.stages, strict=True):
            if len(machines) > 1:
                yield UseRow(name, machines, use)
            for at in machines:
                yield UseRow(self._timetable.lanes[at].name, range(at, at + 1), self.machines[at])

    @property
    def bottleneck(self) -> Stage | None:
        """The stage that is busiest. None if there is only one, or no work."""
        shares = [use.busy_share for use in self.stages]
        if len(shares) == 1 or not any(shares):
            return None
        return self._timetable.stages[shares.index(max(shares))]

    @property
    def bottleneck_text(self) -> str | None:
        """Say `Paint, busy 93.0% of its working time`."""
        if not (stage := self.bottleneck):
            return None
        share = max(use.busy_share for use in self.stages)
        return f"{stage.name}, busy {percent(share)} of its working time"


def _use(timetable: Timetable, machine: int) -> Use:
    lane, end = timetable.lanes[machine], timetable.makespan
    kinds = lane.work, lane.setups, lane.removals
    work, setup, removal = (sum(kind.length) for kind in kinds)
    # Only what was written down as done, or set up, can lie outside the shifts.
    written = range(min(timetable.num_begun(machine) + 1, len(lane.jobs)))
    overtime = sum(
        kind.length[place] - lane.open_time(kind.start[place], kind.end[place])
        for kind in kinds
        for place in written
    )
    at_hand = lane.open_time(0, end) + overtime
    down = sum(min(stop.end, end) - min(stop.start, end) for stop in lane.calendar.windows)
    down = min(down, end - at_hand)
    return Use(work, setup, removal, at_hand - work - setup - removal, down, end - at_hand - down)
