"""The tables of the terminal report, shortened when they are long."""

import re
from collections.abc import Iterator, Sequence

from rich.console import RenderableType
from rich.table import Table
from rich.text import Text

from flowshop.model.schedule import value_of
from flowshop.model.wording import printable
from flowshop.report.delays import PART_NAMES, Explanation
from flowshop.report.phrases import due_date, moment, percent
from flowshop.report.summary import Summary
from flowshop.report.use import USE_NAMES

_MAX_OPERATIONS = 40
_MAX_JOBS, _FIRST_JOBS, _LAST_JOBS = 25, 10, 5
_MAX_JOBS_IN_CELL = 6
_LONGEST_NAME = 60
_NEEDS_QUOTES = re.compile(r'^"|,')
_YEAR = re.compile(r" \d{4}\b")


def listed(names: Sequence[str], most: int) -> str:
    """Join names as `--order` takes them, leaving out the middle if there are more than `most`."""
    if len(names) > most:
        left_out = f"... {len(names) - most // 2 * 2:,} more ..."
        return (
            f"{listed(names[: most // 2], most)}, {left_out}, {listed(names[-(most // 2) :], most)}"
        )
    return ", ".join(
        '"' + name.replace('"', '""') + '"' if _NEEDS_QUOTES.search(name) else name
        for name in names
    )


def timetable(summary: Summary) -> Iterator[RenderableType]:
    """Give every operation if they are few, and otherwise each job's start and end."""
    if sum(len(lane.jobs) for lane in summary.timetable.lanes) <= _MAX_OPERATIONS:
        yield _by_operation(summary)
    else:
        yield _by_job(summary)
        yield Text("\nFor every operation, add -o plan.xlsx, -o plan.html or --json.", "dim")


def rivals_table(summary: Summary) -> Table:
    """Give the solver's best and each rule's plan, a row each."""
    names = (f">{goal.name}" for goal in summary.goals)
    table = _table("Method", *names, "Against the best", "Order", "Guarantee")
    rows = [("best", summary.schedule, "", summary.goals[0].proof)]
    rows += [(e.name, e.schedule, summary.excess(e.schedule), e.guarantee) for e in summary.rivals]
    for name, schedule, excess, guarantee in rows:
        values = (summary.amount(goal, value_of(schedule, goal)) for goal in summary.objectives)
        order = listed(schedule.order, _MAX_JOBS_IN_CELL)
        _add_row(table, name, *values, excess, order, guarantee or "")
    return table


def machines_table(summary: Summary) -> Table:
    """Give the use of each stage and machine, and with overtaking each machine's jobs."""
    rows, line = list(summary.usage.rows()), summary.line
    # Idle time and stops are left to the workbook, so that there is room for the jobs.
    kinds = [kind for kind in range(3) if not kind or any(row.use[kind] for row in rows)]
    headers = [f">{USE_NAMES[kind]}" for kind in kinds]
    table = _table("Machine", *headers, ">Busy", *(["Jobs"] if line.overtaking else []))
    grouped = {machine for stage in line.stages if len(stage) > 1 for machine in stage}
    for name, machines, use in rows:
        cells = [_length(summary, use[kind]) for kind in kinds]
        cells.append(percent(use.busy_share))
        is_machine = len(machines) == 1
        if line.overtaking and is_machine:
            cells.append(listed(summary.schedule.sequences[name], _MAX_JOBS_IN_CELL))
        indent = "  " if is_machine and machines.start in grouped else ""
        _add_row(table, indent + _cut(name), *cells)
    return table


def delays_table(summary: Summary, explanations: Sequence[Explanation]) -> Table:
    """Give the parts of some jobs' time from release to completion."""
    totals = [explanation.total for explanation in explanations]
    kinds = [kind for kind in range(len(PART_NAMES)) if not kind or any(t[kind] for t in totals)]
    table = _table("Why late", *(f">{PART_NAMES[kind]}" for kind in kinds), ">In all")
    for explanation, total in zip(explanations, totals, strict=True):
        ticks = [*(total[kind] for kind in kinds), sum(total)]
        lengths = (_length(summary, length) for length in ticks)
        _add_row(table, _cut(summary.problem.jobs[explanation.job].name), *lengths)
    return table


def _by_operation(summary: Summary) -> Table:
    timetable = summary.timetable
    # More than three dates would not fit in 80 columns.
    num_setup_columns = 0 if not timetable.has_setups else 1 if summary.line.origin else 2
    headers = [*(">Setup start", ">Setup end")[:num_setup_columns], ">Start", ">End"]
    table = _table("Job", "Machine", *headers, *([">Removal end"] * timetable.has_removals))
    for row in timetable.completions:
        for step, (machine, place) in enumerate(timetable.route(row.number)):
            lane = timetable.lanes[machine]
            setup = (lane.setup_start[place], lane.setup_end[place])
            ticks = [*(setup if lane.setups.length[place] else (None, None))[:num_setup_columns]]
            ticks += [lane.start[place], lane.end[place]]
            ticks += [lane.removal_end[place]] if lane.removals.length[place] else []
            times = ("" if tick is None else _when(summary, tick) for tick in ticks)
            _add_row(table, "" if step else _cut(row.job.name), _cut(lane.name), *times)
    return table


def _by_job(summary: Summary) -> Table:
    line, timetable = summary.line, summary.timetable
    start, end = ">Start", ">Completion"
    if line.visits_all and not line.has_transfers:
        first, last = (_cut(timetable.lanes[machine].name) for machine in (0, -1))
        start, end = f">Start on {first}", f">End on {last}"
    table = _table(">#", "Job", start, end, *([">Due"] * timetable.has_due_dates))
    hidden = range(_FIRST_JOBS, line.num_jobs - _LAST_JOBS if line.num_jobs > _MAX_JOBS else 0)
    for position, row in enumerate(timetable.completions):
        if position not in hidden:
            times = [_when(summary, row.start), _when(summary, row.end)]
            if row.due is not None:
                due = due_date(summary.problem, row.job, line.units(row.due))
                times.append(_YEAR.sub("", due))
            _add_row(table, f"{row.position:,}", _cut(row.job.name), *times)
        elif position == hidden.start:
            _add_row(table, "...", f"{len(hidden):,} more")
    return table


def _table(*headers: str) -> Table:
    """Start a table. A header that begins with > is of a column aligned right."""
    table = Table(box=None, pad_edge=False)
    for header in headers:
        title = Text(printable(header.removeprefix(">")))
        table.add_column(title, justify="right" if header[0] == ">" else "left", overflow="fold")
    return table


def _add_row(table: Table, *cells: str) -> None:
    table.add_row(*(Text(printable(cell)) for cell in cells))


def _cut(name: str) -> str:
    return name if len(name) <= _LONGEST_NAME else name[:_LONGEST_NAME] + "..."


def _length(summary: Summary, ticks: int) -> str:
    return summary.length(summary.line.units(ticks)) if ticks else "-"


def _when(summary: Summary, tick: int) -> str:
    """Write a moment without its year, which the report gives once."""
    return _YEAR.sub("", moment(summary.problem, summary.line.units(tick)))
