"""Bounds from one machine or one job at a time. They are quick, and need no compiled code."""

from collections.abc import Iterator

import numpy as np

from flowshop.solver.compiled.arrays import by_ratio, weighted_sum
from flowshop.solver.one_order.bounds.earliest import Earliest, earliest_times, switching
from flowshop.solver.one_order.tables import Array, Tables
from flowshop.solver.running.run import Run


def prove_bounds(run: Run, tables: Tables, horizon: int) -> None:
    for bound in lower_bounds(tables, horizon):
        run.prove(bound)
        if run.out_of_time:
            return


def lower_bounds(tables: Tables, horizon: int) -> Iterator[int]:
    """Yield valid bounds, a machine's worth of work apart. Stops after `horizon` are ignored."""
    for times in earliest_times(tables, horizon):
        if tables.objective == "makespan":
            yield max(tables.floor, _makespan(tables, times))
        else:
            least_tail = tables.tail[:, times.machine].min()
            yield tables.spent + _in_smiths_order(tables, times)
            yield tables.spent + _by_rank(tables, times.ranked + least_tail)
    completions = times.end + tables.transfer[:, -1]
    if tables.objective == "makespan":
        yield int(completions.max())
    else:
        yield tables.spent + weighted_sum(tables.weight, np.maximum(0, completions - tables.due))


def _makespan(tables: Tables, times: Earliest) -> int:
    """The machine gets through its load, and through all that arrives after any moment."""
    machine, clock = times.machine, times.clock
    unavoidable = tables.processing[:, machine]
    if not tables.line.stations[machine].anticipatory:
        unavoidable = unavoidable + tables.setup[:, machine]
    queue = np.argsort(times.arrival)[::-1]
    drained = clock.finish(times.arrival[queue], unavoidable[queue].cumsum()).max()
    worked = times.begin + int(tables.load[:, machine].sum()) + switching(tables, machine)
    as_last = clock.moment(worked - tables.removal[:, machine])
    as_last = np.maximum(as_last, max(drained, times.ranked[-1])) + tables.tail[:, machine]
    return int(max(as_last.min(), clock.moment(np.array(worked))))


def _in_smiths_order(tables: Tables, times: Earliest) -> int:
    """Bound the weighted lateness, which one machine alone keeps least in Smith's order."""
    machine, load = times.machine, tables.load[:, times.machine]
    order = by_ratio(load, tables.weight)
    beyond = tables.tail[:, machine] - tables.removal[:, machine] - tables.due
    late = times.begin + load[order].cumsum() + beyond[order]
    return max(0, weighted_sum(tables.weight[order], late))


def _by_rank(tables: Tables, ends: Array) -> int:
    """Bound the cost when the k-th job to end does so no sooner than `ends[k]`."""
    weight = tables.weight
    if tables.objective == "flowtime":
        return max(0, weighted_sum(np.sort(weight)[::-1], ends) - weighted_sum(weight, tables.due))
    due = np.sort(tables.due[weight > 0])
    late = np.maximum(0, ends[: len(due)] - due)
    return int(weight[weight > 0].min()) * sum(late.tolist()) if len(due) else 0
