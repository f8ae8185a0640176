"""Lower bounds on the largest term that need no search."""

import numpy as np

from flowshop.solver.two_machine.idle_model import IdleModel


def end_bound(model: IdleModel) -> int:
    """Some job comes first and some job comes last."""
    first = (model.curve(model.p) - model.setup).min()
    last = model.curve(np.array([model.curve.span]))[0] - model.q.sum() + model.b.min()
    return int(max(first, last))


def chain_bound(model: IdleModel) -> int:
    """Yoshida and Hitomi's terms, each raised by the least g(x) - x where it can fall.

    For an early job k, take the first job of any order whose lead is at least k's. Only jobs of
    smaller lead precede it, so its plain term is at least k's, and it cannot end far along.
    For a late job, likewise take the last job whose b is at least k's.
    """
    curve, ends = model.curve, np.cumsum(model.p)
    latest = ends - model.p + model.late_ahead + model.p.max()
    earliest = np.maximum(ends - model.early_behind, 0)
    up_to = curve.least_offset_up_to(latest)
    from_on = np.minimum.accumulate(curve.least_offset[::-1])[::-1][curve.piece_at(earliest)]
    return int((model.plain_terms + np.where(model.late, from_on, up_to)).max())


def ratio_bound(model: IdleModel) -> int:
    """The first job to end after x follows jobs whose p fits in x: a fractional knapsack."""
    curve = model.curve
    x = np.append(curve.start[1:], curve.rise_end)
    x = x[x < curve.span]
    terms = curve(x + 1) - model.most_q_within(x) - model.setup.max()
    return int(terms.max(initial=end_bound(model)))
