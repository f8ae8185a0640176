"""One stage on its own: when its jobs can come and go, and how fast it can get through work."""

from functools import cached_property

import numpy as np

from flowshop.solver.compiled.arrays import Clock
from flowshop.solver.compiled.jit import Array
from flowshop.solver.overtaking.kernels.floor import NEVER
from flowshop.solver.overtaking.tables import Tables

_BALANCING_ROUNDS = 40
_BALANCING_SAMPLE = 2000


class LoneStage:
    """A stage that some job visits. Arrays are over its `jobs`, or are [machine, job]."""

    def __init__(self, tables: Tables, index: int, stops: list[Array], arrivals: Array) -> None:
        self.tables = tables
        self.machines = machines = [m for m in tables.line.stages[index] if tables.allowed[m].any()]
        self.jobs = jobs = np.flatnonzero(tables.visits[index])
        self.tail = tables.tail[index, jobs]
        self._stops = [stops[machine] for machine in machines]
        self._clocks = [Clock(own) for own in self._stops]
        cells = np.ix_(np.array(machines), jobs)
        self._allowed = tables.allowed[cells]
        setups, processing = tables.sure_setup[cells], tables.processing[cells]
        # From when a machine works for a job, if it does so as late as it may to end it soonest.
        self.heads = np.empty_like(setups)
        ends = np.empty_like(setups)
        for at, (machine, clock) in enumerate(zip(machines, self._clocks, strict=True)):
            station, arrival = tables.line.stations[machine], arrivals[jobs]
            ready = np.maximum(station.ready, 0 if station.anticipatory else arrival)
            start = np.maximum(clock.finish(ready, setups[at]), arrival)
            ends[at] = clock.finish(start, processing[at])
            self.heads[at] = np.maximum(ready, clock.moment(clock.working(start) - setups[at]))
        self._work = setups + processing
        self._removal = tables.removal[cells]
        self.departure = self.least(ends + tables.transfer[cells])
        self.emptied = self.least(ends + self._removal)
        self.head = self.least(self.heads)
        self.work = self.least(self._work)

    def least(self, times: Array) -> Array:
        least: Array = times.min(axis=0, where=self._allowed, initial=NEVER)
        return least

    @cached_property
    def entries(self) -> Array:
        """For each family, the least changeover into it from another one, shortest first."""
        family = self.tables.family[self.jobs]
        families = np.unique(family)
        least = np.full(len(families), NEVER)
        for machine in self.machines:
            table = self.tables.changeovers[machine]
            if table is None or len(families) < 2:
                return np.zeros(0, np.int64)
            among = table[np.ix_(families, families)]
            np.fill_diagonal(among, NEVER)
            least = np.minimum(least, among.min(axis=0))
        return np.sort(least)

    @property
    def changeovers(self) -> int:
        """The least time that changeovers take: only a machine's first family may need none."""
        return int(self.entries[: -len(self.machines)].sum())

    @cached_property
    def speeds(self) -> Array:
        """Weights for the machines' time. Any are valid, and those that balance it bound best."""
        every = 1 + len(self.jobs) // _BALANCING_SAMPLE
        work = np.where(self._allowed, self._work, np.inf)[:, ::every]
        best = speeds = np.ones(len(work))
        if (work == work[0]).all():
            return best
        until = np.array([self.head.min() + self.work.sum() // len(work) + 1])
        room = np.array([max(1, clock.working(until)[0]) for clock in self._clocks], float)
        most = 0.0
        for step in range(_BALANCING_ROUNDS):
            weighted = work * speeds[:, None]
            if (level := weighted.min(axis=0).sum() / (speeds @ room)) > most:
                best, most = speeds, level
            takers = weighted.argmin(axis=0)
            taken = np.bincount(takers, work[takers, np.arange(len(takers))], len(work)) / room
            excess = np.clip(taken / max(taken.mean(), 1e-30) - 1, -1, 1)
            speeds = speeds * np.exp(0.3 * 0.92**step * excess)
        return best

    def effort(self, *, removals: bool = False) -> Array:
        """Give each job's least work, weighted by `speeds`."""
        weighted = (self._work + removals * self._removal) * self.speeds[:, None]
        effort: Array = weighted.min(axis=0, where=self._allowed, initial=np.inf)
        return effort

    @cached_property
    def _curve(self) -> tuple[Array, Array, Array]:
        """The moments at which the stage's speed changes, its output by then, and its new speed."""
        ready = self.heads.min(axis=1, where=self._allowed, initial=NEVER)
        moments = np.unique(np.concatenate([[0], ready, *(s[:, :2].ravel() for s in self._stops)]))
        return moments, self.output(moments), self._output(moments, 1)

    def output(self, moments: Array) -> Array:
        """Give the most effort that the stage can have made by each moment."""
        return self._output(moments, 0)

    def _output(self, moments: Array, ticks: int) -> Array:
        """Give the effort up to each moment, or with `ticks` in so many ticks after it."""
        ready = self.heads.min(axis=1, where=self._allowed, initial=NEVER)
        total = np.zeros(len(moments))
        for speed, clock, since in zip(self.speeds, self._clocks, ready, strict=True):
            start = np.maximum(moments, since) if ticks else since
            total += speed * (
                clock.working(np.maximum(moments + ticks, since)) - clock.working(start)
            )
        return total

    @property
    def slack(self) -> float:
        """A factor that takes off more than rounding can have added to a sum of efforts."""
        return 1 - 4e-16 * (len(self.jobs) + len(self.machines) + 10)

    def done(self, since: Array | int, effort: Array) -> Array:
        """Give the soonest that the stage can have made each effort, starting at `since`."""
        moments, output, speed = self._curve
        target = (self.output(np.atleast_1d(since)) + effort) * self.slack
        piece = np.maximum(0, np.searchsorted(output, target) - 1)
        more = (target - output[piece]) / np.where(speed[piece] > 0, speed[piece], np.inf)
        done: Array = np.maximum(since, moments[piece] + np.ceil(more).astype(np.int64))
        return done
