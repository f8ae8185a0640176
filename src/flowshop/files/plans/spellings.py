"""Read a plan's cells as numbers and dates, in whatever form a spreadsheet has left them.

A table's `Durations` and `Moments` refuse what is ambiguous. Here the problem's start settles it.
"""

from collections.abc import Collection
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from functools import cache

from flowshop.files.options import ReadOptions
from flowshop.files.tables.date_spellings import (
    ORDER_NAMES,
    date_readings,
    numbered_day,
    time_of_day,
)
from flowshop.files.tables.log import Log
from flowshop.files.tables.numbers import cell_seconds, marks_shown, parse_number, plain_text
from flowshop.files.tables.sheet import Cell
from flowshop.files.tables.vocabulary import NOTHING
from flowshop.model.dates import as_moment
from flowshop.model.limits import MAX_DECIMALS
from flowshop.model.numbers import Number, as_number
from flowshop.model.wording import quote


class Spellings:
    """Knows the plan's decimal mark and order of dates. `near` is about when the plan starts."""

    def __init__(
        self, cells: Collection[Cell], near: datetime | None, options: ReadOptions, log: Log
    ) -> None:
        texts = [cell for cell in cells if isinstance(cell, str) and not cell.isdigit()]
        self.marks = {options.decimal} if options.decimal else marks_shown(texts)
        self.dates = {text: date_readings(text, options.date_order) for text in texts}
        self.order = self._likeliest_order(near, log)
        self.read = cache(self._read)

    def _read(self, cell: Cell, is_date: bool) -> Number | datetime | None:
        """Give None for no time. A ValueError's text follows the name of the time."""
        if isinstance(cell, date) and cell_seconds(cell) is None:
            return _as_datetime(cell)
        if isinstance(cell, int | float):
            return self._number(cell, is_date)
        if not isinstance(cell, str) or (":" in cell and time_of_day(cell) is not None):
            raise ValueError(f"is {quote(cell)}, a time with no date. Add its date")
        if cell.startswith("="):
            raise ValueError(f"is {quote(cell)}, a formula with no saved result. Save it again")
        if cell.lower() in NOTHING:
            return None
        if readings := self.dates.get(cell):
            if not (moment := readings.get("") or readings.get(self.order)):
                raise ValueError(
                    f"is {quote(cell)}, but other dates have the {ORDER_NAMES[self.order]}"
                )
            return _as_datetime(moment)
        # flowshop groups no thousands, so a lone mark is the decimal one unless others disprove it.
        marks = sorted(".,", key=lambda mark: (mark not in self.marks, mark not in cell))
        for mark in marks:
            if (number := parse_number(plain_text(cell), mark)) is not None:
                return self._number(number, is_date)
        raise ValueError(f"is {quote(cell)}, not a number or a date such as 2026-03-27 06:00")

    def _number(self, number: float, is_date: bool) -> Number | datetime:
        if is_date:
            if day := numbered_day(number):
                return _as_datetime(day)
            raise ValueError(f"is {quote(number)}, not a date such as 2026-03-27 06:00")
        with suppress(ValueError):
            return as_number(number)
        return as_number(round(number, MAX_DECIMALS))

    def _likeliest_order(self, near: datetime | None, log: Log) -> str:
        """Take the order in which most dates exist, and of those the one nearest the start."""
        unclear = [found for found in self.dates.values() if found and "" not in found]

        def misfit(order: str) -> tuple[int, int]:
            days = [found[order].toordinal() for found in unclear if order in found]
            return -len(days), sum(abs(day - near.toordinal()) for day in days) if near else 0

        order = min(ORDER_NAMES, key=misfit)
        if any(len(set(found.values())) > 1 for found in unclear):
            log.note(
                f"Read the plan's dates with the {ORDER_NAMES[order]} (--date-order sets that)."
            )
        return order


def _as_datetime(moment: date) -> datetime:
    as_moment(moment)  # refuses the years that no plan has
    if not isinstance(moment, datetime):
        return datetime.combine(moment, time())
    return moment + timedelta(microseconds=round(moment.microsecond, -3) - moment.microsecond)
