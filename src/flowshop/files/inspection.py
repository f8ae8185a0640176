"""Show how a file was read, cell by cell, and turn a user's correction into options."""

import hashlib
import json
from dataclasses import replace
from typing import NamedTuple

from flowshop.files.options import ReadOptions
from flowshop.files.read import read_data
from flowshop.files.tables.fields import SIDE_TIMES
from flowshop.files.tables.log import Log
from flowshop.files.tables.references import find_label, split_names, split_pairs
from flowshop.files.tables.sheet import Sheet, Table, as_text, column_letter
from flowshop.files.tables.vocabulary import FIELDS
from flowshop.model.errors import InputError
from flowshop.model.problem import Problem
from flowshop.model.wording import quote

_OF_OPERATIONS = ("machine", "stage", "step", "count")
ROLES = ("job", "time", *FIELDS, "quantity", *SIDE_TIMES, *_OF_OPERATIONS, "ignored")
_MAX_COLUMNS = 1000
_LONGEST_TEXT = 200


class Remark(NamedTuple):
    """A note, a doubt or a fault, with the row and column of the view that it is about."""

    kind: str
    message: str
    cell: tuple[int, int] | None = None


class RowView(NamedTuple):
    index: int  # type: ignore[assignment]
    label: str
    texts: list[str]


class ColumnView(NamedTuple):
    """A column, which of `ROLES` it has, and the machine whose times it holds."""

    index: int  # type: ignore[assignment]
    letter: str
    title: str
    role: str
    machine: str | None


class TableView(NamedTuple):
    """The sheet of the jobs, turned if they run across it. Files with one `key` share a header."""

    sheets: list[str]
    letters: list[str]
    rows: list[RowView]
    more: int
    header: int | None
    operations: bool
    columns: list[ColumnView]
    key: str
    states_zone: bool = False


class Inspection(NamedTuple):
    """There is no `problem` after a fault, and no `table` in a file of another kind."""

    problem: Problem | None
    table: TableView | None
    remarks: list[Remark]


def inspect(data: bytes, name: str, options: ReadOptions, max_rows: int = 200) -> Inspection:
    """Read a file as far as it goes. Show its first rows, and those that a remark is about."""
    log, faults = Log(), []
    try:
        problem, notes = read_data(data, name, options, log)
    except InputError as error:
        problem, notes, faults = None, log.notes, [fault.message for fault in error.faults]
    is_turned = bool(log.table and log.table.turned)

    def remark(kind: str, message: str) -> Remark:
        title, row, column = log.addresses.get(message, ("", -1, -1))
        if not log.sheet or title != log.sheet.title or row < 0:
            return Remark(kind, message)
        return Remark(kind, message, (column, row) if is_turned else (row, column))

    remarks = [remark("fault", message) for message in faults]
    remarks += [remark("doubt" if note in log.doubts else "note", note) for note in notes]
    wanted = {*range(max_rows), *(each.cell[0] for each in remarks if each.cell)}
    table = _view(log.sheet, is_turned, wanted, log) if log.sheet else None
    return Inspection(problem, table, remarks)


def corrected(
    options: ReadOptions, table: TableView, column: int, role: str, machine: str | None = None
) -> ReadOptions:
    """Give the options that read a column in another role. A side time needs its `machine`."""
    chosen = next((each for each in table.columns if each.index == column), None)
    if chosen is None or role not in ROLES:
        raise InputError(f"column {quote(column)} cannot be taken for {quote(role)}.")
    titles = [each.title for each in table.columns]
    # A header wins over a letter, so a letter that is also a header will not do.
    name = chosen.title if chosen.letter in titles and chosen.title else chosen.letter

    def is_other(reference: str) -> bool:
        index = find_label(reference, titles, [each.letter for each in table.columns])
        return index is None or table.columns[index] is not chosen

    meaning = _meaning(role, machine, table.operations)
    pairs = split_pairs(options.columns, "columns", "due=Ship by")
    is_single = role != "time" or table.operations
    meanings = [f"{a}={b}" for a, b in pairs if is_other(b) and not (is_single and a == meaning)]
    meanings += [f"{meaning}={name}"] * (role not in ("job", "ignored"))
    ignore = [*filter(is_other, split_names(options.ignore, titles)), *[name] * (role == "ignored")]
    job_column = options.job_column if options.job_column and is_other(options.job_column) else None
    machines = options.machines
    if machines and not table.operations:
        given = split_names(machines, titles)
        machines = [each for each in given if role == "time" or is_other(each)]
        machines += [name] * (role == "time" and all(map(is_other, given)))
    job_column = name if role == "job" else job_column
    return replace(
        options, columns=meanings, ignore=ignore, job_column=job_column, machines=machines
    )


def _meaning(role: str, machine: str | None, is_operations: bool) -> str:
    if role not in SIDE_TIMES or is_operations:
        return role
    if not machine:
        raise InputError(f"a {role} belongs to a machine. Name it.")
    return f"{json.dumps(machine, ensure_ascii=False)} {role}"


def _view(sheet: Sheet, is_turned: bool, wanted: set[int], log: Log) -> TableView:
    height, width = len(sheet.rows), max(map(len, sheet.rows), default=0)
    if is_turned:
        height, width = width, height

    def text(row: int, column: int) -> str:
        row, column = (column, row) if is_turned else (row, column)
        cells = sheet.rows[row]
        return str(as_text(cells[column]))[:_LONGEST_TEXT] if column < len(cells) else ""

    def label(index: int, is_letter: bool) -> str:
        return column_letter(index) if is_letter else str(index + 1)

    places = range(min(width, _MAX_COLUMNS))
    shown = sorted(row for row in wanted if row < height)
    rows = [RowView(row, label(row, is_turned), [text(row, at) for at in places]) for row in shown]
    letters = [label(at, not is_turned) for at in places]
    table = log.table
    columns = _columns(table, log) if table else []
    header = table.header_id if table else None
    titles = json.dumps([log.is_operations, is_turned, *(column[1:3] for column in columns)])
    key = "" if header is None else hashlib.sha256(titles.encode()).hexdigest()[:16]
    more = height - len(rows)
    return TableView(
        list(log.sheets),
        letters,
        rows,
        more,
        header,
        log.is_operations,
        columns,
        key,
        log.states_zone,
    )


def _columns(table: Table, log: Log) -> list[ColumnView]:
    found = []
    for index, place in enumerate(table.column_ids[:_MAX_COLUMNS]):
        role, machine = log.roles.get(index, ("ignored", None))
        role, title = "time" if role == "piece" else role, str(as_text(table.header[index]))
        found.append(ColumnView(place, table.letter(index), title, role, machine))
    return found
