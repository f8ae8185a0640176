"""Tell totals from jobs and machines."""

import math
from bisect import bisect
from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import NamedTuple

from flowshop.files.options import ReadOptions
from flowshop.files.tables import vocabulary as known
from flowshop.files.tables.log import Log
from flowshop.files.tables.numbers import rough
from flowshop.files.tables.references import row_numbers
from flowshop.files.tables.remarks import leave_out
from flowshop.files.tables.sheet import Cell, Table, as_text, indent
from flowshop.model.wording import quote

_SUMMARY_WORDS = known.TOTAL | known.STATISTIC
_COULD_BE_NAMES = ("min", "max", "all", "load", "std")
_ABOUT_MACHINES = known.SETUP | known.ABOUT_MACHINES | {"setup time", "hours", "minutes"}
# Fewer numbers than this may add up by chance.
_ENOUGH_ROWS = 3
_LABEL_COLUMNS = 4
_ALL_ZEROS = str.maketrans("123456789", "000000000")


def looks_like_total(label: Cell) -> bool:
    text = known.words(label)
    return text.partition(" ")[0] in _SUMMARY_WORDS or text.rpartition(" ")[2] in known.TOTAL


def without_totals(table: Table, options: ReadOptions, log: Log, *, trust_names: bool) -> Table:
    """Drop the rows that sum up the others. With `trust_names`, only a label can show one."""
    kept = row_numbers(options, "keep_rows", len(table.sheet.rows)) if not table.turned else set()
    labels = {}
    for at in _rows_with_a_word_for_total(table):
        row = table.rows[at]
        label = next(
            (cell for cell in row[:_LABEL_COLUMNS] if cell != "" and rough(cell) is None), ""
        )
        if looks_like_total(label) and table.row_ids[at] not in kept:
            labels[at] = label
    others = [at for at in range(len(table.rows)) if at not in labels]
    if not others:
        return table
    numeric = [
        index
        for index in range(len(table.header))
        if any(rough(table.rows[at][index]) is not None for at in others[:20])
    ]
    dropped = _labelled_totals(table, labels, others, numeric, log) if labels else set()
    last = others[-1]
    if table.row_ids[last] not in kept and _sums_unlabelled(table, others, numeric, trust_names):
        dropped.add(last)
    leave_out(table, dropped, "totals", log)
    for at in (others[0], *others[-3:]):
        if at not in dropped and known.words(label := table.rows[at][0]) in _ABOUT_MACHINES:
            log.note(f"Took {quote(label)} for a job (--skip-rows leaves a row out).")
    return table.without(dropped)


def is_sum_of(total: Sequence[Cell], parts: Sequence[Sequence[Cell]]) -> bool:
    """Whether one column is the sum of some others in every row."""
    if len(parts) < 2 or len(total) < _ENOUGH_ROWS:
        return False
    rows = zip(total, *parts, strict=True)
    return all(_close(rough(first), _sum(rest)) and rough(first) for first, *rest in rows)


def _rows_with_a_word_for_total(table: Table) -> list[int]:
    """Narrow a long table down quickly. Labels that differ only in digits are judged once."""
    found: set[int] = set()
    for index in range(min(_LABEL_COLUMNS, len(table.header))):
        cells = table.column(index).cells
        texts = [cell for cell in set(cells) if type(cell) is str and "\0" not in cell]
        shapes = "\0".join(texts).translate(_ALL_ZEROS).split("\0")
        if suspects := set(filter(looks_like_total, set(shapes))):
            labels = {text for text, shape in zip(texts, shapes, strict=True) if shape in suspects}
            found.update(at for at, cell in enumerate(cells) if cell in labels)
        if len(texts) == len(cells) and all(text[:1].isalpha() for text in set(shapes)):
            break  # every row has its label here
    return sorted(found)


def _labelled_totals(
    table: Table, labels: dict[int, Cell], others: list[int], numeric: list[int], log: Log
) -> set[int]:
    """Check each row that is labelled like a total against the numbers above it."""
    columns = [[rough(table.rows[at][index]) or 0 for at in others] for index in numeric]
    running = [list(accumulate(column, initial=0)) for column in columns]
    figures = _Figures(
        sums=[sums[-1] for sums in running],
        means=[sums[-1] / len(others) for sums in running],
        lows=list(map(min, columns)),
        highs=list(map(max, columns)),
    )
    found: set[int] = set()
    section_start = 0
    for at, label in labels.items():
        above = bisect(others, at)
        section = [sums[above] - sums[section_start] for sums in running]
        values = [rough(table.rows[at][index]) for index in numeric]
        if _is_summary(known.words(label), values, figures, section, last=above == len(others)):
            found.add(at)
            section_start = above
        elif known.words(label) in _SUMMARY_WORDS:
            log.note(
                f"Took {quote(label)} for a job, as it does not sum up the others "
                "(--skip-rows leaves a row out)."
            )
    return found


class _Figures(NamedTuple):
    """Of each numeric column, over all the jobs."""

    sums: list[float]
    means: list[float]
    lows: list[float]
    highs: list[float]


def _sum(cells: Iterable[Cell]) -> float:
    return sum(rough(cell) or 0 for cell in cells)


def _close(value: float | None, target: float, slack: float = 1e-6) -> bool:
    return value is not None and math.isclose(value, target, rel_tol=1e-6, abs_tol=slack)


def _is_summary(
    label: str, values: list[float | None], figures: _Figures, section: list[float], *, last: bool
) -> bool:
    given = [(index, value) for index, value in enumerate(values) if value]

    def matches(targets: Sequence[float], slack: float = 1e-6) -> bool:
        hits = sum(_close(value, targets[index], slack) for index, value in given)
        return 2 * hits > len(given)

    first_word = label.partition(" ")[0]
    if all(value is None for value in values):
        return label in _SUMMARY_WORDS or first_word not in known.STATISTIC
    if first_word in known.STATISTIC:
        if label in known.STATISTIC and label not in _COULD_BE_NAMES:
            return last
        exact = (figures.sums, figures.lows, figures.highs)
        return last and (any(map(matches, exact)) or matches(figures.means, 0.051))
    if matches(figures.sums) or matches(section):
        return True
    if label in known.TOTAL or (last and first_word in known.TOTAL):
        # A total that was typed in and has gone stale still towers over its column.
        towers = sum(value > figures.highs[index] for index, value in given)
        return 2 * towers > len(given) or 2 * values.count(None) >= len(values)
    return False


def _sums_unlabelled(table: Table, others: list[int], numeric: list[int], trust: bool) -> bool:
    """Whether the last row is a total, though its label is blank or in an unknown language."""
    *above, last = others
    row = table.rows[last]
    label = as_text(row[indent(table.rows[others[0]])])
    blank = not label
    given = [index for index in numeric if rough(row[index]) is not None]
    if len(above) < (2 if blank else _ENOUGH_ROWS) or len(given) < (1 if blank else 2):
        return False
    # "D" and "J4" are jobs, whatever their times add up to.
    is_word = len(label) > 2 and label.replace(" ", "").isalpha()
    if not blank and (trust or not (is_word or (rough(label) is not None and len(given) > 2))):
        return False
    return all(
        rough(row[index]) and _close(rough(row[index]), _sum(table.rows[at][index] for at in above))
        for index in given
    )
