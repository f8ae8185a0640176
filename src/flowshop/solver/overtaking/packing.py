"""Lay tables out as the kernels read them."""

from collections.abc import Sequence

import numpy as np

from flowshop.solver.compiled.jit import Array
from flowshop.solver.overtaking.kernels.floor import (
    END,
    GOAL,
    GOALS,
    JOB,
    NEVER,
    NONE,
    STATION,
    TIMES,
    Floor,
)
from flowshop.solver.overtaking.tables import Tables


def pack(tables: Tables, first: Sequence[int], horizon: int) -> tuple[Floor, dict[str, int]]:
    """Give the floor, and how many low bits each goal loses on it to fit 64 bits."""
    line = tables.line
    stations, stops = np.zeros(line.num_machines, STATION), tables.stops(horizon)
    sentinel = np.array([[NEVER, NEVER, 0]])
    counts = np.array([len(own) + 1 for own in stops])
    stations["last_stop"] = counts.cumsum() - 1
    stations["first_stop"] = stations["stop"] = counts.cumsum() - counts
    stations["last"] = stations["prepared_job"] = NONE
    for packed, station in zip(stations, line.stations, strict=True):
        packed["ready"] = packed["free"] = station.ready
        packed["waits"] = not station.anticipatory
        if station.prepared:
            job, _, end, length = station.prepared
            packed["prepared_job"], packed["prepared_end"] = job, end
            packed["prepared_length"] = length
    all_stops = np.concatenate([part for own in stops for part in (own, sentinel)])

    latest = _latest_time(tables, stations, all_stops)
    weight_bits = sum(line.weight).bit_length()
    excess = max(0, weight_bits + latest.bit_length() - 61)
    from_weight = min(excess, max(0, weight_bits - 30))
    from_late_weight = max(0, weight_bits - 61)
    dropped = dict.fromkeys(GOALS, 0)
    dropped |= {"flowtime": excess, "tardiness": excess, "late-jobs": from_late_weight}

    jobs = np.zeros(line.num_jobs + 1, JOB)
    jobs["release"][:-1], jobs["due"][:-1] = tables.release, tables.due
    jobs["weight"][:-1] = tables.weight >> from_weight
    jobs["late_weight"][:-1] = tables.weight >> from_late_weight
    jobs["family"] = np.append(tables.family, -1)
    jobs["rank"][:-1] = len(first)
    jobs["rank"][list(first)] = range(len(first))

    floor = Floor(
        num_jobs=line.num_jobs,
        num_stages=len(line.stages),
        num_first=len(first),
        horizon=horizon,
        shift=excess - from_weight,
        stages=np.append(0, tables.widths.cumsum()),
        jobs=jobs,
        times=_times(tables),
        changeovers=_changeovers(tables, stations),
        stops=all_stops,
        stations=stations,
        goals=np.zeros(len(GOALS), GOAL),
    )
    return floor, dropped


def _times(tables: Tables) -> Array:
    times = np.zeros(tables.allowed.shape[::-1], TIMES)
    for name in ("setup", "removal", "transfer"):
        tables.check_time()
        times[name] = getattr(tables, name).T
    times["processing"] = np.where(tables.allowed, tables.processing, NONE).T
    for machine, station in enumerate(tables.line.stations):
        if station.followed:
            times["followed"][:, machine] = station.followed
    return times


def _changeovers(tables: Tables, stations: Array) -> Array:
    """Join the tables, each with its row for the first job on top, and point the stations there."""
    families = int(tables.family.max()) + 1
    parts = [np.zeros(families, np.int64)]  # the one row of every machine that has no table
    for machine, table in enumerate(tables.changeovers):
        if table is not None:
            stride = table.shape[1]
            stations["table"][machine] = sum(map(len, parts)) + stride
            stations["stride"][machine] = stride
            parts.append(np.roll(table, 1, axis=0).ravel())
    return np.concatenate(parts)


def _latest_time(tables: Tables, stations: Array, stops: Array) -> int:
    """Give a number that no kernel's completion or lateness exceeds."""
    moments = (tables.release, stations["ready"], stations["prepared_end"], stops[:, END] % NEVER)
    work = (tables.setup, tables.processing, tables.removal, tables.transfer)
    changeovers = sum(int(table.max()) for table in tables.changeovers if table is not None)
    return (
        max(int(some.max()) for some in moments)
        + sum(int(some.sum()) for some in work)
        + changeovers * tables.line.num_jobs
        - min(0, int(tables.due.min()))
    )
