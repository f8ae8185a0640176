"""Bounds and orders from the question that a cut poses."""

from collections.abc import Generator, Iterator

import numpy as np

from flowshop.solver.two_machine.curve import Ints
from flowshop.solver.two_machine.cuts import Cut, tightest_cuts
from flowshop.solver.two_machine.idle_model import IdleModel
from flowshop.solver.two_machine.idle_record import IdleRecord

_BLOCK_WIDTH = 32
_DEEPEST = 40
_BOUND_ROUNDS = 4


def tighten(record: IdleRecord, cut: Cut, width: int) -> Generator[None, None, bool]:
    """Bisect for the least target that a cut allows. Tell whether a wider search could add more."""
    model = record.model
    low, high = record.bound, record.idle
    # Most often the bound is right already, or else the best order is.
    guesses = iter([low] if width <= _BLOCK_WIDTH else [high - 1])
    while low < high:
        target = next(guesses, (low + high - 1) // 2)
        split = yield from cut.pose(model, cut, target).solve(width)
        if split.blocks:
            order = yield from _arrange(model, split.blocks, target, [cut.at])
            record.offer(order)
            high = min(target, record.idle)
        else:
            low = target + 1
            if split.exhaustive:
                record.prove(low)
    yield from _raise_bound(record, cut, width, high - 1)
    return record.bound < high


def _raise_bound(record: IdleRecord, cut: Cut, width: int, undecided: int) -> Iterator[None]:
    """A lower target leaves fewer states, so a search too narrow for one may settle another."""
    for _ in range(_BOUND_ROUNDS):
        if record.bound < undecided:
            target = (record.bound + undecided) // 2
            split = yield from cut.pose(record.model, cut, target).solve(width, may_drop=False)
            if split.exhaustive:
                record.prove(target + 1)
            else:
                undecided = target


def _arrange(
    model: IdleModel, blocks: list[Ints], target: int, used: list[int]
) -> Generator[None, None, Ints]:
    """Order each block, splitting it again at an unused cut if no simple order meets the target."""
    orders, first_done, second_done = [], 0, 0
    for block in blocks:
        order = np.arange(len(block))
        if len(block) > 1:
            yield
            part = model.part(block, first_done, second_done)
            if part.idle(order) > target:
                order = yield from _order(part, target, [at - first_done for at in used])
        orders.append(block[order])
        first_done += int(model.p[block].sum())
        second_done += int(model.q[block].sum())
    return np.concatenate(orders)


def _order(model: IdleModel, target: int, used: list[int]) -> Generator[None, None, Ints]:
    idle, simple = model.simple_order()
    cut = next(_unused_cuts(model, used), None)
    if idle <= target or cut is None or len(used) > _DEEPEST:
        return simple
    split = yield from cut.pose(model, cut, target).solve(_BLOCK_WIDTH)
    if not split.blocks:
        return simple
    order = yield from _arrange(model, split.blocks, target, [*used, cut.at])
    return order if model.idle(order) < idle else simple


def _unused_cuts(model: IdleModel, used: list[int]) -> Iterator[Cut]:
    return (cut for cut in tightest_cuts(model) if cut.at not in used)
