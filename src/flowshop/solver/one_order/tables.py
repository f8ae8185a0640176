"""What is left to plan, as NumPy tables: the line after its first jobs, and the other jobs."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from flowshop.model import goals, timing
from flowshop.model.limits import MAX_TICKS
from flowshop.model.line import Line
from flowshop.solver.compiled.arrays import Array as Array
from flowshop.solver.compiled.arrays import by_ratio as by_ratio
from flowshop.solver.compiled.arrays import furthest_time as furthest_time
from flowshop.solver.compiled.arrays import stops_of
from flowshop.solver.compiled.arrays import weighted_sum as weighted_sum


@dataclass(frozen=True)
class Tables:
    line: Line
    objective: str
    check_time: Callable[[], None]  # raises to end a preparation that has run out of time
    spent: int  # what the first jobs add to the flow time or the tardiness
    floor: int  # for the makespan, that of the first jobs: a transfer may outlast all the rest
    start: Array  # [machine] when it is first free for these jobs
    changeover: Array | None  # [from family, to family, machine]
    family_before: int

    jobs: Array  # [job] its index in the line
    setup: Array  # [job, machine]
    processing: Array  # [job, machine]
    removal: Array  # [job, machine]
    transfer: Array  # [job, machine]
    least_changeover: Array  # [job, machine] from any other of these jobs
    family: Array
    release: Array
    due: Array  # flow time is tardiness with each job due at its release
    weight: Array  # Python integers if they do not fit 32 bits; 0 without a due date

    @property
    def has_lags(self) -> bool:
        return self.line.has_removals or self.line.has_transfers

    @cached_property
    def load(self) -> Array:
        """[job, machine] the least time a job holds the machine, unless it comes first."""
        load: Array = self.setup + self.processing + self.least_changeover + self.removal
        return load

    @cached_property
    def tail(self) -> Array:
        """[job, machine] the least time from the end of processing to the job's completion."""
        way = self.processing + self.transfer
        tail: Array = way[:, ::-1].cumsum(axis=1)[:, ::-1] - self.processing
        return tail

    def stops(self, machine: int, until: int) -> Array:
        """Give [stop, (start, end, resumable)] for the machine's stops, cut off at `until`."""
        self.check_time()
        return stops_of(self.line.stations[machine].calendar, until)

    def cost(self, order: Array, ends: Array) -> int:
        """Give the sum, with the first jobs', for an order whose completions are known."""
        return self.spent + weighted_sum(self.weight[order], np.maximum(0, ends - self.due[order]))

    def numbered(self, order: Sequence[int]) -> Array:
        """Give a whole order of the line in these tables' numbering, without the first jobs."""
        number = np.empty(self.line.num_jobs, np.int64)
        number[self.jobs] = np.arange(len(self.jobs))
        return number[list(order[len(order) - len(self.jobs) :])]

    def reordered(self, order: Array) -> "Tables":
        names = (
            "jobs",
            "setup",
            "processing",
            "removal",
            "transfer",
            "least_changeover",
            "family",
            "release",
            "due",
            "weight",
        )
        return replace(self, **{name: getattr(self, name).take(order, axis=0) for name in names})


def tables_of(
    line: Line, objective: str, first: list[int], check_time: Callable[[], None] = lambda: None
) -> Tables:
    begun = timing.time_order(line, first)
    start = [timing.state_after(*pair)[1] for pair in zip(line.stations, begun.lanes, strict=True)]
    spent = floor = 0
    if objective != "makespan":
        spent = sum(goals.job_cost(line, job, begun.completions[job], objective) for job in first)
    elif first:
        floor = goals.cost_of(begun, objective)
    jobs = np.delete(np.arange(line.num_jobs), first)
    release, family = _integers(line.release)[jobs], _integers(line.family)[jobs]
    due, weights = release, line.weight
    if objective == "tardiness":
        due = _integers([moment or 0 for moment in line.due])[jobs]
        weights = [0 if at is None else w for w, at in zip(weights, line.due, strict=True)]

    def table(name: str, present: bool = True) -> Array:
        if not present:
            return np.zeros((len(jobs), line.num_machines), np.int64)
        columns = np.empty((line.num_machines, len(jobs)), np.int64)
        for machine, station in enumerate(line.stations):
            check_time()
            columns[machine] = _integers(getattr(station, name))[jobs]
        return np.ascontiguousarray(columns.T)

    changeover = _changeovers(line, check_time)
    least = np.zeros((len(jobs), line.num_machines), np.int64)
    if changeover is not None:
        least = _least_changeovers(changeover, family)[family]
    return Tables(
        line,
        objective,
        check_time,
        spent,
        floor,
        _integers(start),
        changeover,
        family_before=line.family[first[-1]] if first else -1,
        jobs=jobs,
        setup=table("setup"),
        processing=table("processing"),
        removal=table("removal", line.has_removals),
        transfer=table("transfer", line.has_transfers),
        least_changeover=least,
        family=family,
        release=release,
        due=due,
        weight=np.array(weights, np.int64 if max(weights) < 2**32 else object)[jobs],
    )


def _integers(values: Any) -> Array:
    return np.array(values, np.int64)


def _changeovers(line: Line, check_time: Callable[[], None]) -> Array | None:
    given = {
        at: station.changeover for at, station in enumerate(line.stations) if station.changeover
    }
    if not given:
        return None
    families = max(line.family) + 1
    table = np.zeros((line.num_machines, families + 1, families), np.int64)
    for machine, rows in given.items():
        check_time()
        table[machine] = rows
    return table.transpose(1, 2, 0) if table.any() else None


def _least_changeovers(changeover: Array, family: Array) -> Array:
    """Give [family, machine]: 0 if a job can follow its own family, else the cheapest way in."""
    sizes = np.bincount(family, minlength=changeover.shape[1])
    if len(family) < 2:
        return np.zeros(changeover.shape[1:], np.int64)
    possible = np.zeros(changeover.shape[:2], bool)
    possible[:-1] = (sizes[:, None] - np.eye(len(sizes), dtype=np.int64)) > 0
    least: Array = changeover.min(axis=0, where=possible[:, :, None], initial=MAX_TICKS)
    return least
