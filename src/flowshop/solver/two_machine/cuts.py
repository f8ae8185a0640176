"""The places where the curve can make M2 idle, and the knapsack that each of them poses.

A cut splits an order into the jobs that M1 ends by then, and the rest. Each function here asks
whether some split can keep every term within `target`. It uses only what is true of every order,
so "no" is a proof. With one window it loses nothing, so "yes" is a plan.
"""

from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from flowshop.solver.two_machine.curve import FAR, Curve
from flowshop.solver.two_machine.decision_problem import DecisionProblem
from flowshop.solver.two_machine.idle_model import IdleModel
from flowshop.solver.two_machine.knapsack import Knapsack

_MOST_PLACES = 8
_MOST_SLOPES = 3


class Cut(NamedTuple):
    """A question to pose `at` this much work on M1, from where g goes on at `level` or higher.

    It leans on a slope: g(x) >= x + `offset` for every x between `at` and `reach`.
    """

    pose: Callable[[IdleModel, "Cut", int], DecisionProblem]
    piece: int
    at: int
    level: int
    offset: int = 0
    reach: int = 0


def tightest_cuts(model: IdleModel) -> list[Cut]:
    """Give the cuts at which the ratio order leaves M2 the most idle, the worst first."""
    curve, longest = model.curve, int(model.p.max())
    flats = np.flatnonzero(curve.flat)
    pieces = np.append(curve.jumps, flats[curve.rise_end[flats] > curve.start[flats]])
    is_jump = np.arange(len(pieces)) < len(curve.jumps)
    at = np.where(is_jump, curve.start[pieces], curve.rise_end[pieces])
    level = at + curve.offset[pieces]
    cuts = []
    for index in np.argsort(model.most_q_within(at) - level, kind="stable")[:_MOST_PLACES]:
        piece = int(pieces[index])
        place = piece, int(at[index]), int(level[index])
        if piece and curve.flat[piece] and curve.rise_end[piece] - curve.start[piece] < longest:
            cuts.append(Cut(at_level, *place))
        pose, slopes = (at_jump, _slopes_after) if is_jump[index] else (at_flat, _slopes_before)
        for offset, reach in dict(islice(slopes(curve, piece), _MOST_SLOPES)).items():
            # A lower slope reaches further. That pays while it is lower by less than a job.
            if reach != at[index] and curve.offset[piece] - offset <= longest:
                cuts.append(Cut(pose, *place, offset, reach))
    return cuts


def _slopes_after(curve: Curve, piece: int) -> Iterator[tuple[int, int]]:
    """Give (offset, reach) up to each flat from a piece on, and to the end."""
    offset = int(curve.offset[piece])
    for flat in piece + np.flatnonzero(curve.flat[piece:]):
        yield offset, int(curve.rise_end[flat])
        offset = min(offset, int(curve.least_offset[flat]))
    yield offset, FAR


def _slopes_before(curve: Curve, piece: int) -> Iterator[tuple[int, int]]:
    """Give (offset, reach) back to each jump from a piece on, and to the start."""
    offset = int(curve.offset[piece])
    for jump in curve.jumps[curve.jumps <= piece][::-1]:
        yield offset, int(curve.start[jump])
        offset = min(offset, int(curve.least_offset[jump - 1]))
    yield offset, -FAR


def at_jump(model: IdleModel, cut: Cut, target: int) -> Knapsack:
    """M1 stops. Going backward, take the jobs that end before it does; they weigh p.

    A job that is left has its plain term, plus the p - q of the jobs taken from behind it.
    """
    curve = model.curve
    first_terms = model.lead + curve.least_offset_up_to(cut.at + model.p, cut.piece)
    limit = target - int(curve.least_offset[cut.piece :].min()) - model.plain_terms
    return Knapsack(
        model,
        backward=True,
        capacity=cut.at,
        goal=target - int(first_terms.min()),
        weight=model.p,
        value=model.p - model.q,
        limit=limit,
        near_limit=np.where(model.late, limit, target - cut.offset - model.plain_terms),
        far_weight=cut.reach - (np.cumsum(model.p) - model.p + model.late_ahead + model.p.max()),
        peak=model.b,
        peak_limit=target - int(curve.least_offset[: cut.piece].min()),
    )


def at_flat(model: IdleModel, cut: Cut, target: int) -> Knapsack:
    """M2 stops. Going forward, take the jobs that M1 ends after that; they weigh q.

    The first of them is the pivot: its setup can be done in time, so it weighs only b. A job that
    is left has its plain term, plus the q - p of the jobs taken from ahead of it.
    """
    curve, surplus = model.curve, int(model.q.sum() - model.p.sum())
    least_before = int(curve.least_offset[: cut.piece].min(initial=cut.offset))
    last_offset = cut.offset if cut.at - model.p.max() >= cut.reach else least_before
    goal = surplus + target - last_offset - int(model.b.min())
    limit = target - least_before - model.plain_terms
    behind = model.early_behind + model.b.max() + model.setup.max()
    return Knapsack(
        model,
        backward=False,
        capacity=int(model.q.sum()) + target - cut.level,
        goal=max(goal, surplus) if _may_be_first(model, cut, target) else goal,
        weight=model.q,
        value=model.q - model.p,
        pivot_weight=model.b,
        limit=limit,
        near_limit=np.where(model.late, target - cut.offset - model.plain_terms, limit),
        far_weight=np.cumsum(model.q) - behind + (target - cut.offset - cut.reach),
        peak=model.lead,
        peak_limit=surplus + target - int(curve.least_offset[cut.piece :].min()),
    )


def at_level(model: IdleModel, cut: Cut, target: int) -> Knapsack:
    """Like `at_flat`, but ask only that the jobs left fit on M1 before the cut."""
    no_limit = np.full(len(model), FAR)
    return Knapsack(
        model,
        backward=False,
        capacity=int(model.q.sum()) + target - cut.level,
        goal=cut.at - model.curve.span,
        weight=model.q,
        value=-model.p,
        pivot_weight=model.b,
        limit=no_limit,
        near_limit=no_limit,
        far_weight=no_limit,
        peak=model.lead,
        peak_limit=FAR,
    )


def _may_be_first(model: IdleModel, cut: Cut, target: int) -> bool:
    """Whether the pivot could have no job before it."""
    return bool(((model.p > cut.at) & (cut.level - model.setup <= target)).any())
