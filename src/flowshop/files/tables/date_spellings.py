"""Dates and times of day in local spellings.

dateutil gives one reading, and silently swaps day and month where the order asked for fails. A
table needs every reading of each cell, to settle the order for the whole file or to refuse it.
"""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from datetime import MAXYEAR, date, datetime, time, timedelta
from functools import lru_cache

from flowshop.files.tables.numbers import plain_text
from flowshop.files.tables.sheet import Cell
from flowshop.files.tables.vocabulary import MONTHS, words
from flowshop.model.dates import as_moment

ORDER_NAMES = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}

_TIME = re.compile(
    r"(\d{1,2})(?:[:.h](\d\d)(?::(\d\d)(?:[.,]\d+)?)?)? ?(?:([ap])\.? ?m\.?|h|uhr)?", re.I | re.A
)
_TIME_AT_END = re.compile(
    r"(?:,? (?:at |um |à )?|(?<=\d)T)"
    r"(\d{1,2}(?:[:h]\d\d[\d:.,]* ?(?:[ap]\.? ?m\.?|h|uhr)?| ?[ap]\.?m\.?|\.\d\d))$",
    re.I,
)
_FILLER = re.compile(r"(?i)(?<=\d)(?:st|nd|rd|th|er)\b|\b(?:de|of)\b|[年月日년월일]")
_PLAIN_DAY = re.compile(r"(\d+)[-./](\d+)[-./](\d+)")
_DOTTED = re.compile(r"\d\. ?\d+\. ?\d")
_SLASHED = re.compile(r"(?<!\d)\d\d?[-/]\d\d?[-/]\d{2,4}")
_LONGEST_DATE = 60
_SERIAL_ZERO = datetime(1899, 12, 30)


def date_readings(text: str, order: str | None = None) -> dict[str, date]:
    """Give the date that a text is in each order, such as "dmy", in which it is one.

    The order is "" if the spelling settles it. `order` rules out the others.
    """
    if len(text) > _LONGEST_DATE or text.startswith("="):  # =G5+1/24 is no 1 May 2024
        return {}
    text = " ".join(plain_text(text).split())
    if text[4:5] == "-":
        with suppress(ValueError):
            if isinstance(moment := as_moment(re.sub(r" ?(UTC|GMT)$", "Z", text)), date):
                return {"": moment}
    since_midnight = None
    if match := _TIME_AT_END.search(text):
        text, since_midnight = text[: match.start()], time_of_day(match[1])
        if since_midnight is None:
            return {}
    days = _days(text, order)
    if since_midnight is None:
        return dict(days)
    return {name: datetime.combine(day, time()) + since_midnight for name, day in days.items()}


def orders_shown(cells: Iterable[Cell]) -> set[str]:
    """Give the orders that some cell proves: 27/03/2026 does, and 03/04/2026 does not."""
    days = (
        _SLASHED.search(cell)
        for cell in cells
        if isinstance(cell, str) and ("/" in cell or "-" in cell)
    )
    readings = map(date_readings, {day[0] for day in days if day})
    return {order for found in readings if len(found) == 1 for order in found if order}


def time_of_day(text: str) -> timedelta | None:
    """Read 14:30, 14.30, 14h30 or 2:30 pm as the time since midnight."""
    if not (match := _TIME.fullmatch(plain_text(text))):
        return None
    hour, minute, second = (int(part or 0) for part in match.groups()[:3])
    if match[4]:
        if not 1 <= hour <= 12:
            return None
        hour = hour % 12 + 12 * (match[4].lower() == "p")
    elapsed = timedelta(hours=hour, minutes=minute, seconds=second)
    return elapsed if max(minute, second) < 60 and elapsed <= timedelta(days=1) else None


def numbered_day(number: float) -> date | None:
    """Read a spreadsheet's day number such as 46108, or 20260327, if it lies in this century."""
    if 36_526 <= number < 73_051:
        moment = _SERIAL_ZERO + timedelta(seconds=round(number * 86400))
        return moment if number % 1 else moment.date()
    with suppress(ValueError):
        if 2000_00_00 < number < 2100_00_00 and not number % 1:
            return date.fromisoformat(str(int(number)))
    return None


@lru_cache(maxsize=4096)
def _days(text: str, order: str | None) -> Mapping[str, date]:
    found = {}
    for name, (year, month, day) in _candidates(text, order).items():
        with suppress(ValueError, OverflowError):
            if len(year) == 2 or (len(year) == 4 and int(year) < MAXYEAR):
                found[name] = date(int(year) + 2000 * (len(year) == 2), int(month), int(day))
    return found


def _candidates(text: str, order: str | None) -> dict[str, tuple[str, str, str]]:
    """Give the year, month and day in each order that the spelling allows."""
    plain = _PLAIN_DAY.fullmatch(text)
    parts = list(plain.groups()) if plain else words(_FILLER.sub(" ", text)).split()
    if len(parts) == 4 and not parts[0].isdigit():
        del parts[0]  # a weekday
    if len(parts) != 3:
        return {}
    first, second, third = parts
    if month := _month(first):
        return {"": (third, month, second)}
    month = _month(second)
    if len(first) == 4:
        return {"": (first, month or second, third)}
    if month:
        return {"": (third, month, first)}
    every = {
        "dmy": (third, second, first),
        "mdy": (third, first, second),
        "ymd": (first, second, third),
    }
    if order:
        return {order: every[order]}
    usual = ["dmy"] if _DOTTED.search(text) else ["dmy", "mdy", *["ymd"] * ("-" in text)]
    return {name: every[name] for name in usual}


def _month(word: str) -> str:
    if len(word) < 3 or word.isdigit():
        return ""
    months = [at for at, names in enumerate(MONTHS, 1) if any(n.startswith(word) for n in names)]
    return str(months[0]) if len(months) == 1 else ""
