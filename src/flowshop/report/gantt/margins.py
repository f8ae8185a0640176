"""What stands beside the lanes: stages and machines on the left, and their use on the right."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.transforms import ScaledTranslation

from flowshop.report import colours
from flowshop.report.gantt.lettering import text_width
from flowshop.report.gantt.plan_bars import PlanBars
from flowshop.report.phrases import shortened, visible
from flowshop.report.timetable import Timetable
from flowshop.report.use import Usage

_GAP = 8
_BOLDER = 1.15
_SHARE_WIDTH = 26
_TRANSFER = "transfer"


class Margins:
    """`left` and `right` are the room that they need, in points."""

    def __init__(self, timetable: Timetable, lane_height: float) -> None:
        self._size = size = min(9.5, lane_height)
        self._lane_height = lane_height
        self._machines = [shortened(visible(lane.name), 28) for lane in timetable.lanes]
        self._stages = {
            number: shortened(visible(stage.name), 20)
            for number, stage in enumerate(timetable.stages)
            if len(stage.machines) > 1
        }
        names = self._machines + [_TRANSFER] * timetable.line.has_transfers
        self.left = max(text_width(name, size) for name in names) + _GAP
        self._stage_x = -self.left - 2 * _GAP
        if self._stages:
            widths = (text_width(name, size) for name in (*self._stages.values(), "100%"))
            self.left += 2 * _GAP + _BOLDER * max(widths)
        self.right = _GAP + _SHARE_WIDTH

    def frame(self, axes: Axes, plan: PlanBars) -> None:
        axes.set_yticks(plan.middles, self._machines, fontsize=self._size)
        axes.set_ylim(plan.bottom, -0.5)
        axes.tick_params(axis="y", length=0, pad=_GAP, labelcolor=colours.INK)
        axes.tick_params(axis="x", labelsize=8.5, color=colours.MUTED, labelcolor=colours.MUTED)
        axes.grid(axis="x", color=colours.GRID, linewidth=0.5)
        axes.set_axisbelow(True)
        axes.spines[["left", "right", "top"]].set_visible(False)
        axes.spines["bottom"].set_color(colours.MUTED)
        for y in plan.dividers:
            axes.axhline(y, color=colours.TRANSFER, linewidth=0.5, zorder=1.5)
        for strip in plan.strips:
            size = min(7.5, self._size, strip.height * self._lane_height)
            y = strip.top + strip.height / 2
            self._write(axes, -_GAP, y, _TRANSFER, color=colours.MUTED, fontsize=size)
        for number, name in self._stages.items():
            top, bottom = _reach(plan, number)
            x = self._stage_x + _GAP
            self._write(axes, self._stage_x, (top + bottom) / 2, name, fontweight="bold")
            bracket: dict[str, Any] = {"color": colours.MUTED, "linewidth": 0.8, "clip_on": False}
            axes.plot([0, 0], [top - 0.3, bottom + 0.3], transform=_beside(axes, x), **bracket)

    def show_use(self, axes: Axes, plan: PlanBars, width: float) -> None:
        """Write how busy each machine is, beyond `width` points, and each stage under its name."""
        usage, size = Usage(plan.timetable), min(8.5, self._size)
        right = width + self.right
        self._write(
            axes, right, -0.5 - 6 / self._lane_height, "Busy", color=colours.MUTED, fontsize=8
        )
        for number, stage in enumerate(plan.timetable.stages):
            style: dict[str, Any] = {"fontsize": size, "color": colours.MUTED}
            if stage == usage.bottleneck:
                style |= {"color": colours.INK, "fontweight": "bold"}
            for machine in stage.machines:
                share = usage.machines[machine].busy_share
                self._write(axes, right, plan.middles[machine], f"{share:.0%}", **style)
            if number in self._stages:
                y = sum(_reach(plan, number)) / 2 + 1.3 * self._size / self._lane_height
                share = usage.stages[number].busy_share
                self._write(axes, self._stage_x, y, f"{share:.0%}", **style)

    def _write(self, axes: Axes, x: float, y: float, text: str, **style: Any) -> None:
        style = {"fontsize": self._size, "ha": "right", "va": "center_baseline", **style}
        axes.text(0, y, text, transform=_beside(axes, x), **style)


def _reach(plan: PlanBars, stage: int) -> tuple[float, float]:
    machines = plan.timetable.stages[stage].machines
    return plan.middles[machines[0]], plan.middles[machines[-1]]


def _beside(axes: Axes, points: float) -> Any:
    return axes.get_yaxis_transform() + ScaledTranslation(
        points / 72, 0, axes.figure.dpi_scale_trans
    )
