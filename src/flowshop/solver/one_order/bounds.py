"""Lower bounds for any line. Each looks at one machine or one job, and lets all work pause."""

from collections.abc import Iterator

import numpy as np

from flowshop.solver.one_order.tables import Array, Tables, by_ratio, furthest_time, weighted_sum
from flowshop.solver.running.run import Run


class _Clock:
    """A machine's working time, for many moments at once. Later stops are left out."""

    def __init__(self, stops: Array) -> None:
        self.starts = stops[:, 0]
        self.lost = np.concatenate(([0], (stops[:, 1] - self.starts).cumsum()))
        self.worked = self.starts - self.lost[:-1]

    def finish(self, ready: Array, length: Array) -> Array:
        if not len(self.starts):
            end: Array = ready + length
            return end
        return np.where(length > 0, self.moment(self.working(ready) + length), ready)

    def working(self, time: Array) -> Array:
        begun = np.searchsorted(self.starts, time, side="right")
        working: Array = np.maximum(time - self.lost[begun], np.append(0, self.worked)[begun])
        return working

    def moment(self, working: Array) -> Array:
        """Give the first moment by which the machine has had this much working time."""
        moment: Array = working + self.lost[np.searchsorted(self.worked, working)]
        return moment


def prove_bounds(run: Run, tables: Tables, horizon: int) -> None:
    for bound in lower_bounds(tables, horizon):
        run.prove(bound)
        if run.out_of_time:
            return


def lower_bounds(tables: Tables, horizon: int) -> Iterator[int]:
    """Yield valid bounds, a machine's worth of work apart. Stops after `horizon` are ignored."""
    line, load, tail = tables.line, tables.load, tables.tail
    until = min(horizon, furthest_time(line))
    arrival = tables.release
    # `ranked[k]` is the soonest that k + 1 jobs, whichever they are, can have left the machine.
    ranked = np.sort(arrival)
    for machine, station in enumerate(line.stations):
        clock = _Clock(tables.stops(machine, until))
        setup, processing = tables.setup[:, machine], tables.processing[:, machine]
        start = np.full(len(arrival), tables.start[machine])
        ready = start if station.anticipatory else np.maximum(start, arrival)
        end = clock.finish(np.maximum(clock.finish(ready, setup), arrival), processing)
        # The first job pays its own changeover in place of the least one.
        opening = _opening_changeover(tables, machine)
        first_end = clock.finish(
            np.maximum(clock.finish(ready, setup + opening), arrival), processing
        )
        begin = int((clock.working(first_end) - load[:, machine]).min())
        work = np.sort(load[:, machine]).cumsum()
        work[-1] += _switching(tables, machine)
        ranked = np.maximum.reduce(
            [
                clock.finish(ranked, np.full_like(ranked, processing.min())),
                clock.moment(begin + work),
                np.sort(end),
            ]
        )
        if tables.objective == "makespan":
            queue = np.argsort(arrival)[::-1]
            unavoidable = processing if station.anticipatory else processing + setup
            drained = clock.finish(arrival[queue], unavoidable[queue].cumsum())
            ranked[-1] = max(ranked[-1], drained.max())
            yield int(ranked[-1] + tail[:, machine].min())
        else:
            order = by_ratio(load[:, machine], tables.weight)
            late = begin + load[order, machine].cumsum() + (tail[:, machine] - tables.due)[order]
            yield tables.spent + max(0, weighted_sum(tables.weight[order], late))
            yield tables.spent + _by_rank(tables, ranked + tail[:, machine].min())
        arrival = end
    if tables.objective != "makespan":
        yield tables.spent + weighted_sum(tables.weight, np.maximum(0, arrival - tables.due))


def _opening_changeover(tables: Tables, machine: int) -> Array:
    if tables.changeover is None:
        return np.zeros_like(tables.family)
    opening: Array = tables.changeover[tables.family_before, tables.family, machine]
    return opening


def _switching(tables: Tables, machine: int) -> int:
    """Sum the cheapest ways into the families of several jobs, less one that may come first."""
    families, sizes = np.unique(tables.family, return_counts=True)
    if tables.changeover is None or len(families) < 2 or sizes.max() < 2:
        return 0
    table = tables.changeover[:, :, machine][np.ix_(families, families)]
    np.fill_diagonal(table, table.max())
    cheapest = table.min(axis=0)[sizes > 1]
    return int(cheapest.sum() - cheapest.max())


def _by_rank(tables: Tables, ends: Array) -> int:
    """Bound the cost when the k-th job to end does so no sooner than `ends[k]`."""
    weight = tables.weight
    if tables.objective == "flowtime":
        return max(0, weighted_sum(np.sort(weight)[::-1], ends) - weighted_sum(weight, tables.due))
    due = np.sort(tables.due[weight > 0])
    late = np.maximum(0, ends[: len(due)] - due)
    return int(weight[weight > 0].min()) * sum(late.tolist()) if len(due) else 0
