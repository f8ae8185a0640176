"""Find a plan's rows: in one table of all machines, or in a dispatch list for each."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from flowshop.files.plans.entries import KEYS, PlanRow
from flowshop.files.tables.log import Log
from flowshop.files.tables.sheet import Cell, Sheet, as_text, indent
from flowshop.files.tables.totals import looks_like_total
from flowshop.files.tables.vocabulary import words
from flowshop.model.wording import quote

_SEARCHED_ROWS = 20
_OTHER_KEYS = ("position", "note", "repeated_hour", "done", "guarantee")
_KEY_OF = {words(key): key for key in (*KEYS, *_OTHER_KEYS)} | {"no": "position"}


def read_entries(sheets: Sequence[Sheet], name: str, log: Log) -> list[PlanRow]:
    """Give the rows of all dispatch lists, or else of the first table with machines and jobs."""
    tables = [(sheet, *_header(sheet)) for sheet in sheets]
    lists = [
        (sheet, at, columns, machine)
        for sheet, at, columns in tables
        if (machine := _listed_machine(sheet, at, columns))
    ]
    whole = [(*table, "") for table in tables if {"machine", "job"} <= table[2].keys()]
    if not (lists or whole):
        is_comparison = any("guarantee" in columns for _, _, columns in tables)
        log.refuse(
            name,
            f"this is {'a comparison, and ' * is_comparison}no plan: it has neither dispatch "
            'lists nor the columns "machine" and "job". Give a plan that solve or evaluate wrote',
        )
    return [entry for table in lists or whole[:1] for entry in _entries(*table, log)]


def _header(sheet: Sheet) -> tuple[int, dict[str, int]]:
    """Give the header's row, and each known column's place in it."""

    def columns(at: int) -> dict[str, int]:
        keys = (_KEY_OF.get(words(cell)) for cell in sheet.rows[at])
        return {key: index for index, key in reversed(list(enumerate(keys))) if key}

    headers = [(at, columns(at)) for at in range(min(len(sheet.rows), _SEARCHED_ROWS))]
    return max(headers, key=lambda header: len(header[1]), default=(0, {}))


def _listed_machine(sheet: Sheet, header: int, columns: dict[str, int]) -> Cell:
    """Give the machine whose dispatch list a sheet is. The name on a tab may be cut short."""
    above = [row[indent(row)] for row in sheet.rows[: header + 1] if row]
    for title, remark in pairwise(above):
        if words(remark).startswith("dispatch list"):
            return title
    return (sheet.title or "") if "done" in columns and "machine" not in columns else ""


def _entries(
    sheet: Sheet, header: int, columns: dict[str, int], machine: Cell, log: Log
) -> Iterator[PlanRow]:
    if "job" not in columns:
        log.refuse(sheet.label, 'the dispatch list has no header "Job". Put it back')
    label, titles = sheet.label, sheet.rows[header]
    keys = [_KEY_OF.get(words(title)) for title in titles]
    for title, key in zip(titles, keys, strict=True):
        if key in KEYS and keys.count(key) > 1:
            log.refuse(label, f"two columns are headed {quote(title)}. Rename or delete one")
    for at, row in enumerate(sheet.rows[header + 1 :], start=header + 1):
        cells = {key: row[i] for key, i in columns.items() if i < len(row) and row[i] != ""}
        is_remark = len(row) <= 1 or not cells.keys() & KEYS or looks_like_total(row[0])
        if (is_remark and "job" not in cells) or row == titles:
            continue
        place = f"{label}, row {at + 1}"
        cells = {"machine": machine} | cells if machine else cells
        if missing := [key for key in ("job", "machine") if key not in cells]:
            log.fault(place, f"the {missing[0]} is missing. Fill it in, or delete the row")
        elif sheet.title is None and len(row) > len(titles):
            log.fault(
                place,
                f"{quote(as_text(row[-1]))} stands under no header, so the cells may have "
                "shifted. Look for a separator inside a number or a name",
            )
        else:
            yield PlanRow(place, cells)
