"""A bound on the setups: machines that see the same jobs make one tour through their families."""

from collections import defaultdict
from collections.abc import Callable, Sequence

import numpy as np

from flowshop.model.goals import order_cost
from flowshop.model.line import NO_JOB, Line
from flowshop.solver.compiled.arrays import Array

_MAX_FAMILIES_EXACT = 12
# A change that is longer counts as no longer, so that sums fit 64 bits.
_LONGEST = 2**58


def least_setups(line: Line, first: Sequence[int], check_time: Callable[[], None]) -> int:
    rest = frozenset(range(line.num_jobs)).difference(first)
    total = order_cost(line, first, "setup")
    tables: dict[frozenset[int], Array | int] = defaultdict(int)
    for station in line.stations:
        check_time()
        last = next((job for job in reversed(first) if job not in station.barred), NO_JOB)
        made = station.prepared.job if station.prepared and last == NO_JOB else NO_JOB
        total += sum(station.setup[job] for job in rest if job != made)
        if station.changeover:
            table = np.array(station.changeover, np.int64)
            table[-1] = table[NO_JOB if last == NO_JOB else line.family[last]]
            if made != NO_JOB:
                table[-1, line.family[made]] = 0
            tables[station.barred] = np.minimum(tables[station.barred] + table, _LONGEST)
    for barred, summed in tables.items():
        check_time()
        if families := sorted({line.family[job] for job in rest - barred}):
            total += shortest_tour(np.asarray(summed)[np.ix_([*families, -1], families)])
    return total


def shortest_tour(table: Array) -> int:
    """Bound a walk from the last row through every column's family. It may come back to some."""
    count = table.shape[1]
    if count > _MAX_FAMILIES_EXACT:
        return _by_reduction(table)
    for via in range(count):
        table = np.minimum(table, table[:, via, None] + table[via])
    # Held and Karp's recursion: [set of families, the last of them].
    sets, members = np.arange(1 << count), 1 << np.arange(count)
    least = np.full((len(sets), count), 2**62)
    least[members, np.arange(count)] = table[-1]
    sizes = ((sets[:, None] & members) > 0).sum(axis=1)
    for size in range(2, count + 1):
        among = sets[sizes == size]
        rows, last = np.nonzero(among[:, None] & members)
        before = least[among[rows] ^ members[last]]
        least[among[rows], last] = (before + table[:-1, last].T).min(axis=1)
    return int(least[-1].min())


def _by_reduction(table: Array) -> int:
    """Every family is entered, and all but one are left. Each way pays for at most one of each."""
    table = table.copy()
    np.fill_diagonal(table, 2 * _LONGEST)
    # The first family is entered from the start, so that row is priced on its own.
    entering = table[:-1].min(axis=0)
    leaving = (table[:-1] - entering).min(axis=1)
    start = int((table[-1] - entering).min())
    return start + sum(entering.tolist()) + sum(leaving.tolist()) - int(leaving.max())
