"""Read cells as moments: dates, or times from the start."""

import re
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from operator import add, itemgetter

from flowshop.files.options import ReadOptions
from flowshop.files.tables.date_spellings import (
    ORDER_NAMES,
    date_readings,
    numbered_day,
    orders_shown,
    time_of_day,
)
from flowshop.files.tables.durations import Durations, NotANumberError
from flowshop.files.tables.headings import read_heading
from flowshop.files.tables.log import Log
from flowshop.files.tables.numbers import PLAIN_DATE, cell_seconds, clock_seconds, rough
from flowshop.files.tables.sheet import Cell, Column
from flowshop.model.dates import Moment
from flowshop.model.wording import quote

_STAMPED_MIDNIGHT = re.compile(r"[ T]0?0:00:00(\.0+)?$| 12:00:00 AM$")
_CLOCK = re.compile(r"\d\d:\d\d(:\d\d)?")
_NEAR_DAYS = 3 * 366


class Moments:
    """Knows how the file spells dates. A ValueError's text follows the value's subject."""

    def __init__(
        self, columns: Sequence[Column], durations: Durations, options: ReadOptions, log: Log
    ) -> None:
        self.durations, self.options, self.log = durations, options, log
        cells = {cell for column in columns for cell in column.cells}
        self.orders = set() if options.date_order else orders_shown(cells)
        self.start: date | None = None
        self.first_date: tuple[Column, Cell] | None = None
        if options.start is not None:
            self.read_start(options.start, "--start")

    def read_start(self, cell: Cell, where: str) -> None:
        try:
            self.start = self.as_date(cell)
        except ValueError as error:
            self.log.refuse(where, f"the start {error}")

    def as_date(self, cell: Cell) -> date:
        if isinstance(cell, date):
            return cell
        found = date_readings(cell, self.options.date_order) if isinstance(cell, str) else {}
        if not found:
            order = self.options.date_order
            example = f"in the order {order}" if order else "such as 2026-03-27 06:00"
            raise ValueError(f"is {quote(cell)}, not a date {example}")
        if "" in found or self.options.date_order:
            return next(iter(found.values()))
        if len(self.orders) > 1:
            raise ValueError(
                f"is {quote(cell)}, but the file has dates with the day first and with the month "
                "first. Write them alike, as in 2026-03-27"
            )
        if shown := next(iter(found if len(found) == 1 else self.orders & found.keys()), None):
            self.log.note(f"Read dates with the {ORDER_NAMES[shown]} (--date-order sets that).")
            return found[shown]
        if len(set(found.values())) > 1:
            choices = " or ".join(f"--date-order {o} ({day:%Y-%m-%d})" for o, day in found.items())
            raise ValueError(f"is {quote(cell)}, which is ambiguous. Give {choices}")
        return next(iter(found.values()))

    def moment(self, cell: Cell, column: Column) -> Moment:
        if not _is_date(cell):
            number = self._as_number(cell, column)
            if isinstance(number, int | float):
                return number
            cell = number or cell
        moment = self.as_date(cell)
        self.first_date = self.first_date or (column, cell)
        return moment

    def usual_moments(self, column: Column) -> dict[Cell, Moment]:
        """Read the cells with a plain day and a time such as 14:30 at once, if all are sound.

        This is many times quicker than `moment`, as both halves come again and again.
        """
        texts = [cell for cell in column.cells if type(cell) is str and cell[-3:-2] == ":"]
        halves = [text.replace("T", " ").partition(" ") for text in texts]
        days, clocks = (list(map(itemgetter(at), halves)) for at in (0, 2))
        since = {
            clock: time_of_day(clock) if _CLOCK.fullmatch(clock) else None for clock in set(clocks)
        }
        if not texts or None in since.values() or not all(map(PLAIN_DATE.match, set(days))):
            return {}
        try:
            midnight = {day: datetime.combine(self.as_date(day), time()) for day in set(days)}
        except ValueError:
            return {}
        self.first_date = self.first_date or (column, texts[0])
        moments = map(add, map(midnight.get, days), map(since.get, clocks))
        return dict(zip(texts, moments, strict=True))

    def _as_number(self, cell: Cell, column: Column) -> Moment | None:
        """Give a time from the start, the date that a day number stands for, or None for text."""
        is_clock = isinstance(cell, time) or (type(cell) is str and clock_seconds(cell) is not None)
        if is_clock and self.start and not read_heading(column.unit_label).clock:
            raise ValueError(f"is {quote(cell)}, a time with no date. Add its date")
        try:
            number = self.durations.duration(cell, column)
        except NotANumberError:
            return None
        return self._as_day(cell, number, column) or number

    def means_whole_days(self, column: Column) -> bool:
        """Whether the 00:00 of due dates is only what an export adds to a plain date."""
        if self.options.midnight:
            return self.options.midnight == "day"
        cells = set(column.cells) - {""}
        if not cells or not all(_STAMPED_MIDNIGHT.search(str(cell)) for cell in cells):
            return False
        self.log.note(
            "Every due date is at 00:00:00. Took each to mean the end of that day "
            "(--midnight exact takes its start)."
        )
        return True

    def _as_day(self, cell: Cell, number: float, column: Column) -> date | None:
        """Tell a date that has lost its format from a time counted from the start."""
        day, choice = numbered_day(number), self.options.day_numbers
        if not day or choice == "times" or read_heading(column.unit_label).seconds:
            return None
        if choice == "dates":
            return day
        if isinstance(cell, timedelta):
            return None
        if not self.start:
            if _all_days(column):
                self.log.note(
                    f"Took the numbers in {quote(column.reference)} for times, though they could "
                    "be dates (--day-numbers dates, with --start, reads them so)."
                )
        elif abs(day.toordinal() - self.start.toordinal()) < _NEAR_DAYS:
            raise ValueError(
                f"is {quote(cell)}, which may be the date {day:%Y-%m-%d} or {self.durations.unit} "
                "from the start. Give --day-numbers dates or --day-numbers times"
            )
        return None


def _is_date(cell: Cell) -> bool:
    if isinstance(cell, str):
        return bool(PLAIN_DATE.match(cell))
    return isinstance(cell, date) and cell_seconds(cell) is None


def _all_days(column: Column) -> bool:
    values = (rough(cell) for cell in column.cells[:20])
    return all(numbered_day(value) for value in values if value)
