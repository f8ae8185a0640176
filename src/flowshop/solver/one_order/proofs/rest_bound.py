"""A table of what each set of jobs must still cost, for trees that branch at the front alone.

Any path through the grid of jobs and machines bounds the time at which it ends, and so does any
weighted mean of paths. A *blend* weighs the machines, and each lane has its own. With W the weight
of a set S (1 for the makespan), the table holds an H such that, whenever the machines are free,

    the cost of S  >=  W(S) * blend(free) + H[S, blend].

Past a job, the paths may move on to any blend that lies further down the line, so

    H[S, a] = min over j in S of  W(S) * entering[j, a]
                                  + max over b after a of  H[S - j, b] - W(S - j) * leaving[j, b].

With changeovers, H also depends on the job before. Stops and releases only delay, so are left out.
All numbers are whole and rounded down.
"""

from typing import NamedTuple

from flowshop.solver.compiled.flags import Flag, on
from flowshop.solver.compiled.jit import Array, inline, lean_kernel
from flowshop.solver.compiled.lanes import (
    Lanes,
    bits,
    lane,
    load,
    load_like,
    lowest_bit,
    prefetch,
    recast,
    spread,
    store,
)

BLENDS = 16
# What the machines' weights in a blend add up to.
BLEND_SUM = 32
_LARGEST_ENTRY = 2**16 - 1


class Rest(NamedTuple):
    table: Array  # [set, blend] in 16 bits, having lost `entry_shift`
    blends: Array  # [machine, blend]
    weight: Array  # [job], having lost `weight_shift`
    entry_shift: int
    time_shift: int
    weight_shift: int


class Recursion(NamedTuple):
    """What filling the table takes, by blend."""

    by_makespan: bool
    has_changeovers: Flag
    entering: Array  # [job, blend]
    credit: Array  # [job, blend] `most_leaving` less leaving, as lanes cannot be negative
    most_leaving: int
    changeover: Array  # [job before, job, blend]
    follows: Array  # [b, a] all bits set if b may come after a
    scratch: Array  # [job, blend]


@inline
def _slot(rest: Rest, has_changeovers: Flag, subset: int, before: int) -> int:
    """Number a set and a job outside it, by closing the gap that the job leaves in the set."""
    if not has_changeovers:
        return subset
    below = subset & ((1 << before) - 1)
    return (before << (len(rest.weight) - 1)) + below + ((subset - below) >> 1)


@inline
def _wide(rest: Rest, number: int) -> Lanes:
    return spread(recast(spread(rest.table, 0), rest.blends), number)


@inline
def _entry(rest: Rest, has_changeovers: Flag, subset: int, before: int) -> Lanes:
    slot = _slot(rest, has_changeovers, subset, before)
    return recast(load(rest.table, slot, 0), rest.blends) * _wide(rest, 1 << rest.entry_shift)


@inline
def _enter(rest: Rest, slot: int, value: Lanes) -> None:
    entry = min(value >> spread(value, rest.entry_shift), spread(value, _LARGEST_ENTRY))
    store(recast(entry, rest.table), rest.table, slot, 0)


@inline
def _lead_with(rest: Rest, parts: Recursion, subset: int, job: int, weight: int) -> Lanes:
    """Give H for the orders of a set that begin with the job, before its changeover."""
    zero = _wide(rest, 0)
    others = 1 if parts.by_makespan else weight - rest.weight[job]
    onward = _entry(rest, on(parts.has_changeovers), subset - (1 << job), job)
    onward = onward + spread(zero, others) * load_like(zero, parts.credit, job, 0)
    store(onward, parts.scratch, job, 0)
    debt = spread(zero, others * parts.most_leaving)
    longest = debt if parts.by_makespan else zero  # a makespan covers the job's own completion
    for blend in range(BLENDS):
        reachable = load_like(zero, parts.follows, blend, 0)
        longest = max(longest, spread(zero, parts.scratch[job, blend]) & reachable)
    return spread(zero, weight) * load_like(zero, parts.entering, job, 0) + longest - debt


@lean_kernel
def fill(rest: Rest, parts: Recursion, start: int, stop: int) -> None:
    """Fill in the sets of these numbers. All those before them must be there."""
    jobs, never = len(rest.weight), _wide(rest, 2**31 - 1)
    for subset in range(start, stop):
        weight, least, members = 0, never, subset
        for job in range(jobs):
            weight += rest.weight[job] * ((subset >> job) & 1)
        weight = 1 if parts.by_makespan else weight
        while members:
            job = lowest_bit(members)
            members &= members - 1
            value = _lead_with(rest, parts, subset, job, weight)
            store(value, parts.scratch, job, 0)
            least = min(least, value)
        if not on(parts.has_changeovers):
            _enter(rest, subset, least)
            continue
        outsiders = (1 << jobs) - 1 - subset
        while outsiders:
            before, least, members = lowest_bit(outsiders), never, subset
            outsiders &= outsiders - 1
            while members:
                job = lowest_bit(members)
                members &= members - 1
                change = spread(never, weight) * load_like(never, parts.changeover, before, job, 0)
                least = min(least, load_like(never, parts.scratch, job, 0) + change)
            _enter(rest, _slot(rest, True, subset, before), least)


@inline
def call_for_entries(rest: Rest, has_changeovers: Flag, jobs: Array, count: int) -> None:
    """Fetch what a node's children will need all at once, as the table outgrows the caches."""
    subset = 0
    for index in range(count):
        subset += 1 << jobs[index]
    for index in range(count):
        job = jobs[index]
        prefetch(rest.table, _slot(rest, has_changeovers, subset - (1 << job), job), 0)


@inline
def room_left(
    rest: Rest, has_changeovers: Flag, free: Array, job: int, subset: int, weight: int, room: int
) -> int:
    """Bound a set that follows the job. Gives how much of `room` it leaves, or -1 if it overruns.

    `free[machine, job]` is within the horizon. What is left is in the table's units, to rank by.
    """
    mean = _wide(rest, 0)
    for machine in range(len(rest.blends)):
        time = spread(mean, free[machine, job] >> rest.time_shift)
        mean = mean + time * load_like(mean, rest.blends, machine, 0)
    bound = spread(mean, weight) * mean + _entry(rest, has_changeovers, subset, job)
    limit = BLEND_SUM * max(-1, min(room >> (rest.time_shift + rest.weight_shift), 2**25))
    if bits(bound > spread(bound, limit)):
        return -1
    most = 0
    for blend in range(BLENDS):
        most = max(most, lane(bound, blend))
    return limit - most
