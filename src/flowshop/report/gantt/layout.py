"""How large a chart is, and over how many rows its time runs. Sizes are in points."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from flowshop.report.gantt.lettering import text_width
from flowshop.report.gantt.panel import WORK_HEIGHT
from flowshop.report.gantt.plan_bars import PlanBars
from flowshop.report.gantt.rows import Span, break_into, open_stretches
from flowshop.report.phrases import visible

_NARROW, _WIDE, _WIDEST = 680, 1100, 1700
_BAR_WIDTH = 9  # room for one line of a standing label
_LONG_NAME = 55  # a longer one takes two lines
_MOST_ROWS = 10
_MOST_LANES = 60
_MOST_LABELS = 5000
_MOST_BARS = 100_000
_MOST_HEIGHT = 9000


class Layout(NamedTuple):
    """`label_size` is None without labels. `shares` replaces bars that are too many to tell."""

    width: float
    lane_height: float
    rows: list[Span]
    label_size: float | None = None
    shares: bool = False

    def width_of(self, row: Span) -> float:
        """All rows have one scale, and the longest has the full width."""
        return self.width * (row[1] - row[0]) / _longest(self.rows)


def lay_out(plans: Sequence[PlanBars], span: float) -> Layout:
    """Find the smallest chart in which most bars can carry their names, or else an overview."""
    lanes = len(plans) * len(plans[0].lanes)
    most_bars = max(plan.most_bars for plan in plans)
    # The orders of a comparison share one axis, so only a single plan runs on over rows.
    most_rows = max(1, min(_MOST_ROWS, _MOST_LANES // lanes)) if len(plans) == 1 else 1
    tallest = _MOST_HEIGHT / lanes
    overview = Layout(_WIDE, min(56 if lanes <= 10 else 24, tallest), [(0, span)], shares=True)
    if most_bars > _WIDE * min(most_rows, 3) or most_bars * lanes > _MOST_BARS:
        return overview

    stretches = open_stretches(plans[0].lanes, span, plans[0].now)
    lengths = np.concatenate([lane.work.end - lane.work.start for lane in plans[0].lanes])
    short_bar = float(np.quantile(lengths, 0.25)) if len(lengths) else span
    if len(lengths) * len(plans) <= _MOST_LABELS:
        name = float(np.quantile([text_width(visible(n), 7) for n in plans[0].names], 0.9))
        bar_width = _BAR_WIDTH * (2 if name > _LONG_NAME else 1)
        fitting = max(34, (name + 4) / WORK_HEIGHT)
        for count in range(1, most_rows + 1):
            height = min(fitting, 72 if lanes * count <= 24 else 46)
            rows = break_into(count, stretches, span)
            # A few slivers must not stretch a small chart.
            needed = min(bar_width * _longest(rows) / short_bar, 80 * most_bars / count)
            # Nor is another row worth a chart that is taller than this one is wide.
            if needed <= min(_WIDE, max(_NARROW + 150 * count, (count + 1) * lanes * height)):
                break
        if needed <= 4 * _WIDEST:
            width = min(_WIDEST, max(_NARROW, math.ceil(needed)))
            return Layout(width, min(height, tallest), rows, 10 if most_bars <= 15 else 8)

    rows = break_into(max(1, min(most_rows, math.ceil(6 * most_bars / _WIDE))), stretches, span)
    if most_bars > _WIDE / 3 and np.median(lengths if len(lengths) else 0) * _WIDE < _longest(rows):
        return overview  # most bars would be under a point wide
    return Layout(_WIDE, min(40 if lanes * len(rows) <= 10 else 22, tallest), rows)


def _longest(rows: list[Span]) -> float:
    return max(right - left for left, right in rows)
