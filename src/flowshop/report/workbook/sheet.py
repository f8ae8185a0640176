"""A worksheet of headings and tables, which prints on one page's width."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from textwrap import wrap
from typing import Any, NamedTuple

from xlsxwriter.utility import xl_col_to_name

from flowshop.report.workbook.cells import Cell, column_xml
from flowshop.report.workbook.looks import Look, Tone

_A4 = 9
_ROW_HEIGHT, _LINE_HEIGHT, _TITLE_HEIGHT, _HEADER_HEIGHT = 19, 15, 26, 34


class Field(NamedTuple):
    """A column of a table. Its `cells` are read only as the file is written."""

    header: str
    style: str
    width: float
    cells: Iterable[Cell] = ()


class _Block(NamedTuple):
    """Rows that share their fields, with a tone and a height for each."""

    first_row: int
    fields: Sequence[Field]
    tones: Sequence[Tone]
    heights: Sequence[int]


def name_width(names: Iterable[str]) -> int:
    """Give a column width that shows the longest name, within reason."""
    return min(60, max(10, 4 + round(1.1 * max(map(len, names), default=0))))


class PrintedSheet:
    def __init__(self, worksheet: Any) -> None:
        self.num_rows = self.num_columns = 0
        self._sheet = worksheet
        self._blocks: list[_Block] = []
        worksheet.set_default_row(_ROW_HEIGHT)
        worksheet.hide_gridlines(2)
        worksheet.set_paper(_A4)
        worksheet.set_landscape()
        worksheet.fit_to_pages(1, 0)
        worksheet.set_margins(0.5, 0.5, 0.6, 0.7)
        worksheet.set_footer("&L&A&RPage &P of &N")

    def heading(self, title: str, remark: str) -> None:
        self.row([title], ["title"], height=_TITLE_HEIGHT)
        self.row([remark], ["remark"])
        self.row([], [])

    def row(
        self,
        cells: Sequence[Cell],
        styles: Sequence[str],
        tone: Tone = "plain",
        height: int = _ROW_HEIGHT,
    ) -> None:
        fields = [Field("", style, 0, [cell]) for cell, style in zip(cells, styles, strict=True)]
        self._add(fields, [tone], [height])

    def table(self, fields: Sequence[Field], tones: Sequence[Tone]) -> None:
        """Add a header, and a row for each of `tones`."""
        headers, styles, widths, _ = zip(*fields, strict=True)
        self.row(headers, styles, "header", _HEADER_HEIGHT)
        for index, width in enumerate(widths):
            self._sheet.set_column(index, index, width)
        heights = [_ROW_HEIGHT] * len(tones)
        fields = [f._replace(cells=list(f.cells)) if f.style == "note" else f for f in fields]
        for field in fields:
            room = int(field.width) - 3
            for row, text in enumerate(field.cells if field.style == "note" else ()):
                if isinstance(text, str) and len(text) > room:
                    needed = _ROW_HEIGHT + _LINE_HEIGHT * (len(wrap(text[:500], room)) - 1)
                    heights[row] = max(heights[row], needed)
        self._add(fields, tones, heights)

    def listing(self, fields: Sequence[Field], tones: Sequence[Tone]) -> None:
        """Add a long table, whose header can filter and stays in view and on every page."""
        self._sheet.autofilter(self.num_rows, 0, self.num_rows + len(tones), len(fields) - 1)
        self._sheet.repeat_rows(0, self.num_rows)
        self._sheet.freeze_panes(self.num_rows + 1, 2)
        self.table(fields, tones)

    def rows_xml(self, look_numbers: Mapping[Look, str]) -> Iterator[str]:
        for first_row, fields, tones, heights in self._blocks:
            rows = list(map(str, range(first_row, first_row + len(tones))))
            columns = [
                column_xml(
                    xl_col_to_name(index),
                    field.style,
                    zip(rows, tones, field.cells, strict=True),
                    look_numbers,
                )
                for index, field in enumerate(fields)
            ]
            for row, height, *cells in zip(rows, heights, *columns, strict=True):
                yield f'<row r="{row}" ht="{height}" customHeight="1">{"".join(cells)}</row>'

    def _add(self, fields: Sequence[Field], tones: Sequence[Tone], heights: Sequence[int]) -> None:
        self._blocks.append(_Block(self.num_rows + 1, fields, tones, heights))
        self.num_rows += len(tones)
        self.num_columns = max(self.num_columns, len(fields))
