"""What the page's scripts draw from. Times are in the problem's unit from time 0."""

from collections.abc import Collection
from typing import Any

from flowshop.report import colours
from flowshop.report.bars import Bars, lane_bars
from flowshop.report.changes import Changes
from flowshop.report.clock import Clock
from flowshop.report.critical_path import critical_path
from flowshop.report.phrases import due_day, visible
from flowshop.report.timetable import Timetable

_PALETTE = "INK MUTED GRID WORK SETUP REMOVAL TRANSFER OFF_SHIFT DOWN DOWN_LINE LATE NOW"


def palette_css() -> str:
    """Give the colours of the printed charts as CSS variables, such as `--off-shift`."""
    pairs = ((name.lower().replace("_", "-"), getattr(colours, name)) for name in _PALETTE.split())
    return f":root {{ {' '.join(f'--{name}: {colour};' for name, colour in pairs)} }}"


def chart_data(timetable: Timetable, changes: Changes | None, until: int = 0) -> dict[str, Any]:
    """A job is named by its position in the plan's order, and `jobs` has a list for each fact.

    Stops and clock changes run on to the tick `until`, if that is after the plan's end.
    """
    until = max(until, timetable.makespan)
    line, colouring = timetable.line, colours.colouring(timetable.schedule)
    changed = set()
    if changes:
        changed = {*changes.moved, *changes.added, *(each.job for each in changes.changed_machine)}
    return {
        "span": line.units(timetable.makespan) or 1,
        "now": None if line.now is None else line.units(line.now),
        "freeze": 0,
        "calendar": _calendar(timetable, until),
        "hasShifts": any(machine.shifts for machine in timetable.problem.machines),
        "families": list(map(visible, colouring.families)),
        "fills": colouring.colours,
        "inks": list(map(colours.ink_on, colouring.colours)),
        "jobs": _jobs(timetable, colouring, changed),
        "lanes": _lanes(timetable, until),
    }


def _jobs(
    timetable: Timetable, colouring: colours.Colouring, changed: Collection[int]
) -> dict[str, list[Any]]:
    units, rows = timetable.line.units, timetable.completions
    last_lane = {job: at for at, lane in enumerate(timetable.lanes) for job in lane.jobs}
    return {
        "index": [row.number for row in rows],
        "name": [visible(row.job.name) for row in rows],
        "family": [visible(row.job.family or "") for row in rows],
        "colour": [colouring.of_job[row.number] for row in rows],
        "start": [units(row.start) for row in rows],
        "end": [units(row.end) for row in rows],
        "due": [None if row.due is None else units(row.due) for row in rows],
        "dueByDay": [int(due_day(row.job) is not None) for row in rows],
        "late": [int(row.late) for row in rows],
        "changed": [int(row.number in changed) for row in rows],
        "lastLane": [last_lane[row.number] for row in rows],
    }


def _lanes(timetable: Timetable, until: int) -> list[dict[str, Any]]:
    units, positions = timetable.line.units, timetable.positions
    stages = [
        name if len(machines) > 1 else "" for name, machines in timetable.stages for _ in machines
    ]
    lanes: list[dict[str, Any]] = [
        {
            "name": visible(lane.name),
            "stage": visible(stage),
            "operations": {
                "start": list(map(units, lane.start)),
                "end": list(map(units, lane.end)),
                "position": [positions[job] for job in lane.jobs],
            },
            "critical": [],
            **{kind: _lists(own) for kind, own in bars._asdict().items()},
        }
        for lane, stage, bars in zip(
            timetable.lanes, stages, lane_bars(timetable, until), strict=True
        )
    ]
    for machine, place in critical_path(timetable):
        lanes[machine]["critical"].append(lanes[machine]["operations"]["position"][place])
    return lanes


def _lists(bars: Bars) -> dict[str, list[float]]:
    whole = not (bars.start % 1).any() and not (bars.end % 1).any()
    start, end = (times.astype(int) if whole else times for times in (bars.start, bars.end))
    return {"start": start.tolist(), "end": end.tolist(), "position": bars.position.tolist()}


def _calendar(timetable: Timetable, until: int) -> dict[str, Any] | None:
    """Give the zone's offsets, so that the page reads the same wherever it is opened."""
    line = timetable.line
    if line.origin is None:
        return None
    clock = Clock(line.origin, line.ticks_per_unit)
    dues = [due for due in line.due if due is not None]
    offsets = clock.offsets(min([0, *dues]), max([until, *dues]))
    return {
        "zero": line.origin.timestamp,
        "secondsPerUnit": line.origin.seconds_per_unit,
        "offsets": offsets,
    }
