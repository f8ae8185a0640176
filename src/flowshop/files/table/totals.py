"""Tell totals from jobs and machines."""

import math
from collections.abc import Iterable, Sequence

from flowshop.files.options import ReadOptions
from flowshop.files.table import vocabulary as known
from flowshop.files.table.log import Log
from flowshop.files.table.numbers import rough
from flowshop.files.table.references import row_numbers
from flowshop.files.table.remarks import leave_out
from flowshop.files.table.sheet import Cell, Table, as_text
from flowshop.model.wording import quote

_SUMMARY_WORDS = known.TOTAL | known.STATISTIC
# Fewer numbers than this may add up by chance.
_ENOUGH_ROWS = 3


def looks_like_total(label: Cell) -> bool:
    text = known.words(label)
    return text.partition(" ")[0] in _SUMMARY_WORDS or text.rpartition(" ")[2] in known.TOTAL


def without_totals(table: Table, options: ReadOptions, log: Log, *, trust_names: bool) -> Table:
    """Drop the rows that sum up the others. With `trust_names`, only a label can show one."""
    kept = row_numbers(options, "keep_rows", len(table.sheet.rows)) if not table.turned else set()
    labels = {}
    for at, row in enumerate(table.rows):
        label = next((cell for cell in row[:4] if cell != "" and rough(cell) is None), "")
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
    dropped = set()
    everything = _Block(table, others, numeric) if labels else None
    previous = -1
    for at, label in labels.items():
        assert everything
        section = _Block(table, range(previous + 1, at), numeric)
        values = [rough(table.rows[at][index]) for index in numeric]
        if _is_summary(known.words(label), values, everything, section, last=at > others[-1]):
            dropped.add(at)
            previous = at
        elif known.words(label) in _SUMMARY_WORDS:
            log.note(
                f"Took {quote(label)} for a job, as it does not sum up the others "
                "(--skip-rows leaves a row out)."
            )
        elif at - previous > 1000:
            previous = at  # keeps the work linear where every job has such a name
    last = others[-1]
    if table.row_ids[last] not in kept and _sums_unlabelled(table, others, numeric, trust_names):
        dropped.add(last)
    leave_out(table, dropped, "totals", log)
    return table.without(dropped)


def is_sum_of(total: Sequence[Cell], parts: Sequence[Sequence[Cell]]) -> bool:
    """Whether one column is the sum of some others in every row."""
    if len(parts) < 2 or len(total) < _ENOUGH_ROWS:
        return False
    rows = zip(total, *parts, strict=True)
    return all(_close(rough(first), _sum(rest)) and rough(first) for first, *rest in rows)


class _Block:
    """The sum and the range of each numeric column over some rows."""

    def __init__(self, table: Table, positions: Sequence[int], numeric: list[int]) -> None:
        columns = [[rough(table.rows[at][index]) or 0 for at in positions] for index in numeric]
        self.sums = [sum(column) for column in columns]
        self.lows = [min(column, default=0) for column in columns]
        self.highs = [max(column, default=0) for column in columns]
        self.means = [total / max(1, len(positions)) for total in self.sums]


def _sum(cells: Iterable[Cell]) -> float:
    return sum(rough(cell) or 0 for cell in cells)


def _close(value: float | None, target: float, slack: float = 1e-6) -> bool:
    return value is not None and math.isclose(value, target, rel_tol=1e-6, abs_tol=slack)


def _is_summary(
    label: str, values: list[float | None], everything: _Block, section: _Block, *, last: bool
) -> bool:
    given = [(index, value) for index, value in enumerate(values) if value is not None]

    def matches(targets: Sequence[float], slack: float = 1e-6) -> bool:
        hits = sum(_close(value, targets[index], slack) for index, value in given)
        return 2 * hits > len(given)

    if not given or matches(everything.sums) or matches(section.sums):
        return True
    if label in known.TOTAL or (last and label.partition(" ")[0] in known.TOTAL):
        # A total that was typed in and has gone stale still towers over its column.
        towers = sum(value > everything.highs[index] for index, value in given)
        return 2 * towers > len(given) or 2 * len(given) <= len(values)
    if label in ("min", "max", "minimum", "maximum", "all", "load"):
        return last and (matches(everything.lows) or matches(everything.highs))
    return last and (label in known.STATISTIC or matches(everything.means, 0.5))


def _sums_unlabelled(table: Table, others: list[int], numeric: list[int], trust: bool) -> bool:
    """Whether the last row is a total, though its label is blank or in an unknown language."""
    *above, last = others
    row = table.rows[last]
    named = next((at for at, cell in enumerate(table.rows[others[0]]) if cell != ""), 0)
    label = as_text(row[named])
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
