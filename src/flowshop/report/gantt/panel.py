"""The bars of one plan between two times, in a lane for each machine."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection

from flowshop.report import colours
from flowshop.report.bars import Bars, Floats, LaneBars
from flowshop.report.gantt.lettering import fitted, text_width
from flowshop.report.gantt.plan_bars import PlanBars, Strip
from flowshop.report.phrases import visible

WORK_HEIGHT = 0.76
SETUP_HEIGHT = 0.3
_SETUP_LABEL_SIZE = 6.5

DOWN_STYLE: dict[str, Any] = {
    "facecolor": colours.DOWN,
    "edgecolor": colours.DOWN_LINE,
    "hatch": "////",
    "linewidth": 0.5,
}
PAUSE_STYLE: dict[str, Any] = {"color": colours.INK, "linewidth": 1.3, "linestyle": (0, (1, 1.4))}


class Panel:
    """Draws on axes whose limits and size are set. Sizes are in points."""

    def __init__(self, axes: Axes, width: float, lane_height: float) -> None:
        self.axes = axes
        self.left, self.right = axes.get_xlim()
        self.width, self.lane_height = width, lane_height
        self.scale = width / (self.right - self.left)

    def draw_bars(self, plan: PlanBars, label_size: float | None) -> None:
        for strip in plan.strips:
            self._draw_transfers(plan, strip)
        for y, whole in zip(plan.middles, plan.lanes, strict=True):
            lane = LaneBars(*(bars.within(self.left, self.right) for bars in whole))
            self._boxes(lane.stopped, y, 1, facecolor=colours.OFF_SHIFT, linewidth=0, zorder=0)
            self._boxes(lane.down, y, 1, zorder=1, **DOWN_STYLE)
            self._boxes(lane.setup, y, SETUP_HEIGHT, facecolor=colours.SETUP, linewidth=0)
            self._boxes(lane.removal, y, SETUP_HEIGHT, facecolor=colours.REMOVAL, linewidth=0)
            widths = (lane.work.end - lane.work.start) * self.scale
            outline = 0.5 if len(widths) and np.median(widths) > 3 else 0
            fills = plan.fills[lane.work.position].tolist()
            edges = list(map(colours.ink_on, fills))
            self._boxes(lane.work, y, WORK_HEIGHT, facecolor=fills, edgecolor=edges, lw=outline)
            if len(lane.paused.start):
                starts, ends, _ = lane.paused
                self.axes.hlines([y] * len(starts), starts, ends, zorder=3, **PAUSE_STYLE)
            if label_size:
                self._name_bars(plan, lane.work, y, label_size)
                self._name_setups(plan, lane.setup, y)

    def draw_shares(self, plan: PlanBars) -> None:
        """Where bars would be too thin to see, stack the shares of each slice of time."""
        edges = np.linspace(self.left, self.right, int(self.width / 3))
        for top, height, bars, tracks in plan.strips:
            moving = np.searchsorted(bars.start, edges) - np.searchsorted(np.sort(bars.end), edges)
            tops = top + height * (1 - moving / (1 + tracks.max()))
            self.axes.fill_between(edges, top + height, tops, color=colours.TRANSFER, lw=0)
        for y, lane in zip(plan.middles, plan.lanes, strict=True):
            down = lane.down.shares(edges)
            layers = (
                (lane.work.shares(edges), colours.WORK),
                (lane.setup.shares(edges), colours.SETUP),
                (lane.removal.shares(edges), colours.REMOVAL),
                (down, colours.DOWN_LINE),
                (lane.stopped.shares(edges) - down, colours.OFF_SHIFT),
            )
            floor = np.full(len(edges) - 1, y + WORK_HEIGHT / 2)
            for share, colour in layers:
                if share.any():
                    top = floor - WORK_HEIGHT * share
                    lower, upper = np.append(floor, floor[-1]), np.append(top, top[-1])
                    self.axes.fill_between(edges, lower, upper, step="post", color=colour, lw=0)
                    floor = top

    def _draw_transfers(self, plan: PlanBars, strip: Strip) -> None:
        bars, num_tracks = strip.bars, 1 + int(strip.tracks.max())
        pitch = strip.height / (num_tracks + 1)
        shown = (bars.end > self.left) & (bars.start < self.right)
        ys = strip.top + pitch * (strip.tracks[shown, np.newaxis] + 1)
        bars = bars.within(self.left, self.right)
        fills = plan.fills[bars.position].tolist()
        outline = 0.35 if pitch * self.lane_height > 2.5 else 0
        self._boxes(bars, ys, 0.8 * pitch, facecolor=fills, edgecolor=colours.MUTED, lw=outline)

    def _boxes(self, bars: Bars, y: float | Floats, height: float, **style: Any) -> None:
        if len(bars.start):
            xs = np.column_stack((bars.start, bars.start, bars.end, bars.end))
            ys = np.broadcast_to(y + np.array([-1, 1, 1, -1]) * height / 2, xs.shape)
            corners: Sequence[Any] = list(np.dstack((xs, ys)))
            self.axes.add_collection(PolyCollection(corners, **{"zorder": 2, **style}), False)

    def _name_bars(self, plan: PlanBars, bars: Bars, y: float, size: float) -> None:
        for start, end, position in zip(*bars, strict=True):
            width, height = (end - start) * self.scale, WORK_HEIGHT * self.lane_height
            if label := fitted(visible(plan.names[position]), width, height, size):
                self.axes.text(
                    (start + end) / 2,
                    y,
                    label.text,
                    fontsize=label.size,
                    rotation=label.rotation,
                    rotation_mode="anchor",
                    color=colours.ink_on(plan.fills[position]),
                    ha="center",
                    va="center" if "\n" in label.text else "center_baseline",
                    zorder=4,
                )

    def _name_setups(self, plan: PlanBars, bars: Bars, y: float) -> None:
        """Name the setups that have room, as one made ahead stands apart from its job."""
        style: dict[str, Any] = {"color": "white", "ha": "center", "va": "center_baseline"}
        for start, end, position in zip(*bars, strict=True):
            text = f"for {visible(plan.names[position])}"
            if text_width(text, _SETUP_LABEL_SIZE) + 8 <= (end - start) * self.scale:
                self.axes.text((start + end) / 2, y, text, fontsize=_SETUP_LABEL_SIZE, **style)
