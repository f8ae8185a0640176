"""Lower bounds on the largest term that need no search."""

import numpy as np

from flowshop.solver.two_machine.shop import Shop


def end_bound(shop: Shop) -> int:
    """Some job comes first and some job comes last."""
    first = (shop.curve(shop.p) - shop.setup).min()
    last = shop.curve(np.array([shop.curve.span]))[0] - shop.q.sum() + shop.b.min()
    return int(max(first, last))


def chain_bound(shop: Shop) -> int:
    """Yoshida and Hitomi's terms, each raised by the least g(x) - x where it can fall.

    For an early job k, take the first job of any order whose lead is at least k's. Only jobs of
    smaller lead precede it, so its plain term is at least k's, and it cannot end far along.
    For a late job, likewise take the last job whose b is at least k's.
    """
    curve, ends = shop.curve, np.cumsum(shop.p)
    latest = ends - shop.p + shop.late_ahead + shop.p.max()
    earliest = np.maximum(ends - shop.early_behind, 0)
    up_to = curve.least_offset_up_to(latest)
    from_on = np.minimum.accumulate(curve.least_offset[::-1])[::-1][curve.piece_at(earliest)]
    return int((shop.plain_terms + np.where(shop.late, from_on, up_to)).max())


def ratio_bound(shop: Shop) -> int:
    """The first job to end after x follows jobs whose p fits in x: a fractional knapsack."""
    curve = shop.curve
    x = np.append(curve.start[1:], curve.rise_end)
    x = x[x < curve.span]
    terms = curve(x + 1) - shop.most_q_within(x) - shop.setup.max()
    return int(terms.max(initial=end_bound(shop)))
