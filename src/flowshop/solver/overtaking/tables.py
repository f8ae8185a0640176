"""A line with overtaking as NumPy tables, for the bounds, the first orders and the kernels."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from flowshop.model.line import Line
from flowshop.solver.compiled.arrays import furthest_time, stops_of
from flowshop.solver.compiled.jit import Array
from flowshop.solver.overtaking.kernels.floor import NEVER


class Tables:
    """`check_time` raises to end a preparation that has run out of time."""

    def __init__(self, line: Line, check_time: Callable[[], None] = lambda: None) -> None:
        self.line = line
        self.check_time = check_time
        shape = (line.num_machines, line.num_jobs)
        times = np.empty((4, *shape), np.int64)
        self.allowed = np.ones(shape, bool)
        self.changeovers: list[Array | None] = []  # [machine][from family, to family]
        for machine, one in enumerate(line.stations):
            check_time()
            times[:, machine] = one.setup, one.processing, one.removal, one.transfer
            self.allowed[machine, list(one.barred)] = False
            table = np.array(one.changeover or 0, np.int64)
            self.changeovers.append(table if table.any() else None)
        self.setup, self.processing, self.removal, self.transfer = times  # [machine, job]
        self.family = np.array(line.family, np.int64)
        self.release = np.array(line.release, np.int64)
        self.due = np.array([NEVER if due is None else due for due in line.due], np.int64)
        self.weight = np.array(line.weight, np.int64 if max(line.weight) < 2**32 else object)

    def least(self, times: Array) -> Array:
        """Turn [machine, job] into [stage, job]: on its best machine, and 0 if it skips."""
        starts = [stage.start for stage in self.line.stages]
        least = np.minimum.reduceat(np.where(self.allowed, times, NEVER), starts)
        return np.where(least < NEVER, least, 0)

    @cached_property
    def visits(self) -> Array:
        """[stage, job] whether the job does not skip the stage."""
        return self.least(self.allowed) > 0

    @cached_property
    def sure_setup(self) -> Array:
        """[machine, job] the setup that is still to make, wherever the job stands."""
        setup: Array = self.setup.copy()
        for machine, station in enumerate(self.line.stations):
            if station.prepared:
                setup[machine, station.prepared.job] = 0
        return setup

    @cached_property
    def load(self) -> Array:
        """[stage, job] the least time for which the job holds a machine."""
        return self.least(self.sure_setup + self.processing + self.removal)

    @cached_property
    def tail(self) -> Array:
        """[stage, job] the least time from the end of its processing to its completion."""
        passage = self.least(self.processing + self.transfer)
        tail: Array = passage[::-1].cumsum(axis=0)[::-1] - passage + self.least(self.transfer)
        return tail

    @cached_property
    def widths(self) -> Array:
        return np.array([len(stage) for stage in self.line.stages])

    @cached_property
    def has_changeovers(self) -> bool:
        return any(table is not None for table in self.changeovers)

    @cached_property
    def typical_time(self) -> float:
        """The mean length of an operation, which scales every temperature."""
        return max(float(self.load.sum(dtype=float) / max(1, self.visits.sum())), 1.0)

    @cached_property
    def rough_makespan(self) -> int:
        """About the makespan of a good plan, if no machine stopped."""
        busy = (self.load.sum(axis=1) // self.widths).max() + self.load.sum(axis=0).max()
        ready = max(station.ready for station in self.line.stations)
        return int(max(ready, self.release.max()) + busy + self.tail.max())

    def stops(self, horizon: int) -> list[Array]:
        """Give each machine's [stop, (start, end, resumable)] up to the horizon."""
        until, stops = min(horizon, furthest_time(self.line)), []
        for station in self.line.stations:
            self.check_time()
            stops.append(stops_of(station.calendar, until))
        return stops
