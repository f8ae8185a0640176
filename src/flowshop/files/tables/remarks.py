"""Leave out the rows that are no data: titles, counts, footers and repeats of the header."""

import re

from flowshop.files.options import ReadOptions
from flowshop.files.tables import vocabulary as known
from flowshop.files.tables.log import Log, listing
from flowshop.files.tables.numbers import count_numbers, rough
from flowshop.files.tables.references import row_numbers
from flowshop.files.tables.sheet import Row, Table, Verbatim, as_text, filled, indent
from flowshop.model.wording import quote

_COMMENT = re.compile(r"#\s|//")
_SENTENCE = re.compile(r"^[*(\[<-]|^#(?!\d)|[:.!]$|: ")
_DASHES = ("", "-", "--", "---", "\N{EN DASH}", "\N{EM DASH}")
_COUNTED = "(?:row|record|job|order|item|line|machine)"
_COUNT = re.compile(
    rf"\d+ {_COUNTED}s?\b.*|{_COUNTED} count|"
    rf"(?:(?:total )?(?:number|no|count) (?:of )?)?{_COUNTED}s"
)


def without_remarks(table: Table, options: ReadOptions, log: Log) -> Table:
    """Drop what is plainly no job. A doubtful row stays, and is refused for its missing times."""
    rows = table.rows
    usual = max(map(count_numbers, rows[:100]), default=0)
    # Counting numbers is slow, so only the ends of the table and its thin rows are looked at.
    first = next((at for at, row in enumerate(rows) if _is_data(row, usual)), 0)
    last = next((at for at in reversed(range(len(rows))) if _is_data(rows[at], usual)), len(rows))
    kept = row_numbers(options, "keep_rows", len(table.sheet.rows))
    dropped, thin = set(), len(table.header) - 2
    for at, row in enumerate(rows):
        is_usual = first <= at <= last and row.count("") < thin and str(row[0])[:1].isalnum()
        if (is_usual and row != table.header) or table.row_ids[at] in kept:
            continue
        before = at < first and table.header_id is None
        apart = at > last and table.row_ids[at] - table.row_ids[last] > at - last
        if row == table.header or _is_remark(
            row, usual, apart=before or apart, below=at > last, num_rows=len(rows) - 1
        ):
            dropped.add(at)
    leave_out(table, dropped, "no job", log)
    return table.without(dropped)


def leave_out(table: Table, positions: set[int], kind: str, log: Log) -> None:
    """Say which rows are left out, and how to keep them."""
    if positions:
        labels = (
            f"{table.row_name(table.row_ids[at])} ({quote(_first_cell(table.rows[at]))})"
            for at in sorted(positions)
        )
        hint = "" if table.turned else " (--keep-rows keeps a row)"
        log.note(f"Left out as {kind}: {listing(labels)}{hint}.")


def looks_like_remark(label: str) -> bool:
    """Whether a row that begins with this could be left out, though it has times."""
    text = known.words(label)
    is_count = _COUNT.fullmatch(text) or text in known.MACHINE_COUNT
    return bool(_COMMENT.match(label) or is_count or _is_label(label))


def _is_label(label: str) -> bool:
    words = set(known.words(label).split()) - {"on", "at", "by"}
    return label.endswith(":") or words <= known.REMARK


def _first_cell(row: Row) -> str:
    return as_text(row[indent(row)])


def _is_data(row: Row, usual: int) -> bool:
    return 2 * count_numbers(row) > usual


def _is_remark(row: Row, usual: int, *, apart: bool, below: bool, num_rows: int) -> bool:
    """`apart` rows are a title or follow a gap. `below` rows follow the last job."""
    if type(row[0]) is str and _COMMENT.match(row[0]):
        return True
    if all(cell in _DASHES for cell in row):
        return True
    if not (apart or below) and filled(row) > 2:
        return False
    label = _first_cell(row)
    text, numbers = known.words(label), [value for value in map(rough, row) if value is not None]
    if isinstance(label, Verbatim) or any(as_text(cell).lower() in known.UNKNOWN for cell in row):
        return False
    if _COUNT.fullmatch(text) and (numbers == [num_rows] or not _is_data(row, usual)):
        return True
    if numbers:
        is_label = _is_label(label) and rough(label) is None
        return (apart or below) and is_label and not _is_data(row, usual)
    says_so = text.partition(" ")[0] in known.REMARK - {"end", "stand"} or _SENTENCE.search(label)
    if below:
        return apart or bool(says_so) or text == "end" or (filled(row) == 1 < text.count(" "))
    return apart or (bool(says_so) and filled(row) == 1)
