"""Read a plan from a file of any kind, told by its content."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from flowshop.files.json.syntax import parse
from flowshop.files.options import ReadOptions
from flowshop.files.plans.document import read_document
from flowshop.files.plans.entries import FAMILIES, PlanRow, order_of, sequences_of
from flowshop.files.plans.names import restored
from flowshop.files.plans.sheets import read_entries
from flowshop.files.plans.times import Times
from flowshop.files.read import WORKBOOK_SIGNATURES, is_json, load
from flowshop.files.tables.delimited import split_text
from flowshop.files.tables.log import Log
from flowshop.files.tables.sheet import Cell, Sheet, as_text
from flowshop.files.text import decoded
from flowshop.model.earlier import EarlierPlan, PlannedOperation
from flowshop.model.problem import Problem, line_of
from flowshop.model.wording import counted, printable


class PlanReading(NamedTuple):
    """A plan, and sentences that say what had to be guessed."""

    plan: EarlierPlan
    notes: Sequence[str]


def read_plan(path: str | os.PathLike[str], problem: Problem, **options: Any) -> PlanReading:
    """Read a plan for a problem. The options are `date_order`, `decimal` and `encoding`."""
    name = printable(os.fspath(path))
    return read_plan_data(load(Path(path), name), name, problem, **options)


def read_plan_data(data: bytes, name: str, problem: Problem, **options: Any) -> PlanReading:
    """Read the content of a .json, .csv or .xlsx plan. `name` is what messages call it."""
    given, log = ReadOptions(**options), Log()
    if data.startswith(WORKBOOK_SIGNATURES):
        from flowshop.files.workbooks.books import WorkbookFile

        book = WorkbookFile(data, name)
        return _from_sheets(list(map(book.sheet, book.titles)), name, problem, given, log)
    text, guess = decoded(data, name, given)
    log.notes += [guess] if guess else []
    if is_json(text, name):
        return _from_document(parse(text, name), name, problem, given, log)
    return _from_sheets([split_text(text, name, given)], name, problem, given, log)


def plan_from_data(document: Mapping[str, Any], problem: Problem, name: str) -> PlanReading:
    """Read a plan from the data of a JSON one."""
    return _from_document(document, name, problem, ReadOptions(), Log())


def _from_document(
    given: object, name: str, problem: Problem, options: ReadOptions, log: Log
) -> PlanReading:
    entries, sequences, order = read_document(given, name, log)
    operations, frame = _operations(entries, {}, problem, options, log)
    log.raise_faults()
    return PlanReading(EarlierPlan(operations, sequences, order, *frame), log.notes)


def _from_sheets(
    sheets: Sequence[Sheet], name: str, problem: Problem, options: ReadOptions, log: Log
) -> PlanReading:
    entries = read_entries(sheets, name, log)
    if not entries:
        log.refuse(name, "the plan has no rows")
    tables = [machine.changeover or {} for machine in problem.machines]
    families = {job.family for job in problem.jobs if job.family}.union(*tables)
    known = {
        "job": {job.name for job in problem.jobs},
        "machine": {machine.name for machine in problem.machines},
        **dict.fromkeys(FAMILIES, families),
    }
    names = {
        key: restored(dict.fromkeys(e.cells[key] for e in entries if key in e.cells), among, log)
        for key, among in known.items()
    }
    operations, frame = _operations(entries, names, problem, options, log)
    sequences = sequences_of(entries, operations, log)
    log.raise_faults()
    order = None if line_of(problem).overtaking else order_of(entries, operations)
    return PlanReading(EarlierPlan(operations, sequences, order, *frame), log.notes)


def _operations(
    entries: Sequence[PlanRow],
    names: Mapping[str, Mapping[Cell, str]],
    problem: Problem,
    options: ReadOptions,
    log: Log,
) -> tuple[list[PlannedOperation], tuple[Any, ...]]:
    """Give the rows, and the start and the unit of their numbers if the plan tells them."""
    times = Times(entries, problem, options, log)

    def name(entry: PlanRow, key: str) -> Any:
        cell = entry.cells.get(key)
        return None if cell is None else names[key][cell] if names else str(as_text(cell))

    operations = []
    for entry, row in zip(entries, times.rows, strict=True):
        job, machine, *families = (name(entry, key) for key in ("job", "machine", *FAMILIES))
        operations.append(PlannedOperation._make((job, machine, *row, *families, entry.place)))
    has_twins = any("end_at" in entry.cells or "start_at" in entry.cells for entry in entries)
    halves = [e for e in entries if has_twins and ("start" in e.cells) != ("start_at" in e.cells)]
    if halves and any("start" in entry.cells for entry in entries):
        log.note(
            f"In {counted(len(halves), 'row')} only one of start and start_at is blank, and the "
            f"other counted ({halves[0].place}). Clear both for work that has not begun."
        )
    return operations, (times.zero.start, times.zero.unit) if times.zero else ()
