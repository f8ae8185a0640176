"""Find the column that names the jobs."""

from collections.abc import Sequence

from flowshop.files.tables import vocabulary as known
from flowshop.files.tables.headings import Heading, is_numbered_machine, rank
from flowshop.files.tables.log import Log
from flowshop.files.tables.numbers import count_numbers, rough
from flowshop.files.tables.sheet import Cell, Column, as_text, filled
from flowshop.model.wording import quote

_SAMPLE = 1000


def find_job_column(
    columns: dict[int, Column], headings: dict[int, Heading], log: Log
) -> int | None:
    """Choose by the header, then the first column of text, then a first column of job numbers."""
    ranks = {
        index: rank(heading.name, known.JOB) or 0
        for index, heading in headings.items()
        if heading.role == "job" and filled(columns[index].cells)
    }
    ranked = sorted(ranks, key=ranks.__getitem__)
    texts = [
        index
        for index, heading in headings.items()
        if heading.role == "" and _is_names(columns[index].cells[:_SAMPLE])
    ]
    if ranked and ranks[ranked[0]] < known.JOB["no"]:
        unique = [index for index in ranked if _is_unique(columns[index].cells)]
        return (ranked if ranks[ranked[0]] == 0 else unique or ranked)[0]
    order = list(headings)
    if texts and texts[0] in order[:2]:
        if _is_unique(columns[texts[0]].cells):
            return texts[0]
        # Text that repeats is a customer or a product, and the number before it the order.
        if not ranked:
            return order[0] if _is_unique(columns[order[0]].cells) else texts[0]
    if ranked or not order:
        return ranked[0] if ranked else None
    first = order[0]
    column, heading = columns[first], headings[first]
    if heading.role == "other" and _is_unique(column.cells):
        identifies = known.words(heading.name).rpartition(" ")[2] in known.IDENTIFIER - {"index"}
        if identifies or _is_names(column.cells[:_SAMPLE]):
            return first
    could_be = heading.role == "" and not is_numbered_machine(heading.name) and len(order) > 1
    others = [columns[index] for index in order[1:] if headings[index].role in ("", "time")]
    if could_be and is_job_numbers(column, others):
        log.note(
            f"Took column {quote(column.reference)} for job numbers, not for a machine "
            "(--job-column none makes it one)."
        )
        return first
    return next((index for index in texts if _is_unique(columns[index].cells)), None)


def is_job_numbers(column: Column, times: Sequence[Column]) -> bool:
    """Whether a column counts up, has leading zeros, or dwarfs the times as order numbers do."""
    cells = column.cells
    values = [value for value in map(rough, cells) if value is not None and not value % 1]
    if len(values) < len(cells) or not _is_unique(cells):
        return False
    if not column.title and column.table.header_id is not None:
        return True
    if any(as_text(cell).isdigit() and as_text(cell)[:-1].startswith("0") for cell in cells[:50]):
        return True
    low, span = min(values), max(values) - min(values) + 1
    if span == len(values) and values == sorted(values):
        if len(values) >= (3 if low in (0, 1) and len(times) > 1 else 5):
            return True
    elif span == len(values) >= 8 and low == 1:
        return True
    longest = max(
        (rough(cell) or 0 for other in times for cell in other.cells[:_SAMPLE]), default=0
    )
    same_length = len(str(int(low))) == len(str(int(max(values))))
    return low >= 100 and same_length and (low >= 20 * longest or span <= len(values) > 2)


def _is_unique(cells: list[Cell]) -> bool:
    return len(set(cells)) == len(cells) and "" not in cells


def _is_names(cells: list[Cell]) -> bool:
    texts = [cell for cell in cells if isinstance(cell, str) and cell.lower() not in known.UNKNOWN]
    texts = [cell for cell in texts if not known.is_skip(cell)]
    return 2 * (filled(texts) - count_numbers(texts)) > filled(cells)
