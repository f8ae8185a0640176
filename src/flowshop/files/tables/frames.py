"""Read a data frame or a matrix as a table."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date, time, timedelta
from decimal import Decimal
from numbers import Real
from typing import Any

import narwhals.stable.v1 as nw

from flowshop.files.options import Reading, ReadOptions
from flowshop.files.tables import read_sheet
from flowshop.files.tables.log import Log
from flowshop.files.tables.numbers import rough
from flowshop.files.tables.sheet import Cell, Row, Sheet, check_extent, column_letter, trimmed
from flowshop.files.tables.vocabulary import UNKNOWN, is_skip, words
from flowshop.model.errors import InputError
from flowshop.model.limits import MAX_NUMBER


def read_frame(source: Any, options: ReadOptions) -> Reading:
    """Read anything that Narwhals knows, or rows of cells. A cell is named as in a spreadsheet."""
    try:
        frame = nw.from_native(source, pass_through=True)
    except nw.exceptions.DuplicateError:
        raise InputError("the data frame has two columns of one name. Rename one.") from None
    if isinstance(frame, nw.LazyFrame):
        frame = frame.collect()
    if isinstance(frame, nw.DataFrame):
        sheet = Sheet("data frame", _frame_rows(frame))
        # A frame that was read with its title rows has its real header among the cells.
        if options.header_row is None and not any(
            words(cell).startswith("unnamed") for cell in sheet.rows[0][1:]
        ):
            options = replace(options, header_row=1)
    else:
        sheet = Sheet("matrix", _matrix_rows(source))
        if not any(_is_label(cell) for row in sheet.rows[:1] for cell in row):
            options = _for_plain_times(sheet, options)
    return read_sheet(sheet, options, Log())


def _frame_rows(frame: nw.DataFrame[Any]) -> list[Row]:
    check_extent("data frame", len(frame) + 1, len(frame.columns))
    columns = [(series.name, series.to_list()) for series in frame.iter_columns()]
    index = nw.maybe_get_index(frame)
    for level in reversed(range(index.nlevels) if index is not None else ()):
        labels = index.get_level_values(level)  # type: ignore[union-attr]
        if labels.name is not None or labels.dtype.kind not in "iu":  # more than a row's number
            columns.insert(0, ("job" if labels.name is None else labels.name, labels.to_list()))
    header: Row = [
        " ".join(map(str, name)).strip() if isinstance(name, tuple) else str(name).strip()
        for name, _ in columns
    ]
    cells = (map(_as_cell, values) for _, values in columns)
    return [header, *map(trimmed, map(list, zip(*cells, strict=True)))]


def _matrix_rows(source: Any) -> list[Row]:
    def is_list(value: object) -> bool:
        return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)

    rows = source.tolist() if hasattr(source, "tolist") else source
    if not is_list(rows) or not all(map(is_list, rows := list(rows))):
        raise InputError(
            "read() takes a file's path, a data frame, or a matrix with a row for each job, "
            f"and this {type(source).__name__} is none of them."
        )
    return [trimmed(list(map(_as_cell, row))) for row in rows]


def _is_label(cell: Cell) -> bool:
    is_text = isinstance(cell, str) and any(map(str.isalpha, cell)) and cell not in UNKNOWN
    return is_text and rough(cell) is None and not is_skip(cell)


def _for_plain_times(sheet: Sheet, options: ReadOptions) -> ReadOptions:
    """Take a matrix of numbers as it stands: it has no header, job numbers or totals to guess."""
    height, width = len(sheet.rows), max(map(len, sheet.rows), default=0)
    across = options.jobs_in == "columns"
    every = [str(row + 1) for row in range(height)] if across else map(column_letter, range(width))
    is_sorted_out = options.machines or options.ignore or options.columns or options.job_column
    return replace(
        options,
        header_row=options.header_row or 0,
        jobs_in=options.jobs_in or "rows",
        job_column=options.job_column or "none",
        machines=options.machines if is_sorted_out or options.jobs_in == "operations" else [*every],
        keep_rows=[f"1-{height}"],
    )


def _as_cell(value: Any) -> Cell:
    if isinstance(value, str):
        return str(value).strip()
    if type(value) in (int, float) and abs(value) <= MAX_NUMBER:
        return value  # type: ignore[no-any-return]
    if value is None or str(value) in ("nan", "NaN", "NaT", "<NA>"):
        return ""
    if isinstance(value, Real | Decimal) and not isinstance(value, bool):
        number: Any = value
        return float(value) if abs(number) <= MAX_NUMBER else str(value)
    for method in ("to_pydatetime", "to_pytimedelta"):
        if hasattr(value, method):
            value = getattr(value, method)()
    return value if isinstance(value, date | time | timedelta) else str(value)
