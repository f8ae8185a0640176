"""Annealing that moves jobs (p, q, b) across the terms that are over a target."""

from flowshop.solver.compiled.jit import Array, kernel, subroutine
from flowshop.solver.two_machine.kernels.curve import piece_at

# A row of `sums`: the work on each machine before a position, and the term there.
_FIRST_WORK, _SECOND_WORK, _TERM = range(3)


@subroutine
def _time(jobs: Array, pieces: Array, order: Array, sums: Array, low: int, high: int) -> None:
    """Fill in the positions from `low` to `high`, given the work before `low`."""
    p, q = sums[low, _FIRST_WORK], sums[low, _SECOND_WORK]
    piece = piece_at(pieces, p)
    for place in range(low, high + 1):
        job = order[place]
        sums[place, _FIRST_WORK], sums[place, _SECOND_WORK] = p, q
        p, q = p + jobs[job, 0], q + jobs[job, 1]
        while piece + 1 < len(pieces) and pieces[piece + 1, 0] < p:
            piece += 1
        sums[place, _TERM] = min(p, pieces[piece, 1]) + pieces[piece, 2] - q + jobs[job, 2]


@subroutine
def _excess(sums: Array, low: int, high: int, target: int) -> float:
    total = 0.0
    for place in range(low, high + 1):
        if sums[place, _TERM] > target:
            total += sums[place, _TERM] - target
    return total


@subroutine
def _move(order: Array, source: int, target: int, swap: bool) -> None:
    job, step = order[source], 1 if target > source else -1
    if swap:
        order[source] = order[target]
    else:
        for place in range(source, target, step):
            order[place] = order[place + step]
    order[target] = job


@subroutine
def _find_over(sums: Array, target: int, over: Array) -> int:
    count = 0
    for place in range(len(sums)):
        if sums[place, _TERM] > target:
            over[count] = place
            count += 1
    return count


@kernel
def anneal(
    jobs: Array,
    pieces: Array,
    order: Array,
    sums: Array,
    over: Array,
    target: int,
    draws: Array,
    allowances: Array,
) -> bool:
    """Try one move for each row of uniform `draws`, until no term of `order` is over `target`.

    A move is kept unless the terms' total excess grows by more than its allowance.
    """
    size = len(order)
    sums[0, _FIRST_WORK] = sums[0, _SECOND_WORK] = 0
    _time(jobs, pieces, order, sums, 0, size - 1)
    count = _find_over(sums, target, over)
    for move in range(len(draws)):
        if not count:
            break
        centre = over[int(draws[move, 0] * count)]
        # Each end lies at a distance whose logarithm is uniform.
        low = max(centre + 2 - int((centre + 3.0) ** draws[move, 1]), 0)
        high = min(centre - 2 + int((size - centre + 2.0) ** draws[move, 2]), size - 1)
        if low >= high:
            continue
        swap = draws[move, 3] < 0.4
        source, to = (low, high) if draws[move, 3] < 0.7 else (high, low)
        before = _excess(sums, low, high, target)
        _move(order, source, to, swap)
        _time(jobs, pieces, order, sums, low, high)
        if _excess(sums, low, high, target) <= before + allowances[move]:
            count = _find_over(sums, target, over)
        else:
            _move(order, to, source, swap)
            _time(jobs, pieces, order, sums, low, high)
    return count == 0
