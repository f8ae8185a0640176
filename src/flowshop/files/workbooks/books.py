"""Open a workbook of any format, and give its sheets as cells."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, timedelta
from typing import Any
from zipfile import ZipFile

from flowshop.files.options import MAX_FILE_BYTES
from flowshop.files.tables.sheet import Sheet, check_extent
from flowshop.files.workbooks.findings import Findings, format_codes, midnight_in
from flowshop.files.workbooks.ods_scan import scan_ods
from flowshop.files.workbooks.xlsx_scan import scan_xlsx
from flowshop.model.errors import InputError
from flowshop.model.wording import printable

_OLE_MARK = b"\xd0\xcf\x11\xe0"


class WorkbookFile:
    """A workbook. Whatever goes wrong in reading it is an InputError."""

    def __init__(self, data: bytes, name: str) -> None:
        self.name = name
        with _explained(name):
            self._format = _Xls(data, name) if data.startswith(_OLE_MARK) else _Zipped(data, name)
        self.titles = self._format.titles
        self.hidden = self._format.hidden
        self.hidden_rows: dict[str, int] = {}

    def sheet(self, title: str) -> Sheet:
        with _explained(self.name):
            values, findings = self._format.read(title, Sheet(self.name, [], title).label)
            self.hidden_rows[title] = findings.hidden_rows
            return Sheet(self.name, findings.applied(values), title)


def unpacked_size(archive: ZipFile) -> int:
    return sum(member.file_size for member in archive.infolist())


@contextmanager
def _explained(name: str) -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit, ImportError):
        raise
    except BaseException as error:  # calamine's panics are no Exception
        raise InputError(
            f"{printable(name)}: this is no workbook, or it is damaged "
            f"({printable(str(error))[:100] or type(error).__name__}). "
            "Open it in a spreadsheet program and save it again as .xlsx."
        ) from None


class _Zipped:
    """An .xlsx or .ods file."""

    def __init__(self, data: bytes, name: str) -> None:
        from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

        self.archive = ZipFile(io.BytesIO(data))
        if (size := unpacked_size(self.archive)) > MAX_FILE_BYTES:
            raise InputError(
                f"{printable(name)}: it unpacks to {size / 1e6:,.0f} MB, and the limit is "
                f"{MAX_FILE_BYTES // 10**6} MB. Delete the sheets that are not needed, or use CSV."
            )
        if broken := self.archive.testzip():  # this also shows that the stated sizes are true
            raise ValueError(f"its part {broken} is corrupt")
        members = {member.lower().replace("\\", "/") for member in self.archive.namelist()}
        is_xlsx = "xl/workbook.xml" in members
        if not is_xlsx and "content.xml" not in members:
            raise ValueError("it is neither .xlsx, .xls nor .ods")
        self.scanned = None if is_xlsx else scan_ods(self.archive, name)
        self.book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [s for s in self.book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
        self.titles = [sheet.name for sheet in sheets]
        self.hidden = {s.name for s in sheets if s.visible != SheetVisibleEnum.Visible}

    def read(self, title: str, label: str) -> tuple[list[list[object]], Findings]:
        findings = self.scanned[title] if self.scanned else scan_xlsx(self.archive, title, label)
        values: Any = self.book.get_sheet_by_name(title).to_python(skip_empty_area=False)
        return values, findings


class _Xls:
    """A file of Excel 97 to 2003."""

    def __init__(self, data: bytes, name: str) -> None:
        import xlrd

        if "EncryptedPackage".encode("utf-16-le") in data:
            raise InputError(f"{printable(name)}: it has a password. Save a copy without one.")
        self.book = xlrd.open_workbook(
            file_contents=data,
            logfile=io.StringIO(),
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
        )
        self.titles: list[str] = self.book.sheet_names()
        # Loading a sheet only to ask would fill in any far cell that it has.
        states = zip(self.titles, self.book._sheet_visibility, strict=True)
        self.hidden = {title for title, state in states if state}
        # The built-in formats that have no code here are those of East Asian dates.
        formats = (self.book.format_map[xf.format_key].format_str for xf in self.book.xf_list)
        self._codes = [format_codes(code or "ymd") for code in formats]

    def read(self, title: str, label: str) -> tuple[list[list[object]], Findings]:
        sheet = self.book.sheet_by_name(title)
        check_extent(label, sheet.nrows, sheet.ncols)
        findings = Findings(
            merged=[((top, left), past - 1) for top, past, left, _ in sheet.merged_cells],
            hidden_rows=sum(row.hidden for row in sheet.rowinfo_map.values()),
            from_1904=bool(self.book.datemode),
        )
        return [list(map(self._value, sheet.row(at))) for at in range(sheet.nrows)], findings

    def _value(self, cell: Any) -> object:
        import xlrd

        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#VALUE!")
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        if cell.ctype not in (xlrd.XL_CELL_DATE, xlrd.XL_CELL_NUMBER):
            return cell.value
        code = self._codes[cell.xf_index]
        if cell.ctype == xlrd.XL_CELL_NUMBER and "[" not in code:  # xlrd takes [h] for a number
            return cell.value
        if cell.value < 1 or not ("d" in code or "y" in code):
            elapsed = timedelta(seconds=round(cell.value * 86400, 3))
            is_clock = "[" not in code and timedelta() <= elapsed < timedelta(days=1)
            return (datetime.min + elapsed).time() if is_clock else elapsed
        moment: datetime = xlrd.xldate_as_datetime(cell.value, self.book.datemode)
        if cell.value % 1 or moment.year <= 1904:  # the first year stands for durations
            return moment
        day: date = moment.date()
        return f"{day} {shown}" if (shown := midnight_in(code)) else day
