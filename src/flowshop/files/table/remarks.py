"""Leave out the rows that are no data: titles, counts, footers and repeats of the header."""

import re

from flowshop.files.options import ReadOptions
from flowshop.files.table import vocabulary as known
from flowshop.files.table.header import count_numbers, filled
from flowshop.files.table.log import Log, listing
from flowshop.files.table.numbers import rough
from flowshop.files.table.references import row_numbers
from flowshop.files.table.sheet import Row, Table, Verbatim, as_text
from flowshop.model.wording import quote

_COMMENT = re.compile(r"#\s|#\D*$|//")
_SENTENCE = re.compile(r"^[*(\[<-]|[:.!]$|: |(?:\S+\s+){3}")
_COUNT = re.compile(r"\d+ (?:rows?|records?|jobs?|orders?|items?|lines?|machines?)\b")


def without_remarks(table: Table, options: ReadOptions, log: Log) -> Table:
    """Drop what is plainly no job. A doubtful row stays, and is refused for its missing times."""
    rows = table.rows
    usual = max(map(count_numbers, rows[:100]), default=0)
    # Counting numbers is slow, so only the ends of the table and its thin rows are looked at.
    first = next((at for at, row in enumerate(rows) if _is_data(row, usual)), 0)
    last = next((at for at in reversed(range(len(rows))) if _is_data(rows[at], usual)), len(rows))
    kept = row_numbers(options, "keep_rows", len(table.sheet.rows))
    dropped = set()
    for at, row in enumerate(rows):
        if table.row_ids[at] in kept:
            continue
        before = at < first and table.header_id is None
        apart = at > last and table.row_ids[at] - table.row_ids[last] > at - last
        if row == table.header or _is_remark(row, usual, before or apart, at > last):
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
    return bool(_COMMENT.match(label))


def _first_cell(row: Row) -> str:
    return next((as_text(cell) for cell in row if cell != ""), "")


def _is_data(row: Row, usual: int) -> bool:
    return 2 * count_numbers(row) > usual


def _is_remark(row: Row, usual: int, outside: bool, below: bool) -> bool:
    if type(row[0]) is str and looks_like_remark(row[0]):
        return True
    if not (outside or below) and filled(row) > 1:
        return False
    label = _first_cell(row)
    if isinstance(label, Verbatim) or _is_data(row, usual):
        return False
    text = known.words(label)
    says_so = (
        text.partition(" ")[0] in known.REMARK or _COUNT.match(text) or _SENTENCE.search(label)
    )
    if filled(row) == 1 and rough(label) is not None:
        return False
    if count_numbers(row):
        return bool(says_so) and (outside or below)
    return outside or bool(says_so) or (below and filled(row) == 1 and len(label.split()) > 2)
