"""Lay a line out as the kernels for any goal read it."""

from collections.abc import Callable, Collection
from itertools import chain

import numpy as np

from flowshop.model import goals
from flowshop.model.line import NO_JOB, Line, Prepared
from flowshop.solver.compiled.jit import Array
from flowshop.solver.one_order.goals.kernels import walk
from flowshop.solver.one_order.goals.kernels.walk import Rules, Timed

NEVER = 2**62
_NOT_PREPARED = Prepared(NO_JOB, 0, 0, 0)


def pack(line: Line, wanted: Collection[str], check_time: Callable[[], None]) -> Rules:
    """Build the rules for some goals, as yet without stops."""
    jobs, machines = line.num_jobs, line.num_machines
    planes = np.zeros((machines, walk.OPERATION_SIZE, jobs), np.int64)
    for plane, station in zip(planes, line.stations, strict=True):
        check_time()
        for field, times in enumerate(
            (station.setup, station.processing, station.removal, station.transfer)
        ):
            if any(times):
                plane[field] = times
        barred = list(station.barred)
        plane[walk.PROCESSING, barred] = -1
        if goals.MOVES in wanted:
            plane[walk.FOLLOWED] = station.followed
            plane[walk.FOLLOWED, np.isin(plane[walk.FOLLOWED], barred)] = -2
    changeover = _changeovers(line, check_time)
    table = np.zeros((jobs + 1, 5), np.int64)
    table[:-1, walk.RELEASE] = line.release
    table[:-1, walk.DUE] = [NEVER if due is None else due for due in line.due]
    if changeover.shape[1] > 1:
        table[:-1, walk.FAMILY] = line.family
    table[:, walk.KIND] = np.arange(jobs + 1) if goals.MOVES in wanted else table[:, walk.FAMILY]
    table[-1, walk.FAMILY], table[-1, walk.KIND] = len(changeover) - 1, NO_JOB
    table[:, walk.HASTE_UNTIL] = NEVER
    prepared = [station.prepared or _NOT_PREPARED for station in line.stations]
    return Rules(
        operations=np.ascontiguousarray(planes.transpose(2, 0, 1)),
        jobs=table,
        weight=np.array(line.weight, float),
        machines=np.array(
            [
                (not station.anticipatory, setup.job, setup.end, setup.length)
                for station, setup in zip(line.stations, prepared, strict=True)
            ],
            np.int64,
        ),
        changeover=changeover,
        stops=np.full((machines, 3), NEVER),
    )


def with_stops(rules: Rules, line: Line, horizon: int, check_time: Callable[[], None]) -> Rules:
    listed: list[Array] = []
    for station in line.stations:
        check_time()
        stops = np.fromiter(chain.from_iterable(station.calendar.stops_before(horizon)), np.int64)
        listed += [np.minimum(stops.reshape(-1, 3), max(1, horizon)), np.full((1, 3), NEVER)]
    return rules._replace(stops=np.concatenate(listed))


def new_timed(rules: Rules, line: Line) -> Timed:
    jobs, machines = line.num_jobs, line.num_machines
    states = np.zeros((jobs + 2, machines, walk.STATE_SIZE), np.int64)
    states[0, :, walk.FREE] = [station.ready for station in line.stations]
    states[0, :, walk.LAST_JOB] = NO_JOB
    states[0, 1:, walk.NEXT_STOP] = np.flatnonzero(rules.stops[:-1, walk.START] == NEVER) + 1
    own, before, after = np.zeros((3, jobs + 1, walk.COLUMNS))
    return Timed(np.arange(jobs), states, own, before, after, np.zeros(jobs, np.int64))


def _changeovers(line: Line, check_time: Callable[[], None]) -> Array:
    given = [station.changeover for station in line.stations]
    families = max((len(rows[0]) for rows in given if rows), default=1)
    table = np.zeros((line.num_machines, families + 1, families), np.int64)
    for machine, rows in enumerate(given):
        check_time()
        if rows:
            table[machine] = rows
    return np.ascontiguousarray(table.transpose(1, 2, 0))
