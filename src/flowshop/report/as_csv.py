"""A plan as one rectangular table: a row an operation, machine by machine."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from typing import IO

from flowshop.report.as_json import exact_bound, exact_value
from flowshop.report.clock import Clock
from flowshop.report.facts import compared
from flowshop.report.notes import Notes
from flowshop.report.phrases import exact_writer, visible
from flowshop.report.summary import Summary
from flowshop.report.timetable import Timetable

_TIMES = ("setup_start", "setup_end", "start", "end")

# Where the comma is the decimal mark, a spreadsheet starts a new cell at a semicolon.
_FORMULA_START = re.compile(r"""(?:^|(?<=;))(?=[\s"]*[-+=@\uff0b\uff0d\uff1d\uff20])""")


def write_csv(summary: Summary, file: IO[bytes]) -> None:
    problem = summary.problem
    names = [part.name for part in problem.machines]
    names += [job.name + (job.family or "") for job in problem.jobs]
    # Excel reads UTF-8 only after a byte order mark, which other programs would rather not see.
    encoding = "utf-8" if all(map(str.isascii, names)) else "utf-8-sig"
    text = io.TextIOWrapper(file, encoding, newline="")
    try:
        csv.writer(text).writerows(_orders(summary) if summary.rivals else _operations(summary))
    finally:
        text.detach()


def _inert(name: str) -> str:
    """Put an apostrophe before whatever a spreadsheet would take for a formula."""
    return _FORMULA_START.sub("'", visible(name))


def _operations(summary: Summary) -> Iterator[Sequence[object]]:
    timetable, line = Timetable(summary.schedule), summary.line
    number = exact_writer(line.ticks_per_unit)
    clock = Clock(line.origin, line.ticks_per_unit) if line.origin else None
    notes, totals = Notes(timetable), _totals(summary)
    dated = [f"{name}_at" for name in (*_TIMES, "completion", "due")] if clock else []
    outcome = ("completion", "due", "lateness")
    yield ["machine", "position", "job", "family", *_TIMES, *outcome, *dated, "note", *totals]

    jobs = []
    for row in timetable.completions:
        numbers = ["" if t is None else number(t) for t in (row.end, row.due, row.lateness)]
        dates = ["" if t is None else clock.local(t) for t in (row.end, row.due)] if clock else []
        jobs.append(
            ((row.position, _inert(row.job.name), _inert(row.job.family or "")), numbers, dates)
        )
    for lane in timetable.lanes:
        machine = _inert(lane.name)
        for (job, numbers, dates), times in zip(jobs, lane.times(), strict=True):
            if clock:
                dates = [*map(clock.local, times), *dates]
            note = notes.of(lane, times)
            yield [machine, *job, *map(number, times), *numbers, *dates, note, *totals.values()]


def _totals(summary: Summary) -> dict[str, str]:
    schedule, line, result = summary.schedule, summary.line, summary.result
    weights = 1 if summary.objective == "makespan" else line.weight_scale
    own = summary.own_cost
    return {
        "objective": summary.objective,
        "value": exact_value(summary, schedule, summary.objective),
        "status": result.status if result else "",
        "lower_bound": exact_bound(summary, result) if result else "",
        "makespan": exact_value(summary, schedule, "makespan"),
        "file_order_value": "" if own is None else exact_writer(line.ticks_per_unit * weights)(own),
    }


def _orders(summary: Summary) -> Iterator[Sequence[object]]:
    yield ["name", "objective", "value", "guarantee", "order"]
    for name, schedule, guarantee in compared(summary):
        value = exact_value(summary, schedule, summary.objective)
        yield [name, summary.objective, value, guarantee, _inert(",".join(schedule.order))]
