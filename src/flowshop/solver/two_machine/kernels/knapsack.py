"""Dynamic programming for `two_machine.knapsack.Knapsack`, over the states that can still win.

After each item, the states stand in order of weight. One is dropped if another is no worse in
every way, or if the fractional knapsack of the items to come cannot bring it to the goal.
"""

import numpy as np

from flowshop.solver.compiled.jit import Array, inline, kernel, subroutine

# An item. The last three describe the items after it: the most weight that a pivot can save,
# the most value that it can shed, and the most value that all of them can add.
WEIGHT, VALUE, PIVOT_WEIGHT, LIMIT, NEAR_LIMIT, FAR_WEIGHT, PEAK = range(7)
RELIEF, PIVOT_GAIN, MOST_LOSS, ITEM_FIELDS = range(7, 11)
# A state has WEIGHT and VALUE too. Its link is 8 * parent + 2 * choice + (1 if no pivot is left).
SUM, LINK = 2, 3
LEAVE, TAKE, PIVOT, LEAVE_FAR = range(4)
NEXT, PREVIOUS, RANK = range(3)
# The search's status. CURSOR is the first item of the ring that the fractional knapsack does not
# hold whole, and HELD_WEIGHT and HELD_GAIN are the sums of those before it.
STAGE, COUNT, DROPPED, CURSOR, HELD_WEIGHT, HELD_GAIN = range(6)
BINS = 256
_NO_SUM = -(2**61)
_MOST_RIVALS = 32


def begin(states: Array, firsts: Array, ring: Array, *, has_pivot: bool) -> Array:
    """Set up the empty knapsack, and give the status."""
    states[0, 0] = 0, 0, _NO_SUM, not has_pivot
    firsts[1] = 1
    return np.array([0, 1, 0, ring[-1, NEXT], 0, 0], np.int64)


@inline
def _copy(source: Array, row: int, target: Array, to: int) -> None:
    for field in range(4):
        target[to, field] = source[row, field]


@subroutine
def _branch(old: Array, count: int, item: Array, choice: int, capacity: int, new: Array) -> int:
    """Make one choice in every state that allows it. The weights stay in order."""
    made = 0
    for row in range(count):
        weight, value, total = old[row, WEIGHT], old[row, VALUE], old[row, SUM]
        spent = old[row, LINK] & 1
        if choice == TAKE:
            weight += item[WEIGHT]
            total = max(total, item[PEAK]) + item[VALUE]
            value += item[VALUE]
        elif choice == PIVOT:
            if spent:
                continue
            weight += item[PIVOT_WEIGHT]
            total = max(total, item[PIVOT_WEIGHT] + value)
            value += item[VALUE]
            spent = 1
        elif value > item[LIMIT] or (value > item[NEAR_LIMIT]) != (choice == LEAVE_FAR):
            continue
        elif choice == LEAVE_FAR:
            weight = max(weight, item[FAR_WEIGHT])
        if weight > capacity:
            break
        new[made, WEIGHT], new[made, VALUE], new[made, SUM] = weight, value, total
        new[made, LINK] = 8 * row + 2 * choice + spent
        made += 1
    return made


@subroutine
def _merge(states: Array, count: int, extra: Array, extra_count: int) -> None:
    """Merge `extra` into `states`, in place from the back."""
    while extra_count:
        mine, other = count - 1, extra_count - 1
        if count and (states[mine, WEIGHT], states[mine, VALUE]) > (
            extra[other, WEIGHT],
            extra[other, VALUE],
        ):
            _copy(states, mine, states, mine + extra_count)
            count -= 1
        else:
            _copy(extra, other, states, count + other)
            extra_count -= 1


@inline
def _retire(items: Array, ring: Array, status: Array, stage: int) -> None:
    """Take an item out of the fractional knapsack."""
    following, previous = ring[stage, NEXT], ring[stage, PREVIOUS]
    if following < 0:
        return
    if stage == status[CURSOR]:
        status[CURSOR] = following
    elif ring[stage, RANK] < ring[status[CURSOR], RANK]:
        status[HELD_WEIGHT] -= items[stage, WEIGHT]
        status[HELD_GAIN] += items[stage, VALUE]
    ring[previous, NEXT], ring[following, PREVIOUS] = following, previous


@inline
def _most_gain(items: Array, ring: Array, status: Array, room: int, margin: float) -> int:
    """Bound the value that the items to come can shed in `room`. Near rooms cost O(1)."""
    cursor, weight, gain = status[CURSOR], status[HELD_WEIGHT], status[HELD_GAIN]
    while weight > room:
        cursor = ring[cursor, PREVIOUS]
        weight -= items[cursor, WEIGHT]
        gain += items[cursor, VALUE]
    while cursor < len(items) and weight + items[cursor, WEIGHT] <= room:
        weight += items[cursor, WEIGHT]
        gain -= items[cursor, VALUE]
        cursor = ring[cursor, NEXT]
    status[CURSOR], status[HELD_WEIGHT], status[HELD_GAIN] = cursor, weight, gain
    if cursor < len(items):
        gain += int(margin - (room - weight) / items[cursor, WEIGHT] * items[cursor, VALUE])
    return int(gain)


@inline
def _admit(rivals: Array, count: int, value: int, total: int, spent: int) -> int:
    """Hold a state against the best lighter ones. Give their new count, or 0 if one beats it."""
    for row in range(count):
        if rivals[row, 0] <= value and rivals[row, 1] <= total and rivals[row, 2] <= spent:
            return 0
    kept = 0
    for row in range(count):
        if rivals[row, 0] < value or rivals[row, 1] < total or rivals[row, 2] < spent:
            for field in range(3):
                rivals[kept, field] = rivals[row, field]
            kept += 1
    kept = min(kept, _MOST_RIVALS - 1)
    rivals[kept, 0], rivals[kept, 1], rivals[kept, 2] = value, total, spent
    return kept + 1


@subroutine
def _sift(
    items: Array,
    ring: Array,
    limits: Array,
    status: Array,
    margin: float,
    new: Array,
    kept: Array,
    slack: Array,
    rivals: Array,
) -> int:
    """Keep the states that can still win, and note by how much."""
    capacity, goal, peak_limit = limits[0], limits[1], limits[2]
    item, count, num_rivals = items[status[STAGE]], 0, 0
    for row in range(len(new)):
        value, total, spent = new[row, VALUE], new[row, SUM], new[row, LINK] & 1
        # Forget a sum that cannot break its limit, so that it does not tell states apart.
        at_goal = total + goal - value + (0 if spent else item[PIVOT_GAIN])
        if min(at_goal, total + item[MOST_LOSS]) <= peak_limit:
            total = _NO_SUM
        admitted = _admit(rivals, num_rivals, value, total, spent)
        if not admitted:
            continue
        num_rivals = admitted
        room = capacity - new[row, WEIGHT] + (0 if spent else item[RELIEF])
        spare = min(goal - value, peak_limit - total) + _most_gain(
            items, ring, status, room, margin
        )
        if spare >= 0:
            _copy(new, row, kept, count)
            kept[count, SUM], slack[count] = total, spare
            count += 1
    return count


@subroutine
def _narrow(states: Array, count: int, slack: Array, width: int, bins: Array) -> None:
    """Keep the `width` states with about the most slack, spreading ties over all weights."""
    least = most = slack[0]
    for row in range(count):
        least, most = min(least, slack[row]), max(most, slack[row])
    shift = 0
    while (most - least) >> shift >= BINS:
        shift += 1
    for index in range(BINS):
        bins[index] = 0
    for row in range(count):
        bins[(most - slack[row]) >> shift] += 1
    edge, places = 0, width
    while bins[edge] < places:
        places -= bins[edge]
        edge += 1
    kept, credit = 0, 0
    for row in range(count):
        index = (most - slack[row]) >> shift
        if index == edge:
            credit += places
        if index < edge or credit >= bins[edge]:
            credit %= bins[edge]
            _copy(states, row, states, kept)
            kept += 1


@kernel
def advance(
    items: Array,
    ring: Array,
    states: Array,
    links: Array,
    firsts: Array,
    scratch: Array,
    limits: Array,
    status: Array,
    margin: float,
    budget: int,
) -> None:
    """Go through items until about `budget` states are made, or none is left."""
    old, new, extra = states[0], states[1], states[2]
    slack = extra[:, 0]
    while budget > 0 and status[STAGE] < len(items) and status[COUNT]:
        stage, made = status[STAGE], 0
        for choice in range(4):
            count = _branch(old, status[COUNT], items[stage], choice, limits[0], extra)
            _merge(new, made, extra, count)
            made += count
        _retire(items, ring, status, stage)
        count = _sift(items, ring, limits, status, margin, new[:made], old, slack, scratch)
        first = firsts[stage + 1]

        width = min(len(old) // 4, (len(links) - first) // (len(items) - stage))
        if count > width:
            _narrow(old, count, slack, width, scratch[:, 0])
            count, status[DROPPED] = width, 1
        for row in range(count):
            links[first + row] = old[row, LINK]
        firsts[stage + 2] = first + count
        status[STAGE], status[COUNT] = stage + 1, count
        budget -= made + 8


@kernel
def trace(links: Array, firsts: Array, row: int, choices: Array) -> None:
    """Fill in the choices that led to a final state."""
    for stage in range(len(choices) - 1, -1, -1):
        link = links[firsts[stage + 1] + row]
        choice = link >> 1 & 3
        choices[stage], row = LEAVE if choice == LEAVE_FAR else choice, link >> 3
