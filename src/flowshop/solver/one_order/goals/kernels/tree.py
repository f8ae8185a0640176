"""Branch and bound over the first jobs of an order, with a bound on every goal at each node."""

from typing import Any, NamedTuple

import numpy as np

from flowshop.solver.compiled.jit import Array, lean_kernel, subroutine
from flowshop.solver.one_order.goals.kernels.walk import (
    COLUMNS,
    DUE,
    FAMILY,
    FOLLOWED,
    FREE,
    KIND,
    LAST_JOB,
    LATE_JOBS,
    MAKESPAN,
    MAX_TARDINESS,
    MOVES,
    NEXT_STOP,
    OWN_SETUP,
    PREPARED_JOB,
    PROCESSING,
    RELEASE,
    SETUP,
    TARDINESS,
    TRANSFER,
    WAITS,
    Rules,
    Timed,
    advance,
    charge,
    combined,
    finish,
)

PAUSED, AT_LEAF, EXHAUSTED = range(3)
# The fields of a machine's queue: its end and next stop, and the least time from there to the end.
BUSY, BUSY_STOP, LEAST_TAIL, QUEUE_SIZE = range(4)
BUCKET = 8

STATE = np.dtype(
    [
        ("fixed", "i8"),
        ("depth", "i8"),
        ("placed", "i8"),  # a bit for each of `by_due`
        ("nodes", "i8"),
        ("exact_until", "f8"),  # the makespan up to which two nodes may be compared
    ]
)


class Tree(NamedTuple):
    by_due: Array  # the jobs that are not fixed, by due date
    placed: Array  # [job], and True for job -1
    turn: Array  # [depth] how many of `by_due` have been tried there
    limits: Array  # [column] the most that a plan of interest costs
    least: Array  # [column] the last bound
    way_in: Array  # [family, machine] the cheapest changeover from another family
    entered: Array  # [family, machine] the last node whose bound paid for that
    tail: Array  # [job, machine] the least time from its end there to its completion
    queues: Array  # [machine, field]
    seen_sets: Array  # [slot] nodes that have been searched: their `placed`,
    seen_states: Array  # [slot, machine, (free, kind of the last job)]
    seen_costs: Array  # [slot, column]


@subroutine
def _bound(rules: Rules, timed: Timed, tree: Tree, row: int, node: int) -> bool:
    """Bound every goal below a node. Gives False, perhaps early, if one passes its limit.

    No job ends sooner than if it went next, with no changeover. And on each machine, the last of
    the jobs that are due by some date waits for all their work, and a changeover into each family.
    """
    operations, states, queues, least = rules.operations, timed.states, tree.queues, tree.least
    own, spare = timed.own, len(timed.own) - 1
    for column in range(COLUMNS):
        least[column] = timed.before[row, column]
    for machine in range(len(queues)):
        queues[machine, BUSY] = states[row, machine, FREE]
        queues[machine, BUSY_STOP] = states[row, machine, NEXT_STOP]
        queues[machine, LEAST_TAIL] = 1 << 62
    lightest = np.inf
    for job in tree.by_due:
        if tree.placed[job]:
            continue
        arrival, family = rules.jobs[job, RELEASE], rules.jobs[job, FAMILY]
        queued = setups = moves = 0
        for machine in range(len(queues)):
            processing, last = operations[job, machine, PROCESSING], states[row, machine, LAST_JOB]
            if processing < 0:
                continue
            setup = operations[job, machine, OWN_SETUP]
            if last < 0 and job == rules.machines[machine, PREPARED_JOB]:
                setup = 0
            free = max(states[row, machine, FREE], arrival * rules.machines[machine, WAITS])
            free, stop = finish(rules.stops, states[row, machine, NEXT_STOP], free, setup, False)
            end, _ = finish(rules.stops, stop, max(free, arrival), processing, False)
            arrival = end + operations[job, machine, TRANSFER]
            if last >= 0 and rules.jobs[last, FAMILY] != family:
                setup += tree.way_in[family, machine] * (tree.entered[family, machine] != node)
                tree.entered[family, machine] = node
            busy, stop = queues[machine, BUSY], queues[machine, BUSY_STOP]
            busy, stop = finish(rules.stops, stop, busy, setup + processing, True)
            tail = min(queues[machine, LEAST_TAIL], tree.tail[job, machine])
            queues[machine, BUSY], queues[machine, BUSY_STOP] = busy, stop
            queues[machine, LEAST_TAIL] = tail
            queued, setups = max(queued, busy + tail), setups + setup
            followed = operations[job, machine, FOLLOWED]
            moves += followed != last and (followed < -1 or tree.placed[followed])
        charge(rules, job, arrival, own, spare)
        late, lightest = max(0, queued - rules.jobs[job, DUE]), min(lightest, rules.weight[job])
        own[spare, MAKESPAN] = max(arrival, queued)
        own[spare, MAX_TARDINESS] = max(own[spare, MAX_TARDINESS], late)
        own[spare, SETUP], own[spare, MOVES] = setups, moves
        for column in range(COLUMNS):
            least[column] = combined(column, least[column], own[spare, column])
        least[TARDINESS] = max(least[TARDINESS], timed.before[row, TARDINESS] + lightest * late)
        some_late = timed.before[row, LATE_JOBS] + lightest * (late > 0)
        least[LATE_JOBS] = max(least[LATE_JOBS], some_late)
        if not _within(least, tree.limits):
            return False
    return _within(least, tree.limits)


@subroutine
def _within(costs: Array, limits: Array) -> bool:
    within = True
    for column in range(COLUMNS):
        within &= costs[column] <= limits[column]
    return within


@subroutine
def _is_outdone(rules: Rules, timed: Timed, tree: Tree, state: Any, row: int) -> bool:
    """Look for a searched node of the same jobs that is nowhere worse. If none is, note this."""
    states, seen = timed.states, tree.seen_states
    key = np.uint64(state.placed * 67 + rules.jobs[timed.order[row - 1], KIND])
    first = np.int64((key * np.uint64(0x9E3779B97F4A7C15)) >> np.uint64(40))
    first %= len(seen) - BUCKET
    vacant = first + state.nodes % BUCKET
    for slot in range(first, first + BUCKET):
        if tree.seen_sets[slot] == 0:
            vacant = slot
        elif tree.seen_sets[slot] == state.placed:
            better = worse = False
            for machine in range(states.shape[1]):
                free = states[row, machine, FREE]
                other = rules.jobs[states[row, machine, LAST_JOB], KIND] != seen[slot, machine, 1]
                better |= other or free < seen[slot, machine, 0]
                worse |= other or free > seen[slot, machine, 0]
            for column in range(COLUMNS):
                if tree.limits[column] < np.inf:
                    better |= timed.before[row, column] < tree.seen_costs[slot, column]
                    worse |= timed.before[row, column] > tree.seen_costs[slot, column]
            if not better:
                return True
            if not worse:
                vacant = slot
    tree.seen_sets[vacant] = state.placed
    for machine in range(states.shape[1]):
        seen[vacant, machine, 0] = states[row, machine, FREE]
        seen[vacant, machine, 1] = rules.jobs[states[row, machine, LAST_JOB], KIND]
    for column in range(COLUMNS):
        tree.seen_costs[vacant, column] = timed.before[row, column]
    return False


@lean_kernel
def explore(rules: Rules, timed: Timed, tree: Tree, state: Any, work: int) -> int:
    """Search `work` more nodes, or up to a whole order. With no work, bound the node at hand."""
    order, size = timed.order, len(timed.order)
    if work == 0:
        state.nodes += 1
        _bound(rules, timed, tree, state.depth, state.nodes)
    while work > 0:
        depth = state.depth
        turn = tree.turn[depth]
        if depth == size or turn == len(tree.by_due):
            if depth == state.fixed:
                return EXHAUSTED
            tree.placed[order[depth - 1]] = False
            state.placed -= 1 << (tree.turn[depth - 1] - 1)
            state.depth -= 1
            continue
        job, row = tree.by_due[turn], depth + 1
        tree.turn[depth] += 1
        if tree.placed[job]:
            continue
        order[depth], tree.placed[job], tree.turn[row] = job, True, 0
        state.placed, state.depth, state.nodes = state.placed + (1 << turn), row, state.nodes + 1
        work -= 1
        advance(rules, timed.states, depth, row, job, timed.own, depth)
        for column in range(COLUMNS):
            cost = combined(column, timed.before[depth, column], timed.own[depth, column])
            timed.before[row, column] = cost
        comparable = row < size and timed.before[row, MAKESPAN] <= state.exact_until
        outdone = comparable and _is_outdone(rules, timed, tree, state, row)
        if outdone or not _bound(rules, timed, tree, row, state.nodes):
            tree.turn[row] = len(tree.by_due)
        elif row == size:
            return AT_LEAF
    return PAUSED
