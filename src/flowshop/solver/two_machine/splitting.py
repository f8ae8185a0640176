"""Bounds and orders from the question that a cut poses."""

from collections.abc import Generator, Iterator

import numpy as np

from flowshop.solver.two_machine.curve import Ints
from flowshop.solver.two_machine.cuts import Cut, tightest_cuts
from flowshop.solver.two_machine.shop import Shop
from flowshop.solver.two_machine.standing import Standing

_BLOCK_WIDTH = 32
_DEEPEST = 40
_BOUND_ROUNDS = 4


def tighten(standing: Standing, cut: Cut, width: int) -> Generator[None, None, bool]:
    """Bisect for the least target that a cut allows. Tell whether a wider search could add more."""
    shop = standing.shop
    low, high = standing.bound, standing.idle
    # Most often the bound is right already, or else the best order is.
    guesses = iter([low] if width <= _BLOCK_WIDTH else [high - 1])
    while low < high:
        target = next(guesses, (low + high - 1) // 2)
        split = yield from cut.pose(shop, cut, target).solve(width)
        if split.blocks:
            order = yield from _arrange(shop, split.blocks, target, [cut.at])
            standing.offer(order)
            high = min(target, standing.idle)
        else:
            low = target + 1
            if split.exhaustive:
                standing.prove(low)
    yield from _raise_bound(standing, cut, width, high - 1)
    return standing.bound < high


def _raise_bound(standing: Standing, cut: Cut, width: int, undecided: int) -> Iterator[None]:
    """A lower target leaves fewer states, so a search too narrow for one may settle another."""
    for _ in range(_BOUND_ROUNDS):
        if standing.bound < undecided:
            target = (standing.bound + undecided) // 2
            split = yield from cut.pose(standing.shop, cut, target).solve(width, may_drop=False)
            if split.exhaustive:
                standing.prove(target + 1)
            else:
                undecided = target


def _arrange(
    shop: Shop, blocks: list[Ints], target: int, used: list[int]
) -> Generator[None, None, Ints]:
    """Order each block, splitting it again at an unused cut if no simple order meets the target."""
    orders, first_done, second_done = [], 0, 0
    for block in blocks:
        order = np.arange(len(block))
        if len(block) > 1:
            yield
            part = shop.part(block, first_done, second_done)
            if part.idle(order) > target:
                order = yield from _order(part, target, [at - first_done for at in used])
        orders.append(block[order])
        first_done += int(shop.p[block].sum())
        second_done += int(shop.q[block].sum())
    return np.concatenate(orders)


def _order(shop: Shop, target: int, used: list[int]) -> Generator[None, None, Ints]:
    idle, simple = shop.simple_order()
    cut = next(_unused_cuts(shop, used), None)
    if idle <= target or cut is None or len(used) > _DEEPEST:
        return simple
    split = yield from cut.pose(shop, cut, target).solve(_BLOCK_WIDTH)
    if not split.blocks:
        return simple
    order = yield from _arrange(shop, split.blocks, target, [*used, cut.at])
    return order if shop.idle(order) < idle else simple


def _unused_cuts(shop: Shop, used: list[int]) -> Iterator[Cut]:
    return (cut for cut in tightest_cuts(shop) if cut.at not in used)
