"""What a sheet holds beyond its plain values."""

import re
from dataclasses import dataclass, field
from datetime import date, datetime

from flowshop.files.tables.sheet import Cell, Row, trimmed
from flowshop.files.workbooks.quoting import read_text

RowColumn = tuple[int, int]

_ZERO_1904 = datetime(1904, 1, 1)


@dataclass
class Findings:
    """Facts without which a cell would be misread. A spot is a row and a column, from 0."""

    # Errors such as #REF!, and formulas with no saved result, which would pass for blanks.
    texts: dict[RowColumn, str] = field(default_factory=dict)
    # The time that a date at midnight shows, without which it would pass for the whole day.
    midnights: dict[RowColumn, str] = field(default_factory=dict)
    # The top cell and the last row of cells that are merged downwards.
    merged: list[tuple[RowColumn, int]] = field(default_factory=list)
    hidden_rows: int = 0
    # Whether days count from 1904, so that 30:00 in a clock format arrives as 2 January 1904.
    from_1904: bool = False

    def applied(self, values: list[list[object]]) -> list[Row]:
        """Give a sheet's values as trimmed rows of cells."""
        rows = [
            [value if type(value) is float else _cell(value) for value in row] for row in values
        ]
        if self.from_1904:
            rows = [list(map(_without_1904, row)) for row in rows]

        def put(row: int, column: int, cell: Cell) -> None:
            rows.extend([] for _ in range(row + 1 - len(rows)))
            rows[row] += [""] * (column + 1 - len(rows[row]))
            rows[row][column] = cell

        def get(row: int, column: int) -> Cell:
            return rows[row][column] if row < len(rows) and column < len(rows[row]) else ""

        for spot, text in self.texts.items():
            put(*spot, text)
        for spot, shown in self.midnights.items():
            if type(day := get(*spot)) is date and day.year > 1900:
                put(*spot, f"{day} {shown}")
        for (top, column), bottom in self.merged:
            for row in range(top + 1, min(bottom + 1, len(rows)) if get(top, column) else 0):
                if get(row, column) != "":
                    break
                put(row, column, get(top, column))
        return list(map(trimmed, rows))


def format_codes(number_format: str) -> str:
    """Give a format's letters, without its texts, colours and locale. [h] stays."""
    return re.sub(r'"[^"]*"|\[(?!(?:h+|m+|s+)\])[^\]]*\]|[\\_*].', "", number_format.lower())


def midnight_in(number_format: str) -> str | None:
    """Give how a format shows the time of a date at 00:00, or None if it shows none."""
    codes = format_codes(number_format)
    if "h" not in codes or not ("d" in codes or "y" in codes):
        return None
    return "00:00:00" if "s" in codes else "00:00"


def _without_1904(cell: Cell) -> Cell:
    if isinstance(cell, date) and cell.year == _ZERO_1904.year:
        return datetime.fromisoformat(cell.isoformat()) - _ZERO_1904
    return cell


def _cell(value: object) -> Cell:
    if isinstance(value, str):
        return read_text(value) if value else ""
    if isinstance(value, bool):
        return str(value).upper()
    return value  # type: ignore[return-value]
