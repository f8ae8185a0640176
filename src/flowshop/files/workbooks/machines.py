"""The names, stages and counts on the Machines sheet, and the names that other sheets may use."""

from collections.abc import Sequence
from dataclasses import replace

from flowshop.files.tables import vocabulary as known
from flowshop.files.tables.fields import ListedMachine, MachineColumns
from flowshop.files.tables.headings import rank
from flowshop.files.tables.log import Log
from flowshop.files.tables.numbers import count_numbers, rough
from flowshop.files.tables.sheet import Cell, Column, Verbatim, as_text, filled
from flowshop.files.workbooks.records import Records
from flowshop.model.limits import MAX_MACHINES
from flowshop.model.wording import quote

_OTHER_NAMES = known.phrases("name, id, code, description, group, type")


def with_naming_columns(records: Records, named: set[str], log: Log) -> Records:
    """Settle which columns are the machine and the stage. The times use the `named` words."""
    columns = dict(records.columns)
    first = columns.get("machine")
    is_count = first and known.words(first.title) in known.MACHINE_COUNT and "count" not in columns
    if (
        first
        and is_count
        and "stage" in columns
        and count_numbers(first.cells) == filled(first.cells)
    ):
        columns["count"] = columns.pop("machine")
    if "machine" not in columns:
        columns["machine"] = columns.pop("stage")

    def matches(column: Column) -> int:
        return sum(known.key(as_text(cell)) in named for cell in column.cells)

    others = [
        column
        for column in records.others
        if rank(column.title, known.MACHINE) is not None
        or known.words(column.title) in _OTHER_NAMES
    ]
    best = max([columns["machine"], columns.get("stage", columns["machine"]), *others], key=matches)
    if any(best is column for column in others):
        role = "machine" if len(set(best.cells)) == len(best.cells) else "stage"
        log.note(f"Took {quote(best.title)} of {quote(records.table.sheet.title)} for the {role}.")
        columns[role] = best
    return replace(records, columns=columns, others=[c for c in records.others if c is not best])


def listed_machines(records: Records, log: Log) -> list[ListedMachine]:
    listed = []
    stages: dict[str, str] = {}
    for record in records:
        name, stage = as_text(record.cell("machine")), as_text(record.cell("stage"))
        if not name:
            log.fault(record.where("machine"), "this machine has no name. Give it one")
            continue
        if stage.lower() in known.NOTHING and not isinstance(stage, Verbatim):
            stage = ""
        stage = stages.setdefault(stage if isinstance(stage, Verbatim) else stage.casefold(), stage)
        count = record.read("count", _as_count, f"machine {quote(name)}: the count", log)
        listed.append(ListedMachine(name, record.where("machine"), stage or None, count))
    return listed


def machines_by_name(
    machines: Sequence[MachineColumns], listed: Sequence[ListedMachine]
) -> dict[str, list[int]]:
    """Give the machines that each name stands for: a stage, a counted column, or just one."""
    found: dict[str, list[int]] = {entry.name: [] for entry in listed}  # some may be idle
    for kind in ("stage", "listed_as", "name"):
        groups: dict[str, list[int]] = {}
        for index, machine in enumerate(machines):
            if name := getattr(machine, kind):
                groups.setdefault(name, []).append(index)
        found |= groups
    # A machine is listed in any spelling that finds it, and that must not hide it.
    spelt = {known.key(name) for name, indices in found.items() if indices}
    return {name: own for name, own in found.items() if own or known.key(name) not in spelt}


def _as_count(cell: Cell) -> int | None:
    if cell != "" and rough(cell) not in range(1, MAX_MACHINES + 1):
        raise ValueError(f"is {quote(cell)}. Write a whole number from 1 to {MAX_MACHINES}")
    return int(rough(cell) or 0) or None
