"""A workbook whose frame comes from XlsxWriter, and whose rows are streamed into that frame.

XlsxWriter makes the styles, the sheets and their print settings. It takes several times as long
over each cell as writing the cell's XML does, and a large plan has millions.
"""

import io
import re
from typing import IO
from zipfile import ZIP_DEFLATED, ZipFile

from xlsxwriter import Workbook
from xlsxwriter.utility import xl_rowcol_to_cell

from flowshop.report.batches import Batcher, OnProgress
from flowshop.report.phrases import visible
from flowshop.report.workbook.looks import LOOKS
from flowshop.report.workbook.sheet import PrintedSheet

_MOST_NAME_LETTERS = 31
_SHEET_DATA = re.compile(r"<sheetData/>|<sheetData>.*</sheetData>", re.DOTALL)
_COMPRESSION = 4  # of 9. More takes much longer, for little


class PrintedBook:
    """Hands out sheets with names that Excel accepts."""

    def __init__(self) -> None:
        self._frame = io.BytesIO()
        self._workbook = Workbook(self._frame, {"in_memory": True})
        self._taken = {"history"}  # Excel keeps this name for itself
        self._sheets: dict[str, PrintedSheet] = {}

    def sheet(self, wanted: str) -> PrintedSheet:
        plain = re.sub(r"[][:*?/\\]|[^\0-\uffff]|_(?=x[0-9A-Fa-f]{4}_)", "-", visible(wanted))
        name, copy = "", 1
        while not name or name.casefold() in self._taken:
            suffix = f" ({copy})" if copy > 1 else ""
            name = (plain[: _MOST_NAME_LETTERS - len(suffix)].strip("' ") or "Machine") + suffix
            copy += 1
        self._taken.add(name.casefold())
        sheet = PrintedSheet(self._workbook.add_worksheet(name))
        self._sheets[_part_name(len(self._sheets))] = sheet
        return sheet

    def save(self, file: IO[bytes], on_progress: OnProgress) -> None:
        # A sample of each look, which the rows will replace, tells the number that it was given.
        for row, properties in enumerate(LOOKS.values()):
            look = self._workbook.add_format(properties)
            self._workbook.worksheets()[0].write_blank(row, 0, None, look)
        self._workbook.close()
        batcher = Batcher(sum(sheet.num_rows for sheet in self._sheets.values()), on_progress)
        with (
            ZipFile(self._frame) as frame,
            ZipFile(file, "w", ZIP_DEFLATED, compresslevel=_COMPRESSION) as book,
        ):
            samples = re.findall(r'<c r="A\d+" s="(\d+)"', frame.read(_part_name(0)).decode())
            look_numbers = dict(zip(LOOKS, samples, strict=True))
            for name in frame.namelist():
                with book.open(name, "w") as part:
                    if name not in self._sheets:
                        part.write(frame.read(name))
                        continue
                    sheet = self._sheets[name]
                    head, tail = _SHEET_DATA.split(frame.read(name).decode())
                    corner = xl_rowcol_to_cell(sheet.num_rows - 1, sheet.num_columns - 1)
                    head = re.sub(r'(?<=<dimension ref=")[^"]*', f"A1:{corner}", head)
                    part.write(f"{head}<sheetData>".encode())
                    for rows in batcher.batches(sheet.rows_xml(look_numbers)):
                        part.write("".join(rows).encode())
                    part.write(f"</sheetData>{tail}".encode())


def _part_name(index: int) -> str:
    return f"xl/worksheets/sheet{index + 1}.xml"
