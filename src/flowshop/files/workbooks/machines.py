"""The names, stages and counts on the Machines sheet, and the names that other sheets may use."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from flowshop.files.tables import vocabulary as known
from flowshop.files.tables.fields import ListedMachine, MachineColumns
from flowshop.files.tables.headings import rank
from flowshop.files.tables.log import Log
from flowshop.files.tables.numbers import count_numbers, rough
from flowshop.files.tables.references import find_name
from flowshop.files.tables.sheet import Cell, Column, Verbatim, as_text
from flowshop.files.workbooks.records import ListSheet
from flowshop.files.workbooks.sheets import Glance
from flowshop.model.limits import MAX_MACHINES
from flowshop.model.wording import quote

_OTHER_NAMES = known.phrases("name, id, code, description, group, type")


class MachineList:
    """The rows of the Machines sheet, under the names that the `times` have for them."""

    def __init__(self, records: ListSheet, times: Glance, log: Log) -> None:
        self.times = times
        self.records, other_names = self._with_naming_columns(records, log)
        self.listed: list[ListedMachine] = []
        self.aliases: dict[str, str] = {}
        stages: dict[str, str] = {}
        for record in self.records:
            cell, stage = record.cell("machine"), as_text(record.cell("stage"))
            name, where = self._name(cell), record.where("machine")
            if not name:
                log.fault(where, "this machine has no name. Give it one")
            if not name or (
                known.words(name) in known.TOTAL and known.key(name) not in times.words
            ):
                continue
            if stage.lower() in known.NOTHING and not isinstance(stage, Verbatim):
                stage = ""
            stage = stages.setdefault(stage if type(stage) is Verbatim else stage.casefold(), stage)
            count = record.read("count", _as_count, f"machine {quote(name)}: the count", log)
            self.listed.append(ListedMachine(name, where, stage or None, count))
            others = (column.cells[record.position] for column in other_names)
            self.aliases |= {as_text(alias): name for alias in (cell, *others) if alias != ""}

    def _name(self, cell: Cell) -> str:
        """A table of operations calls the machine 2 "M2", and so may a header."""
        name = as_text(cell)
        is_number = type(name) is str and name.isdigit()
        is_renamed = is_number and (self.times.is_operations or f"m{name}" in self.times.words)
        return f"M{name}" if is_renamed else name

    def _with_naming_columns(self, records: ListSheet, log: Log) -> tuple[ListSheet, list[Column]]:
        """Settle the columns of machine and stage. Also give those with other names for each."""
        columns = dict(records.columns)
        if columns.keys() & {"machine", "stage", "count"} == {"machine", "stage"}:
            first = columns["machine"]  # as in "Stage, Machines"
            if known.words(first.title) in known.MACHINE_COUNT and count_numbers(first.cells):
                columns["count"] = columns.pop("machine")
        if "machine" not in columns:
            columns["machine"] = columns.pop("stage")

        def matches(column: Column) -> int:
            return sum(known.key(as_text(cell)) in self.times.words for cell in column.cells)

        own = [columns[role] for role in ("machine", "stage") if role in columns]
        others = [column for column in records.others if _could_name(column.title)]
        best = max([*own, *others], key=matches)
        if best.index in (column.index for column in others):
            role = "machine" if _is_unique(best) else "stage"
            log.note(f"Took {quote(best.title)} of {quote(best.table.sheet.title)} for the {role}.")
            columns[role] = best
        rest = [column for column in records.others if column is not best]
        return replace(records, columns=columns, others=rest), [
            *filter(_is_unique, [own[0], *others])
        ]


def machines_by_name(
    machines: Sequence[MachineColumns], aliases: Mapping[str, str]
) -> dict[str, list[int]]:
    """Give the machines that each name stands for: a stage, a counted column, or just one."""
    found: dict[str, list[int]] = {}
    for kind in ("stage", "listed_as", "name"):
        groups: dict[str, list[int]] = {}
        for index, machine in enumerate(machines):
            if name := getattr(machine, kind):
                groups.setdefault(name, []).append(index)
        found |= groups
    # Machines and stages may both go by numbers. Alone, a number is then the machine.
    found |= {f"stage {name}": own for name, own in found.items() if name.isdigit()}
    names = list(found)
    for alias, name in aliases.items():
        if name == f"M{alias}" or find_name(alias, names) is None:
            # A listed machine that no job uses stands for none.
            found[alias] = [] if (at := find_name(name, names)) is None else found[names[at]]
    return found


def _could_name(title: str) -> bool:
    return rank(title, known.MACHINE) is not None or known.words(title) in _OTHER_NAMES


def _is_unique(column: Column) -> bool:
    return len(set(column.cells)) == len(column.cells)


def _as_count(cell: Cell) -> int | None:
    if cell != "" and rough(cell) not in range(1, MAX_MACHINES + 1):
        raise ValueError(f"is {quote(cell)}. Write a whole number from 1 to {MAX_MACHINES}")
    return int(rough(cell) or 0) or None
