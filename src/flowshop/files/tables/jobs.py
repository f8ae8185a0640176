"""Turn the columns of a job table into jobs."""

import re
from collections.abc import Callable
from datetime import datetime, time
from typing import Any, TypeVar

from flowshop.files.tables import vocabulary as known
from flowshop.files.tables.durations import Durations, NotANumberError
from flowshop.files.tables.fields import JobFields, MachineColumns
from flowshop.files.tables.log import Log, counted
from flowshop.files.tables.moments import Moments
from flowshop.files.tables.numbers import count_numbers
from flowshop.files.tables.sheet import Cell, Column, as_text
from flowshop.model.numbers import Number
from flowshop.model.parts import Job
from flowshop.model.wording import quote

T = TypeVar("T")

_ZERO: Number = 0
_NO_SETUP = ("", "-", "\N{EN DASH}", "\N{EM DASH}")


def read_jobs(fields: JobFields, durations: Durations, moments: Moments, log: Log) -> list[Job]:
    """Read every cell. A faulty one is logged and stood in for, so that the checks can go on."""
    names = _names(fields, log)
    processing = [_processing(machine, names, durations, log) for machine in fields.machines]
    setups = [_setups(machine, names, durations, log) for machine in fields.machines]

    def extra(role: str, convert: Callable[[Cell, Column], Any], default: Any) -> list[Any]:
        if not (column := fields.extras.get(role)):
            return [default] * len(names)
        nothing = {""} if role in ("family", "weight") else known.NOTHING
        values, errors = read_cells(
            column,
            lambda cell: default if as_text(cell).lower() in nothing else convert(cell, column),
            default,
        )
        for at, error in errors:
            log.fault(column.where(at), f"job {quote(names[at])}: {role} {error}")
        return values

    families = extra("family", lambda cell, _: str(as_text(cell)), None)
    releases = extra("release", moments.moment, 0)
    dues = extra("due", moments.moment, None)
    weights = extra("weight", durations.number, 1)
    if "due" in fields.extras and moments.means_whole_days(fields.extras["due"]):
        dues = [due.date() if _is_midnight(due) else due for due in dues]
    times = zip(zip(*processing, strict=True), zip(*setups, strict=True), strict=True)
    return [
        Job(name, *pair, family=family, release=release, due=due, weight=weight)
        for name, pair, family, release, due, weight in zip(
            names, times, families, releases, dues, weights, strict=True
        )
    ]


def read_cells(
    column: Column, convert: Callable[[Cell], T], stand_in: T
) -> tuple[list[T], list[tuple[int, ValueError]]]:
    """Convert a column, each distinct cell once. Also give the faulty positions and why."""
    values: dict[Cell, T] = {}
    errors: dict[Cell, ValueError] = {}
    for cell in dict.fromkeys(column.cells):
        try:
            values[cell] = convert(cell)
        except ValueError as error:
            values[cell], errors[cell] = stand_in, error.with_traceback(None)
    cells = column.cells
    faulty = (
        [(at, errors[cell]) for at, cell in enumerate(cells) if cell in errors] if errors else []
    )
    return list(map(values.__getitem__, cells)), faulty


def _is_midnight(moment: object) -> bool:
    return isinstance(moment, datetime) and moment.time() == time()


def _names(fields: JobFields, log: Log) -> list[str]:
    column = fields.names
    if column is None:
        return [f"J{number}" for number in range(1, fields.num_jobs + 1)]
    names = [str(as_text(cell)) for cell in column.cells]
    # A data frame writes whole numbers as 1001.0 once their column has had a gap.
    if not column.table.sheet.title and all(re.fullmatch(r"\d+[.,]0", name) for name in names):
        names = [name[:-2] for name in names]
    for at, name in enumerate(names):
        if not name:
            names[at] = f"in {column.table.row_name(column.row_ids[at])}"
            log.fault(column.where(at), f"this job has no name. Give it one{_skip(column, at)}")
    return names


def _skip(column: Column, at: int) -> str:
    if column.table.turned:
        return ""
    return f", or leave the row out with --skip-rows {column.row_ids[at] + 1}"


def _processing(
    machine: MachineColumns, names: list[str], durations: Durations, log: Log
) -> list[Number]:
    column = machine.processing
    durations.check_unmixed(column)
    times, errors = read_cells(column, lambda cell: durations.duration(cell, column), _ZERO)
    rows = column.table.sheet.rows
    for at, error in errors:
        job, on = f"job {quote(names[at])}", f"on {quote(machine.name)}"
        if column.cells[at] == "":
            message = f"{job} has no time {on}. Write 0 if it needs none"
        else:
            message = f"{job}: the time {on} {error}"
            message += ". Write its time, or 0" * isinstance(error, NotANumberError)
        if machine.guessed and 2 * len(errors) > len(times) + 1:
            message += f", or leave the column out with --ignore {quote(column.reference)}"
        elif not column.table.turned and not count_numbers(rows[column.row_ids[at]]):
            message += _skip(column, at)
        log.fault(column.where(at), message)
    return times


def _setups(
    machine: MachineColumns, names: list[str], durations: Durations, log: Log
) -> list[Number]:
    column = machine.setup
    if column is None:
        return [0] * len(names)
    durations.check_unmixed(column)
    times, errors = read_cells(
        column, lambda cell: 0 if cell in _NO_SETUP else durations.duration(cell, column), _ZERO
    )
    for at, error in errors:
        subject = f"job {quote(names[at])}: the setup on {quote(machine.name)}"
        log.fault(column.where(at), f"{subject} {error}")
    if blanks := column.cells.count(""):
        log.note(f"Read {counted(blanks, 'blank setup')} on {quote(machine.name)} as 0.")
    return times
