"""Read cells as numbers and durations, by the conventions of the whole file."""

import math
import struct
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction

from flowshop.files.options import ReadOptions
from flowshop.files.tables.headings import read_heading
from flowshop.files.tables.log import Log
from flowshop.files.tables.numbers import (
    amounts,
    cell_seconds,
    clock_seconds,
    marks_shown,
    parse_number,
    plain_text,
    rough,
)
from flowshop.files.tables.sheet import Cell, Column, as_text
from flowshop.model.dates import SECONDS_PER_UNIT
from flowshop.model.limits import MAX_NUMBER
from flowshop.model.numbers import Number, as_number
from flowshop.model.wording import quote

_UNIT_NAMES = {float(seconds): name for name, seconds in SECONDS_PER_UNIT.items()}
_ROUNDED_TO = 6
_DAY = 86400


class NotANumberError(ValueError):
    """The cell holds no number in any spelling."""


class Durations:
    """Knows the file's decimal mark and unit. A ValueError's text follows the value's subject."""

    def __init__(
        self, times: Sequence[Column], others: Sequence[Column], options: ReadOptions, log: Log
    ) -> None:
        self.options, self.log = options, log
        cells = set().union(*(column.cells for column in (*times, *others)))
        self.marks = {options.decimal} if options.decimal else marks_shown(cells)
        if self.marks == {","} and not options.decimal:
            log.note('Took "," for the decimal mark (--decimal sets it).')
        self.unit = options.unit or self._unit_of(times)
        in_days = not options.unit and _are_parts_of_days(times)
        self._in_days = {id(column) for column in times if in_days}
        if in_days:
            log.note(
                "Took the times for parts of a day, which is how spreadsheets keep durations "
                "(--unit takes them as they stand)."
            )

    def number(self, cell: Cell, column: Column) -> Number:
        if isinstance(cell, int | float):
            return self._tidy(cell)
        text = plain_text(as_text(cell))
        if text.isascii() and text.isdigit() and len(text) < 15:
            return int(text)
        if text.startswith("="):
            raise ValueError(
                f"is the formula {quote(cell)}, with no saved result. "
                "Open the file in a spreadsheet program and save it again"
            )
        point, comma = (parse_number(text, mark) for mark in ".,")
        if point is None and comma is None:
            raise NotANumberError(f"is {quote(cell)}, not a number")
        if len(self.marks) == 1 and (self.options.decimal or None not in (point, comma)):
            chosen = point if "." in self.marks else comma
        elif point is None or comma is None or point == comma:
            chosen = comma if point is None else point
        elif "." in text and not self.marks and column.table.sheet.separator in (",", " "):
            chosen = point
        else:
            raise ValueError(
                f"is {quote(cell)}, which may be {point:g} or {comma:g}. "
                'Give the decimal mark with --decimal "." or --decimal ","'
            )
        if chosen is None:
            raise ValueError(f"is {quote(cell)}, but --decimal is {quote(self.options.decimal)}")
        return self._tidy(chosen)

    def duration(self, cell: Cell, column: Column, quantity: Number | None = None) -> Number:
        """Give a cell in the problem's unit. With a `quantity`, it is a time or a rate a piece."""
        heading = read_heading(column.unit_label)
        pieces = 1 if quantity is None else Fraction(str(quantity)) / (heading.pieces or 1)
        if id(column) in self._in_days and (days := rough(cell)):
            return self._in_unit(round(days * _DAY), 1, pieces)
        try:
            number = self.number(cell, column)
        except NotANumberError:
            if heading.period or (seconds := self._seconds(cell, column)) is None:
                raise
            self.log.note(f"Read durations such as 1:30 or 2 h as {self.unit} (--unit sets that).")
            return self._in_unit(seconds, 1, pieces)
        if heading.period and quantity is not None:
            if number <= 0:
                raise ValueError(f"is a rate of {number}. Write a dash if the job does not use it")
            return self._in_unit(1, heading.period, pieces / Fraction(str(number)))
        if heading.seconds or pieces != 1:
            return self._in_unit(number, heading.seconds or SECONDS_PER_UNIT[self.unit], pieces)
        return number

    def check_unmixed(self, column: Column) -> None:
        """Refuse 1.5 beside 2:00, unless something says what 1.5 counts."""
        if self.options.unit or read_heading(column.unit_label).seconds:
            return
        values = [cell for cell in dict.fromkeys(column.cells) if rough(cell)]
        bare = [cell for cell in values if _is_bare(cell)]
        if bare and len(bare) < len(values):
            other = next(cell for cell in values if not _is_bare(cell))
            self.log.fault(
                column.where(column.cells.index(bare[0])),
                f"{quote(bare[0])} has no unit, in a column with times such as {quote(other)}. "
                "Write them alike, or say what it counts with --unit",
            )

    def _seconds(self, cell: Cell, column: Column) -> float | None:
        if not isinstance(cell, str):
            seconds = cell_seconds(cell)
            if seconds and seconds >= 5 * 86400 and not seconds % 86400:
                self.log.note(
                    f"Column {quote(column.reference)} has durations of whole days. "
                    "In a duration cell 45 means 45 days: type 0:45 for minutes."
                )
            return seconds
        text, heading = plain_text(cell), read_heading(column.unit_label)
        clock = self.options.clock or heading.clock
        if (seconds := clock_seconds(text, clock or "h:mm")) is None:
            parts = amounts(text)
            return (
                sum(self.number(count, column) * unit for count, unit in parts) if parts else None
            )
        if not clock and text.count(":") == 1:
            if heading.seconds in (1, 60):
                raise ValueError(
                    f"is {quote(cell)}, which under this header may be hours or minutes. "
                    "Give --clock h:mm or --clock m:ss"
                )
            self.log.note("Took 1:30 for hours and minutes (--clock m:ss reads it otherwise).")
        return seconds

    def _in_unit(self, count: Number, seconds: float, pieces: Fraction | int) -> Number:
        ratio = pieces * Fraction(str(seconds)) / SECONDS_PER_UNIT[self.unit]
        if ratio == 1:
            return self._tidy(count)
        return self._tidy(float(min(Fraction(str(count)) * ratio, Fraction(2 * MAX_NUMBER))))

    def _tidy(self, number: float) -> Number:
        """Take off the noise of floating point, and round what has no short form."""
        if not math.isfinite(number) or abs(number) > MAX_NUMBER:
            return as_number(number)
        with suppress(ValueError):
            return as_number(number)
        single = float(f"{number:.7g}")
        if math.isclose(struct.unpack("f", struct.pack("f", single))[0], number, rel_tol=1e-12):
            with suppress(ValueError):
                return as_number(single)
        self.log.note(f"Rounded numbers with endless decimals to {_ROUNDED_TO} places.")
        return as_number(round(number, _ROUNDED_TO))

    def _unit_of(self, times: Sequence[Column]) -> str:
        """Take the unit that the headers agree on, and otherwise minutes."""
        headings = [read_heading(column.unit_label) for column in times]
        stated = {heading.seconds for heading in headings if heading.seconds}
        if not stated:
            return "minutes"
        unit = _UNIT_NAMES.get(next(iter(stated))) if len(stated) == 1 else None
        for column, heading in zip(times, headings, strict=True):
            if not heading.seconds and any(rough(c) and _is_bare(c) for c in set(column.cells)):
                if stated != {60}:
                    self.log.fault(
                        column.where_header(),
                        f"{quote(column.reference)} has no unit, unlike the other times. "
                        "Add one to its header, or give --unit",
                    )
                self.log.note("Took columns with no unit to be in minutes, as the others are.")
        self.log.note(f"Times are in {unit or 'minutes'}, by the headers' units (--unit sets it).")
        return unit or "minutes"


def _are_parts_of_days(times: Sequence[Column]) -> bool:
    """Whether times are like 0.0208333: whole minutes if they count days, and odd otherwise."""
    if any(read_heading(column.unit_label).seconds for column in times):
        return False
    is_odd = False
    for cell in (cell for column in times for cell in set(column.cells)):
        if value := rough(cell):
            if not _is_bare(cell) or not _is_multiple(value, 60 / _DAY, 1e-8):
                return False
            is_odd |= not (_is_multiple(value, 1 / 60, 1e-8) or _is_multiple(value, 1e-6, 1e-11))
    return is_odd


def _is_multiple(value: float, step: float, slack: float) -> bool:
    return abs(value) < MAX_NUMBER and abs(math.remainder(value, step)) < slack


def _is_bare(cell: Cell) -> bool:
    if not isinstance(cell, str):
        return isinstance(cell, int | float)
    return cell.isdigit() or any(parse_number(plain_text(cell), mark) is not None for mark in ".,")
