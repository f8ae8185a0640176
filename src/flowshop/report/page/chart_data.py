"""What the page's scripts draw from. Times are in the problem's unit from time 0."""

from typing import Any

from flowshop.model.schedule import indices_of
from flowshop.report import colours
from flowshop.report.bars import Bars, lane_bars
from flowshop.report.clock import Clock
from flowshop.report.phrases import due_day, visible
from flowshop.report.summary import Summary
from flowshop.report.timetable import Timetable


def chart_data(
    summary: Summary, timetable: Timetable, colouring: colours.Colouring
) -> dict[str, Any]:
    line, rows = summary.line, timetable.completions
    lanes = lane_bars(timetable)
    return {
        "makespan": line.units(timetable.makespan),
        "calendar": _calendar(summary, timetable),
        "fills": colouring.colours,
        "byFamily": bool(colouring.families),
        "inks": [colours.ink_on(colour) for colour in colouring.colours],
        "jobs": {
            "name": [visible(row.job.name) for row in rows],
            "family": [visible(row.job.family or "") for row in rows],
            "colour": [colouring.of_job[job] for job in indices_of(summary.schedule)],
            "start": [line.units(row.start) for row in rows],
            "end": [line.units(row.end) for row in rows],
            "due": [None if row.due is None else line.units(row.due) for row in rows],
            "dueByDay": [int(due_day(row.job) is not None) for row in rows],
        },
        "machines": [visible(lane.name) for lane in timetable.lanes],
        "lanes": [{kind: _lists(bars) for kind, bars in lane._asdict().items()} for lane in lanes],
        "shows": {
            "setup": any(len(lane.setup.start) for lane in lanes),
            "paused": any(len(lane.paused.start) for lane in lanes),
        },
    }


def _lists(bars: Bars) -> dict[str, list[float]]:
    whole = not (bars.start % 1).any() and not (bars.end % 1).any()
    start, end = (times.astype(int) if whole else times for times in (bars.start, bars.end))
    return {"start": start.tolist(), "end": end.tolist(), "position": bars.position.tolist()}


def _calendar(summary: Summary, timetable: Timetable) -> dict[str, Any] | None:
    """Give the zone's offsets, so that the page reads the same wherever it is opened."""
    line = summary.line
    if line.origin is None:
        return None
    clock = Clock(line.origin, line.ticks_per_unit)
    dues = [due for due in line.due if due is not None]
    offsets = clock.offsets(min([0, *dues]), max([timetable.makespan, *dues]))
    return {
        "zero": line.origin.timestamp,
        "secondsPerUnit": line.origin.seconds_per_unit,
        "offsets": offsets,
    }
