"""The soonest that each job, and each position of any order, can be through each machine."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from flowshop.solver.compiled.arrays import Clock, furthest_time, stops_of
from flowshop.solver.one_order.tables import Array, Tables


@dataclass(frozen=True)
class Earliest:
    """One machine's. Times are ends of processing, and all work may pause over stops."""

    machine: int
    clock: Clock
    arrival: Array  # [job]
    end: Array  # [job] in any position
    first_end: Array  # [job] if it goes first
    begin: int  # the working time from which the jobs' loads follow each other
    ranked: Array  # [position] whichever job is there


def earliest_times(tables: Tables, horizon: int) -> Iterator[Earliest]:
    """Go down the line. Stops after `horizon` are ignored."""
    line = tables.line
    until = min(horizon, furthest_time(line))
    arrival = first_arrival = tables.release
    ranked = np.sort(arrival)
    for machine, station in enumerate(line.stations):
        tables.check_time()
        clock = Clock(stops_of(station.calendar, until))
        setup, load = tables.setup[:, machine], tables.load[:, machine]
        removal, transfer = tables.removal[:, machine], tables.transfer[:, machine]
        start = np.full(len(arrival), tables.start[machine])
        end = first_end = pass_machine(tables, machine, clock, start, arrival, setup)
        if tables.changeover is not None:
            # The first job pays its own changeover in place of the least one.
            setup = setup + tables.changeover[tables.family_before, tables.family, machine]
            first_end = pass_machine(tables, machine, clock, start, first_arrival, setup)
        begin = int((clock.working(first_end) - load + removal).min())
        work = np.sort(load).cumsum()
        work[-1] += switching(tables, machine)
        if removal.any():
            # A position's own removal comes after its end.
            removed = np.append(0, np.sort(removal)[:-1]).cumsum()
            work = np.maximum(work - removal.max(), np.sort(load - removal).cumsum() + removed)
        shortest = np.full_like(ranked, tables.processing[:, machine].min())
        ranked = np.maximum.reduce(
            [clock.finish(ranked, shortest), clock.moment(begin + work), np.sort(end)]
        )
        yield Earliest(machine, clock, arrival, end, first_end, begin, ranked)
        arrival, first_arrival = end + transfer, first_end + transfer
        ranked = ranked + transfer.min()


def pass_machine(
    tables: Tables, machine: int, clock: Clock, free: Array, arrival: Array, setup: Array
) -> Array:
    """Give each job's end of processing on a machine that is `free` by then."""
    ready = free if tables.line.stations[machine].anticipatory else np.maximum(free, arrival)
    start = np.maximum(clock.finish(ready, setup), arrival)
    return clock.finish(start, tables.processing[:, machine])


def switching(tables: Tables, machine: int) -> int:
    """Sum the cheapest ways into the families of several jobs, less one that may come first."""
    if tables.changeover is None:
        return 0
    families, sizes = np.unique(tables.family, return_counts=True)
    if len(families) < 2 or sizes.max() < 2:
        return 0
    table = tables.changeover[:, :, machine][np.ix_(families, families)]
    staying = table.diagonal().copy()
    np.fill_diagonal(table, table.max())
    cheapest = np.maximum(0, table.min(axis=0) - staying)[sizes > 1]
    return int(cheapest.sum() - cheapest.max())
