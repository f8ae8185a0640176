"""Find the table on a sheet: its header, and the rows under it."""

import re
from collections import Counter
from datetime import date

from flowshop.files.options import ReadOptions
from flowshop.files.tables import vocabulary as known
from flowshop.files.tables.fields import SIDE_TIMES
from flowshop.files.tables.heading_units import is_unit
from flowshop.files.tables.headings import as_side_time, rank, read_heading
from flowshop.files.tables.log import Log, listing
from flowshop.files.tables.numbers import count_numbers, rough
from flowshop.files.tables.references import row_numbers
from flowshop.files.tables.sheet import (
    Cell,
    Row,
    Sheet,
    Table,
    as_text,
    check_extent,
    filled,
    indent,
    padded,
)
from flowshop.model.limits import MAX_JOBS

_SEARCHED_ROWS = 100


def find_table(sheet: Sheet, options: ReadOptions, log: Log) -> Table:
    """Give the rows from the header on. Without a header, it is blank and has no id."""
    skipped = row_numbers(options, "skip_rows", len(sheet.rows))
    ids = [at for at, row in enumerate(sheet.rows) if row and at not in skipped]
    if not ids:
        log.refuse(sheet.label, "it is empty. Give a header, and a row for each job")
    width = max(map(len, map(sheet.rows.__getitem__, ids)))
    check_extent(sheet.label, len(ids), width)
    if width > 2 * MAX_JOBS:
        log.refuse(sheet.label, f"there are {width:,} columns, and the limit is {MAX_JOBS:,} jobs")
    top = [sheet.rows[at] for at in ids[:_SEARCHED_ROWS]]
    if options.header_row is None:
        position = _header_position(top, ids)
    elif options.header_row and options.header_row - 1 not in ids:
        log.refuse(sheet.label, f"--header-row is {options.header_row}, but that row is empty")
    else:
        position = ids.index(options.header_row - 1) if options.header_row else None
    if position is None:
        return padded(sheet, [], None, ids)
    first, header, last = _whole_header(sheet, ids, position)
    if first:
        above = listing(str(at + 1) for at in ids[:first])
        log.note(f"Left out what stands above the header: row {above} (--header-row moves it).")
    body = ids[last + 1 :]
    if _lacks_corner(header, [sheet.rows[at] for at in body[:_SEARCHED_ROWS]]):
        log.note("The header is one cell short. Took it to start at the second column.")
        header = ["", *header]
    return padded(sheet, header, ids[position], body)


def _header_position(rows: list[Row], ids: list[int]) -> int | None:
    """Choose the fullest row of labels that comes before the table's numbers."""
    numeric = [at for at, row in enumerate(rows) if count_numbers(row) and not _is_labels(row)]
    widths = Counter(filled(rows[at]) for at in numeric)
    width = max(widths, key=lambda count: (widths[count] * count, count), default=1)
    widest = max(widths, default=max(map(len, rows)))
    first_full = next((at for at in numeric if filled(rows[at]) >= width), len(rows))
    left = min(map(indent, rows))
    best, best_score = None, 0
    for at, row in enumerate(rows[: numeric[-1] if numeric else None]):
        pandas_default = at == 0 and len(row) > 2 and _counts_from(row, (0,))
        if not (_is_labels(row) or pandas_default) or filled(row) < min(2, width - 1):
            continue
        size = min(widest, filled(row) + (indent(row) == left + 1))
        has_keyword = size > 1 and any(map(_is_keyword, row))
        stands_apart = at + 1 < len(rows) and ids[at + 1] > ids[at] + 1
        # Numbers above a header are details of the export, unless they have a header themselves.
        in_time = at <= first_full or (has_keyword and (best is None or best + 1 < first_full))
        if in_time and (2 * size > width or has_keyword):
            score = 4 * size + 6 * (has_keyword and not count_numbers(row)) - stands_apart
            if score > best_score and not (count_numbers(row) and best_score >= 4 * size - 1):
                best, best_score = at, score
    return best


def _is_keyword(cell: Cell) -> bool:
    return rank(cell, known.JOB) is not None or rank(cell, known.MACHINE) is not None


def _counts_from(cells: Row, starts: tuple[int, ...]) -> bool:
    values = list(map(rough, cells))
    return any(values == list(range(start, start + len(cells))) for start in starts)


def _is_labels(row: Row) -> bool:
    """Whether a row can be a header. Its labels may be numbers, as in "job,1,2,3" or ",0,1,2"."""
    first, *rest = row[indent(row) :]
    if not count_numbers(row):
        is_comment = not rest and re.match(r"#|//", as_text(first))
        return not is_comment and not any(isinstance(cell, date) for cell in row)
    if _is_keyword(first) and len(known.words(first)) > 2 and len(rest) > 1:
        return True
    if isinstance(first, str) and re.fullmatch(r"(?i)(job|machine)s? ?[\\/] ?\w+", first):
        return True
    if len(known.words(first)) > 2 and len(rest) > 4 and _counts_from(rest, (1,)):
        return rough(first) is None
    roles = (read_heading(cell).role for cell in row if isinstance(cell, str))
    if next(roles, "") == "job" and "setup" in roles:
        return True
    return row[0] == "" and len(row) > 2 and _counts_from(row[1:], (0, 1))


def _is_qualifier(cell: Cell) -> bool:
    """Whether a label says only what kind of time, or what unit, its column holds."""
    heading = read_heading(cell)
    heading = as_side_time(heading, known.SIDE_TIMES) or heading
    return is_unit(cell) or (heading.role in ("time", *SIDE_TIMES) and not heading.stem)


def _has_repeats(row: Row) -> bool:
    return len(set(row) - {""}) < filled(row)


def _whole_header(sheet: Sheet, ids: list[int], position: int) -> tuple[int, Row, int]:
    """Join a header with the groups above it or the units below. Give its first and last row."""
    header = list(sheet.rows[ids[position]])
    header[0] = header[0].removeprefix("# ") if type(header[0]) is str else header[0]
    first = last = position
    if position and ids[position - 1] == ids[position] - 1:
        above = sheet.rows[ids[position - 1]]
        groups = filled(above) > 1 or above[0] == ""
        needed = _has_repeats(header) or any(map(_is_qualifier, above)) or header[0] == ""
        if groups and needed and not count_numbers(above):
            header, first = _joined(above, header), position - 1
    for at in ids[position + 1 : position + 3]:
        below = sheet.rows[at]
        corner_is_free = header[0] == "" or rank(header[0], known.MACHINE) is not None
        if corner_is_free and len(below) == 1 and _is_keyword(below[0]):
            header[0], last = below[0], last + 1  # the name of a data frame's index
            break
        labels = [cell for cell in below[1:] if as_text(cell) not in known.NOTHING]
        qualifiers = sum(map(_is_qualifier, labels))
        continues = 2 * qualifiers >= len(labels) or _has_repeats(header)
        if count_numbers(below) or not labels or not continues:
            break
        header, last = _joined(header, below), last + 1
    return first, header, last


def _joined(upper: Row, lower: Row) -> Row:
    width = max(len(upper), len(lower))
    upper, lower = (row + [""] * (width - len(row)) for row in (upper, lower))
    lower = ["" if as_text(cell) in known.NOTHING else cell for cell in lower]
    is_units = 2 * sum(map(is_unit, lower[1:])) >= filled(lower[1:]) > 0
    repeats = Counter(lower)
    header: Row = []
    group: Cell = ""
    for top, label in zip(upper, lower, strict=True):
        group = top if top != "" else group
        if is_unit(label) and read_heading(top).seconds:
            header.append(top)
        elif is_unit(label):
            header.append(f"{as_text(group)} ({as_text(label).strip('()[]')})")
        elif is_units or label == "" or known.words(label).startswith("unnamed"):
            header.append(top)
        elif read_heading(label).role in ("job", "other", *known.FIELDS) and not _is_qualifier(
            label
        ):
            header.append(label)
        elif repeats[label] > 1 or _is_qualifier(label) or _is_qualifier(group):
            header.append(f"{as_text(group)} {as_text(label)}".strip())
        else:
            header.append(label)
    return header


def _lacks_corner(header: Row, rows: list[Row]) -> bool:
    """Whether the rows begin with names that the header has no cell for, as R writes them."""
    rows = [row for row in rows if count_numbers(row)]
    if not rows or header[0] == "" or any(len(row) != len(header) + 1 for row in rows):
        return False
    if _is_keyword(header[0]):
        return _counts_from([row[0] for row in rows], (0, 1)) and rough(rows[0][1]) is None
    firsts = [row[0] for row in rows]
    return rough(rows[0][-1]) is not None and (
        not count_numbers(firsts) or _counts_from(firsts, (0, 1))
    )
