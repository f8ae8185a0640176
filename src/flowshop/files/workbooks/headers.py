"""Find the columns of the Machines, Downtime, Shifts and Changeovers sheets by their headers."""

from dataclasses import replace

from flowshop.files.tables import vocabulary as known
from flowshop.files.tables.headings import rank, read_heading
from flowshop.files.tables.log import Log, listing
from flowshop.files.tables.sheet import Sheet, check_extent, filled, padded
from flowshop.files.tables.vocabulary import phrases, words
from flowshop.files.workbooks.records import WORDS, ListSheet
from flowshop.model.wording import quote

_SEARCHED_ROWS = 20
_STAGE = known.MACHINE["stage"]
_NOUNS = sorted(known.MACHINE, key=lambda noun: (known.MACHINE[noun], noun))
_IN_ANY_LANGUAGE = {
    "machine": ",".join(noun for noun in _NOUNS if known.MACHINE[noun] < _STAGE),
    "stage": ",".join(noun for noun in _NOUNS if known.MACHINE[noun] == _STAGE),
    "machine_count": ",".join(sorted(known.MACHINE_COUNT - {"machines"})),
}
# For each sheet: its columns with their spellings, the best first.
COLUMNS: dict[str, dict[str, str]] = {
    kind: {name: text.format_map(_IN_ANY_LANGUAGE) for name, text in columns.items()}
    for kind, columns in WORDS["columns"].items()
}
_REQUIRED = {
    "Machines": ["machine"],
    "Downtime": ["start"],
    "Shifts": ["days", "start", "end"],
    "Changeovers": ["from"],
}
_STAND_INS = {"machine": "stage", "start": "start date"}


def read_records(sheet: Sheet, kind: str, log: Log) -> ListSheet | None:
    """Find a sheet's columns, or log why they cannot be found."""
    headers, required = COLUMNS[kind], _REQUIRED[kind]
    if not (ids := sheet.used_ids()):
        return None
    check_extent(sheet.label, len(ids), max(map(len, sheet.rows)))
    spellings = [(text, name) for name, listed in headers.items() for text in phrases(listed)]
    ranks = {text: at for at, (text, _) in reversed(list(enumerate(spellings)))}

    def columns_of(row_id: int) -> dict[str, int]:
        found = []
        for index, cell in enumerate(sheet.rows[row_id]):
            forms = (rank(cell, ranks), rank(read_heading(cell).name, ranks))
            found += [(at, index) for at in forms if at is not None][:1]
        return {spellings[at][1]: index for at, index in sorted(found, reverse=True)}

    header_id = max(ids[:_SEARCHED_ROWS], key=lambda row_id: len(columns_of(row_id)))
    found = dict(sorted(columns_of(header_id).items(), key=lambda pair: pair[1]))
    if missing := [name for name in required if not found.keys() & {name, _STAND_INS.get(name)}]:
        log.fault(
            sheet.where(header_id, 0),
            f"the header has no column {listing(map(quote, missing))}. Its columns are "
            f"{listing(headers)}; or leave the sheet out with --ignore {quote(sheet.title)}",
        )
        return None
    table = padded(sheet, sheet.rows[header_id], header_id, [at for at in ids if at > header_id])
    rest = (table.column(at) for at in range(len(table.header)) if at not in found.values())
    columns = {name: table.column(index) for name, index in found.items()}
    return ListSheet(table, columns, [column for column in rest if filled(column.cells)])


def with_corner(sheet: Sheet, log: Log) -> Sheet:
    """Write "from" in the corner of a matrix that has the same labels across and down."""
    for at, row in enumerate(sheet.rows[:_SEARCHED_ROWS]):
        for left in range(min(3, len(row) - 2)):
            across = row[left + 1 :]
            below = sheet.rows[at + 1 : at + 1 + len(across)]
            down = {cell for other in below for cell in other[left : left + 1]}
            if "" not in across and set(across) == down:
                if {"from", "to"} & set(words(row[left]).split()):
                    return sheet
                log.note("Took each row of the changeovers for the family before.")
                header = [*row[:left], "from", *across]
                return replace(sheet, rows=[*sheet.rows[:at], header, *sheet.rows[at + 1 :]])
    return sheet
