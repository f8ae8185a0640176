"""What is drawn over the bars: the critical path, late jobs, now and the makespan."""

from itertools import groupby, pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.transforms import ScaledTranslation

from flowshop.report import colours
from flowshop.report.gantt.panel import WORK_HEIGHT, Panel
from flowshop.report.gantt.plan_bars import PlanBars

LATE_STYLE: dict[str, Any] = {"color": colours.LATE, "marker": "^", "markersize": 5, "ls": ""}
CRITICAL_STYLE: dict[str, Any] = {"color": colours.CRITICAL, "linewidth": 1.8}
_LINK_STYLE: dict[str, Any] = {"color": colours.CRITICAL, "linewidth": 0.8}


def mark_plan(panel: Panel, plan: PlanBars) -> None:
    makespan = plan.timetable.line.units(plan.timetable.makespan)
    _mark_critical_path(panel.axes, plan)
    _mark_late_jobs(panel, plan)
    if panel.left <= makespan <= panel.right:
        panel.axes.axvline(makespan, color=colours.INK, linewidth=1, clip_on=False)
    if plan.now is not None:
        _mark_now(panel, plan.now)


def _mark_critical_path(axes: Axes, plan: PlanBars) -> None:
    """Rule a line over the path's bars on each machine, and link the lines behind the bars."""
    timetable, per_unit = plan.timetable, plan.timetable.line.ticks_per_unit
    legs: list[list[tuple[float, float]]] = []
    for machine, steps in groupby(plan.critical, key=lambda step: step[0]):
        places = [place for _, place in steps]
        lane, first, last = timetable.lanes[machine], places[0], places[-1]
        # A setup is on the path unless it was made ahead, while the job was still on its way.
        made_ahead = legs and timetable.line.stations[machine].anticipatory
        ahead = made_ahead or lane.setup_end[first] < lane.start[first]
        start = lane.start[first] if ahead else lane.setup_start[first]
        end = lane.end[last]
        if (machine, last) == plan.critical[-1] and lane.removal_end[last] == timetable.makespan:
            end = timetable.makespan
        y = plan.middles[machine] - WORK_HEIGHT / 2 - 0.05
        legs.append([(start / per_unit, y), (end / per_unit, y)])
    if legs:
        links = [[upper[1], lower[0]] for upper, lower in pairwise(legs)]
        axes.add_collection(LineCollection(legs, zorder=3.5, **CRITICAL_STYLE), False)
        axes.add_collection(LineCollection(links, zorder=1.8, **_LINK_STYLE), False)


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
