"""Numbers and durations as people write them."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from datetime import date, datetime, time, timedelta
from functools import lru_cache

from flowshop.files.tables.sheet import Cell
from flowshop.files.tables.vocabulary import UNITS, words

_LONGEST_NUMBER = 60
_GROUPS = {".": ", '\u2019", ",": ". '\u2019"}
_NUMBER = {
    mark: re.compile(
        rf"[+-]?(?=[{mark}]?\d)(?:\d*|[1-9]\d{{0,2}}(?:[{group}]\d{{3}})+)"
        rf"(?:[{mark}]\d*)?(?:[eE][+-]?\d{{1,3}})?",
        re.ASCII,
    )
    for mark, group in _GROUPS.items()
}
_NUMBER_START = re.compile(r"P[T\d]|[^A-Za-z]")
# The usual dates, told early as they fill whole columns. Thousands have three digits, months two.
PLAIN_DATE = re.compile(r"\d{1,4}([-/.])\d\d?\1\d", re.ASCII)
_CLOCK = re.compile(
    r"(?:(\d+) days?,? )?(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?(?: ?h)?", re.ASCII
)
# LibreOffice can save a duration in text as a time of day: half an hour is 12:30:00 AM.
_TWELVE_HOURS = re.compile(r"(0?[1-9]|1[0-2]):([0-5]\d):([0-5]\d) ([AP])M", re.ASCII)
_AMOUNT = re.compile(r"([0-9][0-9.,]*) ?([^\W\d_]+)\.? ?")
# A spreadsheet counts days from here, and shows 25:00 in a clock format as 1 January, 01:00.
_DAY_ZERO = datetime(1899, 12, 31)


def plain_text(text: str) -> str:
    """Turn full-width digits, no-break spaces and typeset minus signs into ASCII."""
    if text.isascii():
        return text
    return unicodedata.normalize("NFKC", text).replace("\N{MINUS SIGN}", "-")


def parse_number(text: str, mark: str) -> int | float | None:
    """Read a number with this decimal mark, and any grouping of its thousands."""
    if len(text) > _LONGEST_NUMBER or not _NUMBER[mark].fullmatch(text):
        return None
    digits = re.sub(f"[{_GROUPS[mark]}]", "", text).replace(",", ".")
    return int(digits) if digits.lstrip("+-").isdigit() else float(digits)


def marks_shown(cells: Iterable[Cell]) -> set[str]:
    """Give the decimal marks that some cell proves: 1,5 does, and 1,500 does not."""
    shown: set[str] = set()
    for cell in cells:
        if isinstance(cell, str) and not (":" in cell or cell.isdigit() or PLAIN_DATE.match(cell)):
            text = plain_text(cell)
            for number, _ in amounts(text) or [(text, 0)]:
                marks = [mark for mark in _NUMBER if parse_number(number, mark) is not None]
                shown.update(marks if len(marks) == 1 else ())
    return shown


def clock_seconds(text: str, clock: str = "h:mm") -> float | None:
    """Read 1:30, 1:30:00 or "2 days 01:30:00" as seconds."""
    if match := _TWELVE_HOURS.fullmatch(text):
        hours = int(match[1]) % 12 + 12 * (match[4] == "P")
        return hours * 3600 + int(match[2]) * 60 + int(match[3])
    if len(text) > _LONGEST_NUMBER or not (match := _CLOCK.fullmatch(text)):
        return None
    days, first, second, third = (float(part.replace(",", ".")) for part in match.groups("0"))
    if clock == "m:ss" and text.count(":") == 1:
        return days * 86400 + first * 60 + second
    return days * 86400 + first * 3600 + second * 60 + third


def amounts(text: str) -> list[tuple[str, float]]:
    """Split "1 h 30 min", "1h30" or "PT1H30M" into numbers and the seconds that each counts."""
    if len(text) > _LONGEST_NUMBER or re.fullmatch(r"\d+[DMS]", text):  # 3D is a name
        return []
    if re.fullmatch(r"P(\d+D)?(T[\d.HMS]+)?", text):
        text = text[1:].replace("T", "")
    text = re.sub(r"^(\d+ ?h ?[0-5]\d)$", r"\1m", text)
    found = _AMOUNT.findall(text)
    if _AMOUNT.sub("", text) or any(words(unit) not in UNITS for _, unit in found):
        return []
    return [(number, UNITS[words(unit)]) for number, unit in found]


def cell_seconds(cell: Cell) -> float | None:
    """Give the length of a spreadsheet's time or duration cell."""
    if isinstance(cell, time):
        cell = datetime.combine(_DAY_ZERO, cell, None) - _DAY_ZERO
    elif isinstance(cell, date) and cell.year <= 1900:
        moment = cell if isinstance(cell, datetime) else datetime.combine(cell, time())
        # Spreadsheets count a 29 February 1900.
        cell = moment - _DAY_ZERO + timedelta(days=moment >= datetime(1900, 3, 1))
    return round(cell.total_seconds(), 3) if isinstance(cell, timedelta) else None


@lru_cache(maxsize=65_536, typed=True)
def rough(cell: Cell) -> float | None:
    """Give a cell's likely value, with durations in minutes, or None if it holds no number.

    This serves to find the table's shape. The values that count are read strictly, later.
    """
    if isinstance(cell, int | float):
        return cell
    if not isinstance(cell, str):
        seconds = cell_seconds(cell)
        return None if seconds is None else seconds / 60
    if type(cell) is not str or not _NUMBER_START.match(cell) or PLAIN_DATE.match(cell):
        return None
    text = plain_text(cell)
    if (number := _either_mark(text)) is not None:
        return number
    if (seconds := clock_seconds(text)) is not None:
        return seconds / 60
    parts = amounts(text)
    return sum((_either_mark(count) or 0) * unit for count, unit in parts) / 60 if parts else None


def count_numbers(row: Sequence[Cell]) -> int:
    return sum(rough(cell) is not None for cell in row)


def _either_mark(text: str) -> float | None:
    number = parse_number(text, ".")
    return parse_number(text, ",") if number is None else number
