"""How large a chart is, and over how many rows its time runs. Sizes are in points."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from flowshop.report.gantt.lettering import text_width
from flowshop.report.gantt.panel import WORK_HEIGHT, Plan
from flowshop.report.phrases import visible

_NARROW, _USUAL, _WIDE, _WIDEST = 680, 860, 1100, 1700
_BAR_WIDTH = 9  # room for a standing label
_MOST_ROWS = 6
_MOST_LANES = 60
_MOST_LABELS = 4000
_MOST_BARS = 100_000
_MOST_HEIGHT = 9000


class Layout(NamedTuple):
    """`label_size` is None without labels. `shares` replaces bars that are too many to tell."""

    width: float
    lane_height: float
    rows: int
    label_size: float | None
    shares: bool


def lay_out(plans: Sequence[Plan], span: float) -> Layout:
    """Find the smallest chart in which most bars can carry their names, or else an overview."""
    lanes = len(plans) * len(plans[0].lanes)
    lengths = np.concatenate([lane.work.end - lane.work.start for lane in plans[0].lanes])
    needed = _BAR_WIDTH * span / float(np.quantile(lengths, 0.25)) if len(lengths) else 0
    most_bars = max(plan.most_bars for plan in plans)
    needed = min(needed, 60 * most_bars)  # a few slivers must not stretch a small chart

    # The orders of a comparison share one axis, so only a single plan runs on over rows.
    most_rows = max(1, min(_MOST_ROWS, _MOST_LANES // lanes)) if len(plans) == 1 else 1
    if needed <= 2 * _WIDEST * most_rows and len(lengths) * len(plans) <= _MOST_LABELS:
        width = _NARROW if needed <= _NARROW else _USUAL if needed <= 3 * _USUAL else _WIDE
        rows = max(1, min(most_rows, math.ceil(needed / width)))
        width = min(_WIDEST, max(width, math.ceil(needed / rows)))
        name = float(np.quantile([text_width(visible(n), 7) for n in plans[0].names], 0.9))
        height = min(max(34, (name + 4) / WORK_HEIGHT), 72 if lanes * rows <= 24 else 46)
        label_size = 10 if most_bars <= 15 else 8
        return Layout(width, min(height, _MOST_HEIGHT / lanes), rows, label_size, shares=False)

    shares = most_bars > _WIDE * most_rows or most_bars * lanes > _MOST_BARS
    rows = 1 if shares else math.ceil(min(most_rows, 4 * most_bars / _WIDE))
    height = min(44 if lanes * rows <= 10 else 22, _MOST_HEIGHT / lanes)
    return Layout(_WIDE, height, max(1, rows), None, shares)
