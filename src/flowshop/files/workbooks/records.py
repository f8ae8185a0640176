"""The rows of a sheet that is a plain list under a header, such as Downtime."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from flowshop.files.tables.log import Log, listing
from flowshop.files.tables.references import find_name, no_such_machine
from flowshop.files.tables.sheet import Cell, Column, Table, Verbatim, as_text, filled
from flowshop.files.tables.vocabulary import REMARK, data_file, key, meanings, phrases, words
from flowshop.model.wording import quote, suggestion

T = TypeVar("T")

WORDS = data_file("workbooks/words.toml")
_FLAGS = meanings(WORDS["flags"])
_EVERY_MACHINE = ("", "all", "all machines", "line", "whole line")
_FOR_PEOPLE = REMARK | set(phrases("reason, description, name, shift"))


@dataclass(frozen=True)
class ListSheet:
    """A sheet's columns by what they hold, and the others."""

    table: Table
    columns: dict[str, Column]
    others: list[Column]

    def __iter__(self) -> Iterator["ListRow"]:
        """Give the rows that hold more than a remark."""
        for at, row in enumerate(self.table.rows):
            cells = [column.cells[at] for column in self.columns.values()]
            is_remark = filled(row) == 1 and type(row[0]) is str and row[0].startswith("# ")
            if filled(cells) and not is_remark:
                yield ListRow(self, at)

    def with_machine_column(self, names: Sequence[str], log: Log) -> "ListSheet":
        """Find the machines under another header. Without any, each row is about them all."""
        if self.columns.keys() & {"machine", "stage"} or len(names) < 2:
            return self
        sheet, keys = self.table.sheet, set(map(key, names))
        for column in self.others:
            cells = {key(as_text(cell)) for cell in column.cells} - {""}
            if 2 * len(cells & keys) >= len(cells) > 0:
                log.note(f"Took {quote(column.title)} of {quote(sheet.title)} for the machine.")
                others = [other for other in self.others if other is not column]
                return replace(self, columns={"machine": column, **self.columns}, others=others)
        for at, row in enumerate(sheet.rows[: self.table.header_id]):
            if filled(row) == 1 and key(as_text(row[-1])) in keys:
                log.fault(
                    sheet.where(at, len(row) - 1),
                    f'{quote(row[-1])} stands above the header. Put it in a column "machine"',
                )
        log.note(f'{quote(sheet.title)} has no column "machine", so it holds for every machine.')
        return self

    def leave_out_others(self, known: Sequence[str], log: Log) -> None:
        """Note the columns that are not read, but refuse what looks like a slip of the pen."""
        others = [column for column in self.others if words(column.title) not in _FOR_PEOPLE]
        for column in others:
            # "State" and "Country" are no slips.
            missing = [name for name in known if name not in (*self.columns, "stage", "count")]
            if hint := suggestion(column.title, missing):
                log.fault(column.where_header(), f"{quote(column.title)} is unknown.{hint}")
        if others:
            names = listing(quote(column.reference) for column in others)
            log.note(f"Left out the columns {names} of the sheet {quote(self.table.sheet.title)}.")


@dataclass(frozen=True)
class ListRow:
    """One row of such a sheet."""

    records: ListSheet
    position: int

    def cell(self, name: str) -> Cell:
        column = self.records.columns.get(name)
        return column.cells[self.position] if column else ""

    def where(self, name: str) -> str:
        columns = self.records.columns
        return (columns.get(name) or next(iter(columns.values()))).where(self.position)

    def read(self, name: str, convert: Callable[[Cell], T], subject: str, log: Log) -> T | None:
        """Convert a cell, or log why it cannot be and give None."""
        try:
            return convert(self.cell(name))
        except ValueError as error:
            reason = "is missing" if self.cell(name) == "" else error
            log.fault(self.where(name), f"{subject} {reason}")
            return None

    def machines(self, groups: Mapping[str, list[int]], log: Log) -> list[int] | None:
        """Give the machines that the row is about, or None if it is about the whole line."""
        column = "stage" if self.cell("machine") == "" else "machine"
        cell, names = as_text(self.cell(column)), list(groups)
        if column == "stage" and f"stage {cell}" in groups:
            return groups[f"stage {cell}"]
        if (index := find_name(cell, names)) is not None:
            return groups[names[index]]
        if type(cell) is str and cell.lower() in (*_EVERY_MACHINE, "*"):
            return None
        parts = [cell] if isinstance(cell, Verbatim) else cell.replace(";", ",").split(",")
        found = []
        for part in map(str.strip, parts):
            if (index := find_name(part, names)) is None:
                log.fault(self.where(column), no_such_machine(part, names))
            else:
                found += groups[names[index]]
        return list(dict.fromkeys(found))


def as_flag(cell: Cell) -> bool:
    """Read yes or no. Every flag is yes unless it is said otherwise."""
    text = words(str(as_text(cell)))
    if cell != "" and text not in _FLAGS:
        raise ValueError(f"is {quote(cell)}. Write yes or no")
    return _FLAGS.get(text) != "no"
