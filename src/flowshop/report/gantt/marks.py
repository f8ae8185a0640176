"""What is drawn over the bars: the critical path, late jobs, now and the makespan."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.transforms import ScaledTranslation

from flowshop.report import colours
from flowshop.report.gantt.panel import WORK_HEIGHT, Panel
from flowshop.report.gantt.plan_bars import PlanBars

LATE_STYLE: dict[str, Any] = {"color": colours.LATE, "marker": "^", "markersize": 5, "ls": ""}
CRITICAL_STYLE: dict[str, Any] = {"color": colours.CRITICAL, "linewidth": 1.3}


def mark_plan(panel: Panel, plan: PlanBars) -> None:
    units, now = plan.timetable.line.units, plan.timetable.now
    _mark_critical_path(panel.axes, plan)
    _mark_late_jobs(panel, plan)
    if panel.left <= (makespan := units(plan.timetable.makespan)) <= panel.right:
        panel.axes.axvline(makespan, color=colours.INK, linewidth=1, clip_on=False)
    if now is not None:
        _mark_now(panel, units(now))


def _mark_critical_path(axes: Axes, plan: PlanBars) -> None:
    """Run a line along the tops of the path's bars, and down from each machine to the next."""
    timetable, corners = plan.timetable, []
    after = [*plan.critical[1:], None]
    for index, ((machine, place), following) in enumerate(zip(plan.critical, after, strict=False)):
        lane, y = timetable.lanes[machine], plan.middles[machine] - WORK_HEIGHT / 2 - 0.06
        if index == 0:
            set_up = lane.setups.length[place] and lane.setup_end[place] == lane.start[place]
            corners.append((lane.setup_start[place] if set_up else lane.start[place], y))
        if following is None:
            corners.append((timetable.makespan, y))
        elif following[0] != machine:
            job = lane.jobs[place]
            leaves = lane.end[place] + timetable.line.stations[machine].transfer[job]
            corners += [
                (leaves, y),
                (leaves, y + plan.middles[following[0]] - plan.middles[machine]),
            ]
    if corners:
        ticks, ys = zip(*corners, strict=True)
        axes.plot(list(map(timetable.line.units, ticks)), ys, zorder=3.5, **CRITICAL_STYLE)


def _mark_late_jobs(panel: Panel, plan: PlanBars) -> None:
    """Point at each late job's completion, from below the last machine that it visits."""
    timetable = plan.timetable
    last_lane = np.zeros(timetable.line.num_jobs)
    for lane, middle in zip(timetable.lanes, plan.middles, strict=True):
        last_lane[list(lane.jobs)] = middle
    ends = np.array([row.end for row in timetable.late]) / timetable.line.ticks_per_unit
    ys = last_lane[[row.number for row in timetable.late]] + WORK_HEIGHT / 2 + 3 / panel.lane_height
    shown = (ends >= panel.left) & (ends <= panel.right)
    ends, ys = ends[shown], ys[shown]
    _, apart = np.unique((np.round(ends * panel.scale), ys), axis=1, return_index=True)
    panel.axes.plot(ends[apart], ys[apart], clip_on=False, zorder=5, **LATE_STYLE)


def _mark_now(panel: Panel, now: float) -> None:
    """Draw a line at `now`, and fade the past."""
    axes = panel.axes
    if now > panel.left:
        axes.axvspan(panel.left, min(now, panel.right), color="white", alpha=0.4, lw=0, zorder=4.5)
    if panel.left <= now <= panel.right:
        axes.axvline(now, color=colours.NOW, linewidth=1.6, clip_on=False, zorder=6)
        above = ScaledTranslation(0, 3 / 72, axes.figure.dpi_scale_trans)
        style: dict[str, Any] = {"color": colours.NOW, "fontweight": "bold", "ha": "center"}
        axes.text(now, 1, "Now", transform=axes.get_xaxis_transform() + above, **style)
