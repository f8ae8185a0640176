"""Write values as the cells that a spreadsheet has for them."""

from collections.abc import Callable, Iterable, Sequence
from datetime import date, datetime, time, timedelta
from typing import Any

from flowshop.model.errors import InputError
from flowshop.model.numbers import as_number
from flowshop.model.wording import quote

Value = str | int | float | date | time | timedelta | None

_MAX_ROWS = 1_048_576
_LONGEST_TEXT = 32_767  # in UTF-16 units, of which an emoji takes two
_FIRST_SAFE_YEAR = 1905  # spreadsheets disagree about earlier days
_WIDTH = 11
_DATE_WIDTH = 21
# Text and times share columns, and all of them should stand under their header.
_ALIGNED = {"align": "center"}
_WIDE = ("job", "machine", "release", "due", "start", "end", "value")


class CellWriter:
    """Writes sheets row by row. Text is always text, never a formula, a number or a link."""

    def __init__(self, book: Any) -> None:
        self.book = book
        self.header = book.add_format(
            {"bold": True, "bg_color": "#DDE6F0", "bottom": 1, **_ALIGNED}
        )
        self._formats: dict[str, Any] = {}

    def sheet(
        self,
        title: str,
        header: Sequence[str],
        rows: Iterable[Sequence[Value]],
        tip_for: Callable[[str], str | None],
    ) -> Any:
        sheet = self.book.add_worksheet(title)
        sheet.freeze_panes(1, 1)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        for column, label in enumerate(header):
            least = _DATE_WIDTH if label.partition(" (")[0] in _WIDE else _WIDTH
            width = min(40, max(least, len(label) + 3))
            sheet.set_column(column, column, width, self._format("General"))
            self._string(sheet, 0, column, label, self.header)
            _prompt(sheet, 0, column, label, tip_for(label))
        for row, values in enumerate(rows, 1):
            if row >= _MAX_ROWS:
                raise InputError(f"the sheet {title} would have too many rows. Use .json instead.")
            if header[0] == "setting":
                _prompt(sheet, row, 0, str(values[0]), tip_for(str(values[0])))
            for column, value in enumerate(values):
                if type(value) is int:
                    sheet.write_number(row, column, value)
                elif value is not None:
                    self._write(sheet, row, column, value)
        return sheet

    def _write(self, sheet: Any, row: int, column: int, value: Value) -> None:
        if isinstance(value, timedelta):
            code = "[h]:mm:ss" if value.seconds % 60 else "[h]:mm"
            sheet.write_number(row, column, value / timedelta(days=1), self._format(code))
        elif isinstance(value, time):
            sheet.write_datetime(row, column, value, self._format("hh:mm"))
        elif isinstance(value, date) and _fits_a_cell(value):
            code = "yyyy-mm-dd"
            if isinstance(value, datetime):
                code += " hh:mm:ss" if value.second else " hh:mm"
            sheet.write_datetime(row, column, value, self._format(code))
        elif isinstance(value, float) and _survives_16_digits(value):
            sheet.write_number(row, column, value)
        else:
            text = value.isoformat() if isinstance(value, date) else str(value)
            self._string(sheet, row, column, text, self._format("@"))

    def _string(self, sheet: Any, row: int, column: int, text: str, style: Any) -> None:
        if len(text.encode("utf-16-le")) > 2 * _LONGEST_TEXT:
            raise InputError(f"{quote(text)} is too long for a cell. Use .json instead.")
        sheet.write_string(row, column, text, style)

    def _format(self, code: str) -> Any:
        if code not in self._formats:
            self._formats[code] = self.book.add_format({"num_format": code, **_ALIGNED})
        return self._formats[code]


def _prompt(sheet: Any, row: int, column: int, label: str, tip: str | None) -> None:
    """Show a tip while a cell is selected."""
    if tip:
        prompt = {"validate": "any", "input_title": label[:32], "input_message": tip}
        sheet.data_validation(row, column, row, column, prompt)


def _fits_a_cell(moment: date) -> bool:
    """A date cell has no room for an offset from UTC."""
    return moment.year >= _FIRST_SAFE_YEAR and getattr(moment, "tzinfo", None) is None


def _survives_16_digits(number: float) -> bool:
    try:
        return as_number(float(f"{number:.16g}")) == number
    except ValueError:
        return False
