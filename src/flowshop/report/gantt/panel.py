"""One order between two times: a lane for each machine. Lane k has its middle at y = k."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection

from flowshop.model.schedule import Schedule, indices_of
from flowshop.report import colours
from flowshop.report.bars import Bars, LaneBars, lane_bars
from flowshop.report.gantt.lettering import fitted, text_width
from flowshop.report.phrases import visible
from flowshop.report.timetable import Timetable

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
LATE_STYLE: dict[str, Any] = {"color": colours.LATE, "marker": "^", "markersize": 5, "ls": ""}


class Plan:
    """A schedule made ready to draw, with its stops up to the tick `until`."""

    def __init__(self, schedule: Schedule, colouring: colours.Colouring, until: int) -> None:
        timetable = Timetable(schedule)
        per_unit = timetable.line.ticks_per_unit
        self.lanes = lane_bars(timetable, until)
        self.names = schedule.order
        self.fills = np.array(colouring.colours)[np.array(colouring.of_job)[indices_of(schedule)]]
        self.late = np.array([row.end / per_unit for row in timetable.completions if row.late])
        self.makespan = timetable.makespan / per_unit
        self.most_bars = max(len(bars.start) for lane in self.lanes for bars in lane)


class Panel:
    """Draws on axes whose limits and size are set. Sizes are in points."""

    def __init__(self, axes: Axes, width: float, lane_height: float) -> None:
        self.axes = axes
        self.left, self.right = axes.get_xlim()
        self.width, self.lane_height = width, lane_height
        self.scale = width / (self.right - self.left)

    def draw_bars(self, plan: Plan, label_size: float | None) -> None:
        for y, whole in enumerate(plan.lanes):
            lane = LaneBars(*(bars.within(self.left, self.right) for bars in whole))
            self._boxes(lane.stopped, y, 1, facecolor=colours.OFF_SHIFT, linewidth=0, zorder=0)
            self._boxes(lane.down, y, 1, zorder=1, **DOWN_STYLE)
            self._boxes(lane.setup, y, SETUP_HEIGHT, facecolor=colours.SETUP, linewidth=0)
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

    def draw_shares(self, plan: Plan) -> None:
        """Where bars would be too thin to see, stack the shares of each slice of time."""
        edges = np.linspace(self.left, self.right, int(self.width / 3))
        for y, lane in enumerate(plan.lanes):
            work, setup, _, down, stopped = (bars.shares(edges) for bars in lane)
            layers = (
                (work, colours.WORK),
                (setup, colours.SETUP),
                (down, colours.DOWN_LINE),
                (stopped - down, colours.OFF_SHIFT),
            )
            floor = np.full(len(edges) - 1, y + WORK_HEIGHT / 2)
            for share, colour in layers:
                if share.any():
                    top = floor - WORK_HEIGHT * share
                    lower, upper = np.append(floor, floor[-1]), np.append(top, top[-1])
                    self.axes.fill_between(edges, lower, upper, step="post", color=colour, lw=0)
                    floor = top

    def mark_ends(self, plan: Plan) -> None:
        """Mark the makespan, and the end of each late job."""
        if self.left <= plan.makespan <= self.right:
            self.axes.axvline(plan.makespan, color=colours.INK, linewidth=1, clip_on=False)
        late = plan.late[(plan.late >= self.left) & (plan.late <= self.right)]
        _, apart = np.unique(np.round(late * self.scale), return_index=True)
        y = len(plan.lanes) - 1 + WORK_HEIGHT / 2 + 3 / self.lane_height
        self.axes.plot(late[apart], [y] * len(apart), clip_on=False, zorder=5, **LATE_STYLE)

    def _boxes(self, bars: Bars, y: int, height: float, **style: Any) -> None:
        if len(bars.start):
            xs = np.column_stack((bars.start, bars.start, bars.end, bars.end))
            ys = np.broadcast_to(y + np.array([-1, 1, 1, -1]) * height / 2, xs.shape)
            corners: Sequence[Any] = list(np.dstack((xs, ys)))
            self.axes.add_collection(PolyCollection(corners, **{"zorder": 2, **style}), False)

    def _name_bars(self, plan: Plan, bars: Bars, y: int, size: float) -> None:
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

    def _name_setups(self, plan: Plan, bars: Bars, y: int) -> None:
        """Name the setups that have room, as one made ahead stands apart from its job."""
        style: dict[str, Any] = {"color": "white", "ha": "center", "va": "center_baseline"}
        for start, end, position in zip(*bars, strict=True):
            text = f"for {visible(plan.names[position])}"
            if text_width(text, _SETUP_LABEL_SIZE) + 8 <= (end - start) * self.scale:
                self.axes.text((start + end) / 2, y, text, fontsize=_SETUP_LABEL_SIZE, **style)
