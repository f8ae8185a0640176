"""Lay out the times of endgame.py."""

import numpy as np

from flowshop.solver.one_order.proofs.endgame import CHOICE, JOBS, LATEST, ROOT, ROW, Endgame
from flowshop.solver.one_order.proofs.passages import passages, whole_passage
from flowshop.solver.one_order.task import Task

# On fewer machines the two-machine bound, which the endgame lacks, is worth more than its speed.
_MIN_MACHINES = 6
# A turn takes a few milliseconds, and so an endgame under a second.
_TURN_EFFORT, _PATIENCE = 1_000_000, 150


def endgame_of(task: Task) -> Endgame:
    shop, tables = task.shop, task.tables
    machines = shop.num_machines
    suits = shop.by_makespan and not shop.has_changeovers and not shop.has_stops
    times, lead, shift = np.zeros((0, 2, machines, 3), np.uint16), 0, 0
    if suits and machines >= _MIN_MACHINES:
        # A reach is at most the target plus the lead, which rounding may lengthen a little.
        shift = (2 * (shop.horizon + sum(_margins(task, 0))) // LATEST).bit_length()
        entering, leaving = passages(tables, shift)
        ahead, behind = _margins(task, shift)
        reach = ((tables.release >> shift) + whole_passage(tables, shift))[:, None]
        forward = np.broadcast_arrays(entering + ahead, leaving + ahead, reach + ahead)
        backward = np.broadcast_arrays(behind - leaving, behind - entering, behind)
        times = np.array([forward, backward], np.uint16).transpose(2, 0, 3, 1).copy()
        lead = ahead + behind
    levels = ROOT + JOBS + 1
    return Endgame(
        times,
        lead,
        shift,
        turn=-(-_TURN_EFFORT // machines) if len(times) else 0,
        patience=_PATIENCE,
        lanes=np.zeros((2, machines * ROW), np.uint16),
        levels=np.zeros((levels, machines * ROW), np.uint16),
        alone=np.zeros((levels, JOBS), np.uint16),
        choices=np.zeros(levels, CHOICE),
    )


def _margins(task: Task, shift: int) -> tuple[int, int]:
    """Give what is added to the reach at the front and at the back, so that no time is negative."""
    entering, leaving = passages(task.tables, shift)
    return max(0, -int(leaving.min())), int(entering.max())
