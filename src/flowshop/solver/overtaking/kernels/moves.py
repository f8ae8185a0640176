"""Random changes to the sequences, each made in one lane of the chain of visits."""

from typing import Any

from flowshop.solver.compiled.chance import random_below
from flowshop.solver.compiled.jit import inline, subroutine
from flowshop.solver.overtaking.kernels.floor import MOVES, NONE, Floor
from flowshop.solver.overtaking.kernels.trials import Trials

_LOOK_AHEAD = 24
# Chances, in percent.
_CROSS, _CROSS_TO_THE_END, _SWAP, _RESTORE = 12, 10, 45, 40
_TO_FAMILY, _WHOLE_FAMILY, _FEW_NEIGHBOURS = 45, 20, 12
_PIVOT_ALONE, _ONE_SIDE_OF_PIVOT, _NEAR_SIDE = 15, 30, 20
_SWAP_TAKES_MACHINES, _MOVE_TAKES_MACHINES, _TAKES_AT_PIVOT = 70, 20, 50


@inline
def _chance(state: Any, percent: int) -> bool:
    return random_below(state, 100) < percent


@inline
def _distance(state: Any, most: int) -> int:
    """Draw from 1 to `most`, mostly short."""
    reach = min(most, 2 << random_below(state, state.magnitudes))
    return 1 + random_below(state, reach)


@subroutine
def _link(floor: Floor, trials: Trials, state: Any, old: int, after: int, machine: int) -> None:
    """In the present lane, make a visit straight after another, and on a machine if it can."""
    visits, new = trials.visits, state.linked
    source, anchor, visit = visits[old], visits[after], visits[len(visits) - 1 - new]
    runs = machine != NONE and floor.times[source.job, machine].processing != NONE
    visit.job, visit.machine = source.job, machine if runs else source.machine
    visit.lanes, visit.next, anchor.next = state.lane_bit, anchor.next, len(visits) - 1 - new
    source.lanes &= ~state.lane_bit
    trials.origins[new, 0], trials.origins[new, 1] = old, after
    state.linked += 1


@inline
def _cross(floor: Floor, trials: Trials, state: Any, start: int, end: int, other: int) -> None:
    """Let the machine of the visit at `start` and another exchange their jobs, up to `end`."""
    machine = trials.visits[start].machine
    for index in range(start, end):
        own = trials.visits[index].machine
        if own == machine or own == other:  # noqa: SIM109, as their types differ
            _link(floor, trials, state, index, index, machine + other - own)


@subroutine
def _block(floor: Floor, trials: Trials, side: int, index: int, low: int, high: int) -> int:
    """List the jobs around a visit on its machine, while they are of its family. Gives how many."""
    visits, block, count = trials.visits, trials.blocks[side], 0
    machine, family = visits[index].machine, floor.jobs[visits[index].job].family
    for before in range(index - 1, max(low, index - len(block) // 2) - 1, -1):
        if visits[before].machine == machine:
            if floor.jobs[visits[before].job].family != family:
                break
            index = before
    for ahead in range(index, min(high, index + len(block))):
        if visits[ahead].machine == machine:
            if floor.jobs[visits[ahead].job].family != family:
                break
            block[count], count = visits[ahead].job, count + 1
    return count


@inline
def _relative(floor: Floor, trials: Trials, job: int, index: int, limit: int, step: int) -> int:
    """Give a visit of the job's family from `index` toward `limit`, or else `index`."""
    for ahead in range(index, index + step * min(_LOOK_AHEAD, abs(limit - index)), step):
        if floor.jobs[trials.visits[ahead].job].family == floor.jobs[job].family:
            return ahead
    return index


@inline
def _restore(floor: Floor, trials: Trials, state: Any, job: int, first: int, last: int) -> None:
    """On some stages, put a job back behind the one that it followed in the earlier plan."""
    for stage in range(first, last + 1):
        for machine in range(floor.stages[stage], floor.stages[stage + 1]):
            before, anchor = floor.times[job, machine].followed, stage * (floor.num_jobs + 1)
            if before >= NONE and before != job:
                anchor += floor.num_first
                if before != NONE:
                    anchor = max(anchor, trials.places[stage, before])
                _link(floor, trials, state, trials.places[stage, job], anchor, machine)
                break


@inline
def _draw_stages(floor: Floor, state: Any, pivot: int) -> tuple[int, int]:
    """Give the first and last stage of a move: the pivot alone, one side of it too, or all."""
    scope = random_below(state, 100) - _PIVOT_ALONE
    if scope < 0:
        return pivot, pivot
    if scope < _ONE_SIDE_OF_PIVOT:
        return (0, pivot) if scope % 2 else (pivot, floor.num_stages - 1)
    return 0, floor.num_stages - 1


@inline
def _draw_blocks(
    floor: Floor, trials: Trials, state: Any, source: int, low: int, high: int, width: int
) -> tuple[int, int, bool]:
    """Fill `blocks` with the jobs to move, and those at the target, between `low` and `high`.

    Gives how many there are of each, and whether the target comes later.
    """
    job, target, step = trials.visits[source].job, NONE, 1
    while not low <= target < high:
        step = 2 * random_below(state, 2) - 1
        target = source + step * _distance(state, high - low - 1)
    related = state.has_families and _chance(state, _TO_FAMILY)
    if related:
        target = _relative(floor, trials, job, target, high if step > 0 else low - 1, step)
    trials.blocks[0, 0], trials.blocks[1, 0] = job, trials.visits[target].job
    count = others = 1
    if not _chance(state, _FEW_NEIGHBOURS + state.has_families * _WHOLE_FAMILY):
        return count, others, step > 0
    middle = (source + target + 1) // 2  # neither block reaches past it
    since, until = (low, middle) if step > 0 else (middle, high)
    if random_below(state, _FEW_NEIGHBOURS + state.has_families * _WHOLE_FAMILY) < _FEW_NEIGHBOURS:
        reach = 1 + random_below(state, 3 * width)
        since, until = max(since, source - reach // 2), min(until, source + reach + 1)
    count = _block(floor, trials, 0, source, since, until)
    if state.has_families and not related:
        since, until = (middle, high) if step > 0 else (low, middle)
        others = _block(floor, trials, 1, target, since, until)
    return count, others, step > 0


@subroutine
def propose(floor: Floor, trials: Trials, state: Any) -> None:
    """Make one random move in the present lane. It is drawn on one stage, the pivot."""
    visits, blocks, size = trials.visits, trials.blocks, floor.num_jobs
    pivot = random_below(state, floor.num_stages)
    if not floor.stations[floor.stages[pivot]].stride and random_below(state, 2):
        pivot = random_below(state, floor.num_stages)  # changeovers deserve more attention
    begin, width = pivot * (size + 1) + 1, floor.stages[pivot + 1] - floor.stages[pivot]
    low, high, source = begin + floor.num_first, begin + size, begin + random_below(state, size)

    if source < low or high - low < 2 or (width > 1 and _chance(state, _CROSS)):
        if visits[source].machine != NONE:
            other = visits[source].machine + 1 + random_below(state, width - 1)
            other -= width * (other >= floor.stages[pivot + 1])
            length = size if _chance(state, _CROSS_TO_THE_END) else _distance(state, size)
            _cross(floor, trials, state, source, min(high, source + length), other)
        return
    first, last = _draw_stages(floor, state, pivot)
    if state.objective == MOVES and _chance(state, _RESTORE):
        _restore(floor, trials, state, visits[source].job, first, last)
        return

    count, others, later = _draw_blocks(floor, trials, state, source, low, high, width)
    swaps, behind = _chance(state, _SWAP), later != _chance(state, _NEAR_SIDE)
    everywhere = _chance(state, _SWAP_TAKES_MACHINES if swaps else _MOVE_TAKES_MACHINES)
    for stage in range(first, last + 1):
        places = trials.places[stage]
        here, there = places[blocks[0, 0]], places[blocks[1, 0]]
        anchor = there
        if not swaps:
            anchor = places[blocks[1, others - 1]] if behind else there - 1
        takes = everywhere or (stage == pivot and _chance(state, _TAKES_AT_PIVOT))
        for at in range(count - 1, -1, -1):
            machine = visits[there].machine if takes else NONE
            _link(floor, trials, state, places[blocks[0, at]], anchor, machine)
        for at in range(others - 1 if swaps else -1, -1, -1):
            machine = visits[here].machine if takes else NONE
            _link(floor, trials, state, places[blocks[1, at]], here, machine)
