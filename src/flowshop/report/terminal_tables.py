"""The tables of the terminal report, shortened when they are long."""

import re
from collections.abc import Iterator, Sequence

from rich.console import RenderableType
from rich.table import Table
from rich.text import Text

from flowshop.model import timing
from flowshop.model.schedule import indices_of, value_of
from flowshop.model.wording import printable
from flowshop.report.phrases import due_date, moment
from flowshop.report.summary import Summary

_MAX_OPERATIONS = 40
_MAX_JOBS, _FIRST_JOBS, _LAST_JOBS = 25, 10, 5
_MAX_JOBS_IN_RIVAL = 6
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
    line = summary.line
    if line.num_jobs * line.num_machines <= _MAX_OPERATIONS:
        yield _by_operation(summary)
    else:
        yield _by_job(summary)
        yield Text("\nFor every operation, add -o plan.xlsx, -o plan.html or --json.", "dim")


def rivals_table(summary: Summary) -> Table:
    """Give the solver's best and each rule's order, a row each."""
    table = _table("Method", f">{summary.objective_name}", "Against the best", "Order", "Guarantee")
    rows = [("best", summary.schedule, "", summary.proof)]
    rows += [(e.name, e.schedule, summary.excess(e.schedule), e.guarantee) for e in summary.rivals]
    for name, schedule, excess, guarantee in rows:
        value = summary.length(value_of(schedule, summary.objective))
        order = listed(schedule.order, _MAX_JOBS_IN_RIVAL)
        _add_row(table, name, value, excess, order, guarantee or "")
    return table


def _by_operation(summary: Summary) -> Table:
    line, schedule = summary.line, summary.schedule
    visits = list(timing.walk(line, indices_of(schedule)))
    has_setups = any(times[0] != times[1] for job in visits for times in job)
    # Four dates would not fit in 80 columns.
    num_setup_columns = 0 if not has_setups else 1 if line.origin else 2
    setup_columns = (">Setup start", ">Setup end")[:num_setup_columns]
    table = _table("Job", "Machine", *setup_columns, ">Start", ">End")
    for name, job in zip(schedule.order, visits, strict=True):
        for index, (machine, ticks) in enumerate(zip(summary.problem.machines, job, strict=True)):
            times = [_when(summary, tick) for tick in ticks]
            setup = (times if ticks[0] != ticks[1] else ["", ""])[:num_setup_columns]
            _add_row(table, "" if index else _cut(name), _cut(machine.name), *setup, *times[2:])
    return table


def _by_job(summary: Summary) -> Table:
    line, schedule, machines = summary.line, summary.schedule, summary.problem.machines
    has_due = any(due is not None for due in line.due)
    start, end = f">Start on {_cut(machines[0].name)}", f">End on {_cut(machines[-1].name)}"
    table = _table(">#", "Job", start, end, *([">Due"] if has_due else []))
    hidden = range(_FIRST_JOBS, line.num_jobs - _LAST_JOBS if line.num_jobs > _MAX_JOBS else 0)
    order = indices_of(schedule)
    for position, visits in enumerate(timing.walk(line, order)):
        if position not in hidden:
            times = [_when(summary, visits[0][2]), _when(summary, visits[-1][3])]
            if (due := line.due[order[position]]) is not None:
                job = summary.problem.jobs[order[position]]
                times.append(_YEAR.sub("", due_date(summary.problem, job, due)))
            _add_row(table, f"{position + 1:,}", _cut(schedule.order[position]), *times)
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


def _when(summary: Summary, tick: int) -> str:
    """Write a moment without its year, which the report gives once."""
    return _YEAR.sub("", moment(summary.problem, summary.line.units(tick)))
