"""The grid of positions and machines, through which any path bounds an order's completions.

A node is the end of processing of one position on one machine. Arrays over the edges into the
nodes are [machine, edge, position], and the lengths that jobs give them are [job, machine, edge].
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from flowshop.solver.compiled.arrays import Array, Clock, furthest_time
from flowshop.solver.one_order.bounds.earliest import earliest_times
from flowshop.solver.one_order.tables import Tables

# The edges into a node: from time 0, from the same position on the machine before, and from the
# position before. Those start on the same machine at STEP, and then further up the line.
SOURCE, ALONG, STEP = range(3)
LENGTH_BITS = 20
_SPANS = (0, 1, 2, 4, 8)
# A weight or a changeover that is more than this many times the usual counts as no more.
_MAX_RATIO = 100


@dataclass(frozen=True)
class Grid:
    """Times are the line's working time since `origin`, rounded down to units of 2**shift."""

    objective: str
    clock: Clock
    origin: int
    shift: int
    spans: tuple[int, ...]  # how many machines each kind of step goes down the line
    longest: int  # no path is longer

    own: Array  # [job, machine, edge] by the job at the edge's end
    if_first: Array  # [job, machine] what position 0 adds to that, from the source
    previous: Array  # [job, machine, edge] by the job one position before
    joint: Array | None  # [previous job and job, machine and step] by the two together

    due: Array  # [job] for its end on the last machine
    overdue: int  # in ticks: by how much dates before `origin` have been put off, in all
    least_late: Array  # [position, job]
    weight: Array  # [job] in whole multiples of `least_weight`
    least_weight: int

    @cached_property
    def tails(self) -> Array:
        """[machine, edge, position] the node at which an edge starts.

        Nodes are numbered by machine and position. After them come time 0, and then nowhere.
        """
        jobs, machines, _ = self.own.shape
        machine = np.arange(machines)[:, None, None] - np.array([0, 1, *self.spans])[:, None]
        position = np.arange(jobs) - (np.arange(machine.shape[1]) >= STEP)[:, None]
        inside = (machine >= 0) & (position >= 0)
        tails: Array = np.where(inside, machine * jobs + position, machines * jobs + 1)
        tails[:, SOURCE] = machines * jobs
        return tails

    @cached_property
    def unit(self) -> float:
        """The usual length of a step on one machine."""
        return max(1.0, float((self.own + self.previous)[:, :, STEP].mean()))

    def cost(self, length: int) -> int:
        """Turn a bound on the grid into one on the line."""
        if self.objective == "makespan":
            worked = self.origin + (max(0, length) << self.shift) + self.overdue
            return int(self.clock.moment(np.array(worked)))
        return self.least_weight * ((length << self.shift) + self.overdue)


def grid_of(tables: Tables, horizon: int, *, pairs: bool) -> Grid:
    """Lay out jobs that all have weight. Without `pairs`, no length depends on two jobs."""
    jobs, machines = tables.processing.shape
    clock = _common_clock(tables, horizon)
    times = list(earliest_times(tables, horizon))
    end = clock.working(np.stack([at.end for at in times], axis=1))
    first_end = clock.working(np.stack([at.first_end for at in times], axis=1))
    # A transfer runs through stops, so it may take no working time at all.
    transfer = tables.transfer * (not len(clock.starts))
    waits = np.array([not station.anticipatory for station in tables.line.stations])
    along = tables.processing + tables.setup * waits
    along[:, 1:] += transfer[:, :-1]
    spans = tuple(d for d in _SPANS if d < machines and d <= 2 + 12 * machines / jobs)
    spans = spans if pairs else (0,)
    changeover = tables.least_changeover[None]
    if pairs and tables.changeover is not None:
        most = _MAX_RATIO * (1 + int(tables.load.mean()))
        changeover = np.minimum(tables.changeover[np.ix_(tables.family, tables.family)], most)
    entry = tables.setup + tables.processing + changeover

    origin = int(end.min())
    longest = int(first_end.max()) - origin + sum(along.max(axis=0).tolist())
    longest += jobs * int(entry.max() + tables.removal.max())
    shift = max(0, longest.bit_length() - LENGTH_BITS)
    own, previous = np.zeros((2, jobs, machines, STEP + len(spans)), np.int64)
    own[:, :, SOURCE], own[:, :, ALONG] = (end - origin) >> shift, along >> shift
    joint = None
    if pairs:
        steps = _steps(along >> shift, (tables.removal[:, None] + entry) >> shift, spans)
        # The split is free. With means taken out, what is left for the pair is small.
        own[:, :, STEP:] = steps.sum(axis=0) // jobs
        steps -= own[:, :, STEP:]
        previous[:, :, STEP:] = steps.sum(axis=1) // jobs
        steps -= previous[:, None, :, STEP:]
        joint = steps.reshape(jobs * jobs, -1).astype(np.float32)
    else:
        own[:, :, STEP], previous[:, :, STEP] = entry[0] >> shift, tables.removal >> shift

    longest >>= shift
    due, overdue, least_weight = np.zeros(jobs, np.int64), int(transfer[:, -1].min()), 1
    late, weight = np.zeros((jobs, jobs), np.int64), np.ones(jobs, np.int64)
    if tables.objective != "makespan":
        due = clock.working(np.maximum(0, tables.due)) + np.minimum(0, tables.due)
        due = due - transfer[:, -1] - origin
        overdue = sum(np.maximum(0, -due).tolist())
        for at in times:
            free = np.append(0, at.ranked[:-1])[:, None]
            finish = at.clock.finish(np.maximum(late, free), tables.processing[:, at.machine])
            late = np.maximum(finish, at.end) + tables.transfer[:, at.machine]
        late = np.clip((late - tables.due - np.maximum(0, -due)) >> shift, 0, 2 << LENGTH_BITS)
        due = np.clip(-(-due >> shift), 0, longest)
        least_weight = int(tables.weight.min())
        weight = np.minimum(tables.weight // least_weight, _MAX_RATIO).astype(np.int64)
    return Grid(
        tables.objective,
        clock,
        origin,
        shift,
        spans,
        longest,
        own=own,
        if_first=((first_end - origin) >> shift) - own[:, :, SOURCE],
        previous=previous,
        joint=joint,
        due=due,
        overdue=overdue,
        least_late=late,
        weight=weight,
        least_weight=least_weight,
    )


def _steps(along: Array, across: Array, spans: tuple[int, ...]) -> Array:
    """Give [previous job, job, machine, step]: the longest way to that end, through both jobs.

    It follows the previous job down the line, crosses over on some machine, and follows the job.
    """
    jobs, machines = along.shape
    steps = np.zeros((len(spans), machines, jobs, jobs), np.int32)
    steps[0] = across.transpose(2, 0, 1)
    along = along.T.astype(np.int32)
    way, longest = along.cumsum(axis=0, dtype=np.int32), steps[0]
    for span in range(1, spans[-1] + 1):
        crossing_last = (way[span:] - way[:-span])[:, :, None] + steps[0, span:]
        longest = np.maximum(longest[:-1] + along[span:, None], crossing_last)
        if span in spans:
            steps[spans.index(span), span:] = longest
    return np.ascontiguousarray(steps.transpose(2, 3, 1, 0))


def _common_clock(tables: Tables, horizon: int) -> Clock:
    """Give the clock that stands still while every machine does."""
    until, machines = min(horizon, furthest_time(tables.line)), tables.line.num_machines
    stops = np.concatenate([tables.stops(machine, until) for machine in range(machines)])
    starts, ends = np.sort(stops[:, 0]), np.sort(stops[:, 1])
    # The k-th stop to end is the first that can end a time in which all machines stand.
    common = np.stack([starts[machines - 1 :], ends[: max(0, len(ends) - machines + 1)]], axis=1)
    return Clock(common[common[:, 0] < common[:, 1]])
