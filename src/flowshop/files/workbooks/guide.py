"""What a workbook says about itself: a tip on each header, and the Guide sheet."""

from typing import Any

from flowshop.files.tables.vocabulary import data_file

TITLE = "Guide"
_TIP_WIDTH = 100
_LINE_HEIGHT = 15

_TEXTS = data_file("workbooks/guide.toml")
HELP: dict[str, dict[str, str]] = _TEXTS["sheets"]
_INTRODUCTION: list[str] = _TEXTS["introduction"]
_TIMES: dict[str, str] = _TEXTS["times"]


def tip_for(title: str, label: str) -> str | None:
    """Give the tip on a header or a setting."""
    kind = label.rpartition(" ")[2] if title == "Jobs" else ""
    return HELP[title].get(label) or _TIMES.get(f"that name and {kind}")


def write_guide(book: Any) -> None:
    sheet = book.add_worksheet(TITLE)
    sheet.hide_gridlines(2)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    wrapped = book.add_format({"text_wrap": True, "valign": "top"})
    bold = book.add_format({"bold": True, "valign": "top"})
    sheet.set_column(0, 0, 14, bold)
    sheet.set_column(1, 1, 22, wrapped)
    sheet.set_column(2, 2, _TIP_WIDTH, wrapped)
    sheet.write_string(
        0, 0, "How to fill in this workbook", book.add_format({"bold": True, "font_size": 14})
    )
    plain = book.add_format()
    for row, line in enumerate(_INTRODUCTION, 2):
        sheet.write_string(row, 0, line, plain)
    row = len(_INTRODUCTION) + 3
    for title, tips in HELP.items():
        sheet.write_string(row, 0, title)
        for column, tip in (tips | _TIMES if title == "Jobs" else tips).items():
            sheet.write_string(row, 1, column)
            sheet.write_string(row, 2, tip)
            sheet.set_row(row, _LINE_HEIGHT * (1 + len(tip) // _TIP_WIDTH))
            row += 1
        row += 1
