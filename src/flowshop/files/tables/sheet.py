"""Cells that remember where they came from."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from datetime import date, time, timedelta
from itertools import filterfalse
from operator import itemgetter
from typing import TypeVar

from flowshop.model.checks import check_size
from flowshop.model.errors import InputError
from flowshop.model.wording import printable

Cell = str | int | float | date | time | timedelta
Row = list[Cell]
K = TypeVar("K", bound=Hashable)
T = TypeVar("T")

# Twice the cells of the largest problem, which has a setup and a time for each operation.
MAX_CELLS = 10_000_000


class Verbatim(str):
    """A name that stood in quotes: it is taken letter for letter, and is never a keyword."""


Address = tuple[str | None, int, int]


class Spot(str):
    """Where a cell is, in words. `address` has its sheet's title, its row and its column."""

    address: Address


@dataclass(frozen=True)
class Sheet:
    """Rows of trimmed cells. A blank cell is "", and a row ends at its last filled cell."""

    file: str
    rows: list[Row]
    title: str | None = None
    separator: str | None = None
    lines: Sequence[int] = ()

    @property
    def label(self) -> str:
        sheet = "" if self.title is None else f", sheet {self.title}"
        return printable(self.file + sheet)

    def used_ids(self) -> list[int]:
        """Give the rows that are not empty."""
        return [at for at, row in enumerate(self.rows) if row]

    def where(self, row: int, column: int) -> str:
        line = f", line {self.lines[row]}" if self.lines else ""
        spot = Spot(f"{self.label}{line}, cell {cell_name(row, column)}")
        spot.address = (self.title, row, column)
        return spot


@dataclass(frozen=True)
class Table:
    """A header and rows, all of one width. `row_ids` and `column_ids` lead back to the sheet."""

    sheet: Sheet
    header: Row
    rows: list[Row]
    header_id: int | None
    row_ids: Sequence[int]
    column_ids: Sequence[int]
    turned: bool = False

    def where(self, row_id: int, column: int) -> str:
        spot = (row_id, self.column_ids[column])
        return self.sheet.where(*(spot[::-1] if self.turned else spot))

    def row_name(self, row_id: int) -> str:
        return f"column {column_letter(row_id)}" if self.turned else f"row {row_id + 1}"

    def letter(self, column: int) -> str:
        """Give what the options call a column: its letter, or its row's number if turned."""
        place = self.column_ids[column]
        return str(place + 1) if self.turned else column_letter(place)

    def column(self, index: int) -> "Column":
        return Column(self, index, list(map(itemgetter(index), self.rows)), self.row_ids)

    def without(self, positions: set[int]) -> "Table":
        """Leave some rows out."""
        if not positions:
            return self
        kept = [position for position in range(len(self.rows)) if position not in positions]
        return replace(
            self, rows=[self.rows[at] for at in kept], row_ids=[self.row_ids[at] for at in kept]
        )


@dataclass(frozen=True)
class Column:
    """Some cells of one column of a table."""

    table: Table
    index: int
    cells: list[Cell]
    row_ids: Sequence[int]
    stated_unit: str | None = None

    @property
    def unit_label(self) -> str:
        """The text that may give the unit: the header, unless an option gives one."""
        return self.stated_unit or self.title

    @property
    def title(self) -> str:
        return as_text(self.table.header[self.index])

    @property
    def reference(self) -> str:
        """What to call the column in a message or an option."""
        return self.title or self.table.letter(self.index)

    def where(self, position: int) -> str:
        return self.table.where(self.row_ids[position], self.index)

    def where_header(self) -> str:
        header_id = self.table.header_id
        return self.where(0) if header_id is None else self.table.where(header_id, self.index)

    def picked(self, positions: Sequence[int]) -> "Column":
        cells, ids = [self.cells[at] for at in positions], [self.row_ids[at] for at in positions]
        return replace(self, cells=cells, row_ids=ids)

    def skip_hint(self, position: int) -> str:
        hint = f", or leave the row out with --skip-rows {self.row_ids[position] + 1}"
        return "" if self.table.turned else hint


def read_cells(
    cells: Sequence[K], convert: Callable[[K], T], stand_in: T, known: dict[K, T] | None = None
) -> tuple[list[T], list[tuple[int, ValueError]]]:
    """Convert each distinct cell once, unless `known`. Also give the faulty positions and why."""
    values = known or {}
    errors: dict[K, ValueError] = {}
    for cell in dict.fromkeys(filterfalse(values.__contains__, cells) if values else cells):
        try:
            values[cell] = convert(cell)
        except ValueError as error:
            values[cell], errors[cell] = stand_in, error.with_traceback(None)
    faulty = [(at, errors[c]) for at, c in enumerate(cells) if c in errors] if errors else []
    return list(map(values.__getitem__, cells)), faulty


def padded(sheet: Sheet, header: Row, header_id: int | None, ids: list[int]) -> Table:
    rows = [header, *map(sheet.rows.__getitem__, ids)]
    width = max(map(len, rows))
    header, *rows = [row if len(row) == width else row + [""] * (width - len(row)) for row in rows]
    return Table(sheet, header, rows, header_id, ids, range(width))


def filled(row: Sequence[Cell]) -> int:
    return len(row) - row.count("")


def indent(row: Row) -> int:
    """Give the place of a row's first filled cell, or 0 if it has none."""
    return next((at for at, cell in enumerate(row) if cell != ""), 0)


def as_text(cell: Cell) -> str:
    """Give a cell as a name: the number 1001.0 is "1001"."""
    if isinstance(cell, str):
        return cell
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def trimmed(row: Row) -> Row:
    """Cut the blank cells off the end of a row."""
    while row and row[-1] == "":
        row.pop()
    return row


def column_letter(index: int) -> str:
    before, last = divmod(index, 26)
    return (column_letter(before - 1) if before else "") + chr(ord("A") + last)


def cell_name(row: int, column: int) -> str:
    return f"{column_letter(column)}{row + 1}"


def check_extent(label: str, height: int, width: int) -> None:
    """Refuse a sheet whose rectangle is too large to hold, before anything fills it."""
    if height * width > MAX_CELLS:
        raise InputError(
            f"{label}: the cells reach to {cell_name(height - 1, width - 1)}, which makes "
            f"{height * width:,} of them, and the limit is {MAX_CELLS:,}. "
            "Delete any stray cell far below or right of the table."
        )


def check_counts(sheet: Sheet, num_jobs: int, num_machines: int) -> None:
    """Refuse too many jobs or machines, before their cells are read."""
    try:
        check_size(num_jobs, num_machines)
    except InputError as error:
        raise InputError(f"{sheet.label}: {error}") from None
