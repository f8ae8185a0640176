"""Worksheets that are written row by row, keep names as text, and print on one page's width."""

import re
from collections.abc import Sequence
from datetime import date
from functools import cache
from textwrap import wrap
from typing import Any, NamedTuple

from xlsxwriter import Workbook

from flowshop.report import colours
from flowshop.report.phrases import shortened, visible

_MOST_NAME_LETTERS = 31
_A4 = 9
_ROW_HEIGHT, _LINE_HEIGHT = 19, 15
_FIRST_DAY = date(1900, 3, 1)  # Excel's calendar is wrong before it, and has nothing before 1900

_CELL = {"valign": "vcenter", "bottom": 1, "bottom_color": colours.GRID}
_TEXT = {**_CELL, "align": "left", "indent": 1}
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 16, "font_color": colours.INK},
    "remark": {"font_color": colours.MUTED},
    "aside": {"font_color": colours.MUTED, "indent": 1},
    "box": {"align": "center", "border": 1, "border_color": colours.MUTED},
    "label": {**_TEXT, "bold": True},
    "text": _TEXT,
    "note": {**_TEXT, "text_wrap": True},
    "number": {**_CELL, "align": "right", "num_format": "General_W"},
    "share": {**_CELL, "align": "right", "num_format": "0.0%_W"},
    "day": {**_CELL, "align": "center", "num_format": "ddd dd mmm yyyy"},
    "date": {**_CELL, "align": "center", "num_format": "ddd dd mmm hh:mm"},
    "second": {**_CELL, "align": "center", "num_format": "ddd dd mmm hh:mm:ss"},
    "date and year": {**_CELL, "align": "center", "num_format": "ddd dd mmm yyyy hh:mm"},
    "second and year": {**_CELL, "align": "center", "num_format": "ddd dd mmm yyyy hh:mm:ss"},
}
_HEADER = {
    "bold": True,
    "font_color": "#ffffff",
    "bg_color": colours.SETUP,
    "text_wrap": True,
    "valign": "top",  # clear of the filter's button
}
_ALERT = {"bold": True, "font_color": colours.LATE, "bg_color": colours.DOWN}

Cell = str | float | date | None


class Column(NamedTuple):
    header: str
    style: str
    width: float


def name_width(names: Sequence[str]) -> int:
    """Give a column width that shows the longest name, within reason."""
    return min(60, max(10, 4 + round(1.1 * max(map(len, names)))))


class Book:
    """A workbook that hands out sheets with names that Excel accepts."""

    def __init__(self, workbook: Workbook) -> None:
        self._workbook = workbook
        self._taken = {"history"}  # Excel keeps this name for itself
        self.format = cache(self._new_format)

    def sheet(self, wanted: str) -> "Sheet":
        plain = re.sub(r"[][:*?/\\]|[^\0-\uffff]|_(?=x[0-9A-Fa-f]{4}_)", "-", visible(wanted))
        name, copy = "", 1
        while not name or name.casefold() in self._taken:
            suffix = f" ({copy})" if copy > 1 else ""
            name = (plain[: _MOST_NAME_LETTERS - len(suffix)].strip("' ") or "Machine") + suffix
            copy += 1
        self._taken.add(name.casefold())
        return Sheet(self, self._workbook.add_worksheet(name))

    def _new_format(self, style: str, header: bool = False, alert: bool = False) -> Any:
        look = _STYLES[style] | (_HEADER if header else _ALERT if alert else {})
        if header and look["align"] == "right":
            look["indent"] = 1
        return self._workbook.add_format(look)


class Sheet:
    def __init__(self, book: Book, worksheet: Any) -> None:
        self._book, self._sheet = book, worksheet
        self._styles: list[str] = []
        self._wrapped: list[tuple[int, int]] = []
        self._row = 0
        worksheet.set_default_row(_ROW_HEIGHT)
        worksheet.hide_gridlines(2)
        worksheet.set_paper(_A4)
        worksheet.set_landscape()
        worksheet.fit_to_pages(1, 0)
        worksheet.set_margins(0.5, 0.5, 0.6, 0.7)
        worksheet.set_footer("&L&A&RPage &P of &N")

    def heading(self, title: str, remark: str) -> None:
        self._sheet.set_row(self._row, 26)
        self.row([shortened(title, 200)], ["title"])
        self.row([remark], ["remark"])
        self.row([], [])

    def header(self, columns: Sequence[Column]) -> None:
        """Start a table, whose columns give their style to the rows that follow."""
        self._styles = [column.style for column in columns]
        self._wrapped = [(i, int(c.width) - 3) for i, c in enumerate(columns) if c.style == "note"]
        self._sheet.set_row(self._row, 34)
        for index, column in enumerate(columns):
            self._sheet.set_column(index, index, column.width)
            self._text(index, column.header, self._book.format(column.style, header=True))
        self._row += 1

    def listing(self, columns: Sequence[Column], length: int) -> None:
        """Start a long table, whose header can filter and stays in view and on every page."""
        self._sheet.autofilter(self._row, 0, self._row + length, len(columns) - 1)
        self._sheet.repeat_rows(0, self._row)
        self.header(columns)
        self._sheet.freeze_panes(self._row, 2)

    def row(
        self, cells: Sequence[Cell], styles: Sequence[str] | None = None, alert: bool = False
    ) -> None:
        sheet, row = self._sheet, self._row
        for index, width in self._wrapped:
            if len(text := str(cells[index])) > width:
                sheet.set_row(row, _ROW_HEIGHT + _LINE_HEIGHT * (len(wrap(text, width)) - 1))
        for index, (cell, style) in enumerate(zip(cells, styles or self._styles, strict=False)):
            look = self._book.format(style, False, alert)
            if cell is None or cell == "":
                sheet.write_blank(row, index, None, look)
            elif isinstance(cell, str):
                self._text(index, cell, look)
            elif not isinstance(cell, date):
                sheet.write_number(row, index, cell, look)
            elif cell.toordinal() < _FIRST_DAY.toordinal():
                self._text(index, str(cell), look)
            else:
                look = self._book.format("day", False, alert) if type(cell) is date else look
                sheet.write_datetime(row, index, cell, look)
        self._row += 1

    def _text(self, column: int, text: str, look: Any) -> None:
        text = visible(text)
        if text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter takes such a string for its own markup, and would not escape it.
            self._sheet.write_rich_string(self._row, column, text[0], text[1], text[2:32767], look)
        else:
            self._sheet.write_string(self._row, column, text, look)
