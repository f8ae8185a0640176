"""Make workbooks in each format from rows of Python values, by other writers than ours."""

import io
from datetime import date, datetime, time, timedelta
from xml.sax.saxutils import escape, quoteattr
from zipfile import ZIP_DEFLATED, ZipFile

from flowshop.files.options import ReadOptions
from flowshop.files.workbooks import read_workbook

_FORMATS = {datetime: "yyyy-mm-dd hh:mm", date: "yyyy-mm-dd", time: "h:mm", timedelta: "[h]:mm"}
_NAMESPACES = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for name in ("office", "table", "text")
)


def read_book(data, **options):
    return read_workbook(data, "plan.xlsx", ReadOptions(**options))


def xlsx(sheets, edit=None):
    import openpyxl

    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row_number, row in enumerate(rows, 1):
            for column_number, value in enumerate(row, 1):
                cell = sheet.cell(row_number, column_number, value)
                cell.number_format = _FORMATS.get(type(value), "General")
    if edit:
        edit(book)
    return _saved(book)


def xls(sheets):
    import xlwt

    book = xlwt.Workbook()
    styles = {kind: xlwt.easyxf(num_format_str=code) for kind, code in _FORMATS.items()}
    for title, rows in sheets.items():
        sheet = book.add_sheet(title)
        for row_number, row in enumerate(rows):
            for column_number, value in enumerate(row):
                style = styles.get(type(value), xlwt.Style.default_style)
                plain = value / timedelta(days=1) if isinstance(value, timedelta) else value
                sheet.write(row_number, column_number, plain, style)
    return _saved(book)


def ods(sheets, extra_rows=""):
    tables = "".join(
        f"<table:table table:name={quoteattr(title)}>"
        + "".join(
            f"<table:table-row>{''.join(map(_ods_cell, row))}</table:table-row>" for row in rows
        )
        + f"{extra_rows}</table:table>"
        for title, rows in sheets.items()
    )
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": '<manifest:manifest xmlns:manifest="urn:manifest"/>',
            "content.xml": f"<office:document-content {_NAMESPACES}><office:body>"
            f"<office:spreadsheet>{tables}</office:spreadsheet>"
            "</office:body></office:document-content>",
        }
    )


def zipped(parts):
    file = io.BytesIO()
    with ZipFile(file, "w", ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def unzipped(data):
    with ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def _saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def _ods_cell(value):
    if value is None:
        return "<table:table-cell/>"
    if isinstance(value, str):
        text = f"<text:p>{escape(value)}</text:p>"
        return f'<table:table-cell office:value-type="string">{text}</table:table-cell>'
    if isinstance(value, bool):
        kind, attribute = "boolean", f'boolean-value="{str(value).lower()}"'
    elif isinstance(value, date):
        kind, attribute = "date", f'date-value="{value.isoformat()}"'
    elif isinstance(value, time | timedelta):
        is_time = isinstance(value, time)
        minutes = 60 * value.hour + value.minute if is_time else value // timedelta(minutes=1)
        kind, attribute = "time", f'time-value="PT{minutes // 60:02}H{minutes % 60:02}M00S"'
    else:
        kind, attribute = "float", f'value="{value}"'
    return f'<table:table-cell office:value-type="{kind}" office:{attribute}/>'
