"""The places where the curve can make M2 idle, and the knapsack that each of them poses.

A cut splits an order into the jobs that M1 ends by then, and the rest. Each function here asks
whether some split can keep every term within `target`. It uses only what is true of every order,
so "no" is a proof. With one window it loses nothing, so "yes" is a plan.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from flowshop.solver.two_machine.curve import FAR
from flowshop.solver.two_machine.knapsack import Knapsack
from flowshop.solver.two_machine.shop import Shop

_MOST_CUTS = 8


class Cut(NamedTuple):
    """`at` is work on M1, and `level` the height from which the curve goes on there."""

    at: int
    level: int
    piece: int
    pose: Callable[[Shop, "Cut", int], Knapsack]


def tightest_cuts(shop: Shop) -> list[Cut]:
    """Give the cuts at which the ratio order leaves M2 the most idle, the worst first."""
    curve = shop.curve
    flats = np.flatnonzero(curve.flat)
    pieces = np.append(curve.jumps, flats[curve.rise_end[flats] > curve.start[flats]])
    is_jump = np.arange(len(pieces)) < len(curve.jumps)
    at = np.where(is_jump, curve.start[pieces], curve.rise_end[pieces])
    level = at + curve.offset[pieces]
    cuts = []
    for index in np.argsort(shop.most_q_within(at) - level, kind="stable")[:_MOST_CUTS]:
        piece = int(pieces[index])
        rise = curve.rise_end[piece] - curve.start[piece]
        # A rise shorter than a job weakens the other two knapsacks, which lean on its slope.
        poses = [at_level] if piece and curve.flat[piece] and rise < shop.p.max() else []
        if rise:
            poses.append(at_jump if is_jump[index] else at_flat)
        cuts += [Cut(int(at[index]), int(level[index]), piece, pose) for pose in poses]
    return cuts


def rise_after(shop: Shop, cut: Cut) -> int:
    """Give how far the curve runs from a cut before it is flat."""
    flats = np.flatnonzero(shop.curve.flat[cut.piece :])
    return int(shop.curve.rise_end[cut.piece + flats[0]]) - cut.at if len(flats) else FAR


def at_jump(shop: Shop, cut: Cut, target: int) -> Knapsack:
    """M1 stops. Going backward, take the jobs that end before it does; they weigh p.

    A job that is left has its plain term, plus the p - q of the jobs taken from behind it.
    """
    curve, rise, offset = shop.curve, rise_after(shop, cut), cut.level - cut.at
    limit = target - int(curve.least_offset[cut.piece :].min()) - shop.plain_terms
    return Knapsack(
        shop,
        backward=True,
        capacity=cut.at,
        goal=target - offset - int((np.minimum(shop.p, rise) - shop.setup).min()),
        weight=shop.p,
        value=shop.p - shop.q,
        limit=limit,
        near_limit=np.where(shop.late, limit, target - offset - shop.plain_terms),
        far_weight=cut.at + rise - (np.cumsum(shop.p) - shop.p + shop.late_ahead + shop.p.max()),
        peak=shop.b,
        peak_limit=target - int(curve.least_offset[: cut.piece].min()),
    )


def at_flat(shop: Shop, cut: Cut, target: int) -> Knapsack:
    """M2 stops. Going forward, take the jobs that M1 ends after that; they weigh q.

    The first of them is the pivot: its setup can be done in time, so it weighs only b. A job that
    is left has its plain term, plus the q - p of the jobs taken from ahead of it.
    """
    curve, offset = shop.curve, cut.level - cut.at
    least_before = int(curve.least_offset[: cut.piece].min(initial=offset))
    jumps = curve.jumps[curve.jumps <= cut.piece]
    last_jump = int(curve.start[jumps[-1]]) if len(jumps) else -FAR
    longest, surplus = int(shop.p.max()), int(shop.q.sum() - shop.p.sum())
    last_offset = offset if cut.at - longest >= last_jump else least_before
    goal = surplus + target - last_offset - int(shop.b.min())
    limit = target - least_before - shop.plain_terms
    behind = shop.early_behind + shop.b.max() + shop.setup.max()
    return Knapsack(
        shop,
        backward=False,
        capacity=int(shop.q.sum()) + target - cut.level,
        goal=max(goal, surplus) if _may_be_first(shop, cut, target) else goal,
        weight=shop.q,
        value=shop.q - shop.p,
        pivot_weight=shop.b,
        limit=limit,
        near_limit=np.where(shop.late, target - offset - shop.plain_terms, limit),
        far_weight=np.cumsum(shop.q) - behind + (target - offset - last_jump),
        peak=shop.lead,
        peak_limit=surplus + target - int(curve.least_offset[cut.piece :].min()),
    )


def at_level(shop: Shop, cut: Cut, target: int) -> Knapsack:
    """Like `at_flat`, but ask only that the jobs left fit on M1 before the cut."""
    no_limit = np.full(len(shop), FAR)
    return Knapsack(
        shop,
        backward=False,
        capacity=int(shop.q.sum()) + target - cut.level,
        goal=cut.at - shop.curve.span,
        weight=shop.q,
        value=-shop.p,
        pivot_weight=shop.b,
        limit=no_limit,
        near_limit=no_limit,
        far_weight=no_limit,
        peak=shop.lead,
        peak_limit=FAR,
    )


def _may_be_first(shop: Shop, cut: Cut, target: int) -> bool:
    """Whether the pivot could have no job before it."""
    return bool(((shop.p > cut.at) & (cut.level - shop.setup <= target)).any())
