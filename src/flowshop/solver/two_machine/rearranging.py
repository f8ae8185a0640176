"""Two searches over whole orders, for the cases in which several cuts bind at once."""

from collections.abc import Iterator
from itertools import count

import numpy as np

from flowshop.solver.two_machine.curve import Curve, Ints
from flowshop.solver.two_machine.cuts import at_jump, tightest_cuts
from flowshop.solver.two_machine.standing import Standing

MOST_JOBS_IN_A_SET = 62
_NODES_PER_STEP = 100_000
_PLACES_PER_STEP = 1_000_000
_MOST_MOVES_PER_STEP = 10_000
_STEPS_PER_COOLING = 16


def search_sets(standing: Standing) -> Iterator[None]:
    """Look through every order for a better one, ending with a proof. Yields between steps."""
    shop, by_ratio = standing.shop, standing.shop.by_ratio
    jobs, pieces = np.column_stack([shop.p, shop.q, shop.b])[by_ratio], _pieces(shop.curve)
    rows = {
        (cut.at, cut.at + cut.offset, cut.reach - cut.at)
        if cut.pose is at_jump
        else (cut.at, cut.level, 0)
        for cut in tightest_cuts(shop)
    }
    cuts = np.array(sorted(rows), np.int64).reshape(-1, 3)
    last_terms = shop.curve(np.array([shop.curve.span])) - shop.q.sum() + jobs[:, 2]
    path, depth = np.zeros((len(shop), 4), np.int64), 0
    with standing.run.loading():
        from flowshop.solver.kernels import two_machine_sets as kernel

        seen = np.zeros(1 << min(len(shop), kernel.TABLE_BITS), np.int64)
        kernel.explore(jobs, pieces, cuts, seen, path, 0, 0, 0, 0.0, 0)
    target = standing.idle - 1
    while not standing.proven:
        yield
        if standing.idle <= target:
            # The path may break the new target. What led nowhere before still does.
            target, depth, path[0] = standing.idle - 1, 0, 0
        may_end = sum(1 << job for job in np.flatnonzero(last_terms <= target).tolist())
        outcome, depth = kernel.explore(
            jobs, pieces, cuts, seen, path, depth, target, may_end, shop.margin, _NODES_PER_STEP
        )
        if outcome == kernel.FOUND:
            standing.offer(by_ratio[path[:, kernel.JOB]])
        elif outcome == kernel.EXHAUSTED:
            standing.prove(target + 1)


def anneal(standing: Standing) -> Iterator[None]:
    """Move jobs about for ever, starting again and again from the best order."""
    shop, random = standing.shop, np.random.default_rng(standing.run.seed)
    jobs, pieces = np.column_stack([shop.p, shop.q, shop.b]), _pieces(shop.curve)
    sums, over = np.empty((len(shop), 3), np.int64), np.empty(len(shop), np.int64)
    moves = min(_PLACES_PER_STEP // len(shop), _MOST_MOVES_PER_STEP)
    order = standing.order.copy()
    with standing.run.loading():
        from flowshop.solver.kernels import two_machine_moves as kernel

        kernel.anneal(jobs, pieces, order, sums, over, 0, np.empty((0, 4)), np.empty(0))
    for cooling in count():
        order = standing.order.copy()
        heat = float(shop.q.mean()) * 10 ** random.uniform(-3, -1) if cooling else 0.0
        for step in reversed(range(_STEPS_PER_COOLING)):
            yield
            draws = random.random((moves, 4))
            allowances = random.exponential(heat * step / _STEPS_PER_COOLING, moves)
            # Aim anywhere in the gap: a far target gives long strides, a near one the last tick.
            gap = standing.idle - standing.bound
            target = standing.idle - 1 - int((gap - 1) * random.random() ** 3)
            kernel.anneal(jobs, pieces, order, sums, over, target, draws, allowances)
            standing.offer(order)


def _pieces(curve: Curve) -> Ints:
    return np.column_stack([curve.start, curve.rise_end, curve.offset])
