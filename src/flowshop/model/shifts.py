"""Weekly shifts, and the stretches of real time that they stand for."""

import re
from collections.abc import Iterable
from datetime import datetime, time, timedelta
from functools import lru_cache

from flowshop.model.dates import Origin
from flowshop.model.wording import quote

Span = tuple[int, int]

DAY_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
MINUTES_PER_DAY = 24 * 60
MINUTES_PER_WEEK = 7 * MINUTES_PER_DAY

_CLOCK_TIME = re.compile(r"(\d{1,2}):([0-5]\d)(?::00)?", re.ASCII)


def weekdays(days: str) -> list[int]:
    """Read days such as `Mon-Wed,Fri` as numbers, Monday being 0. A range may wrap."""
    found: set[int] = set()
    for part in days.split(","):
        first, dash, last = part.replace("\N{EN DASH}", "-").partition("-")
        begin, end = _weekday(first), _weekday(last if dash else first)
        found.update((begin + step) % 7 for step in range((end - begin) % 7 + 1))
    return sorted(found)


def _weekday(word: str) -> int:
    short = word.strip().lower()
    for number, name in enumerate(DAY_NAMES):
        if len(short) >= 2 and name.startswith(short):
            return number
    raise ValueError(f'{quote(word.strip())} is no day. Write days as in "Mon-Wed,Fri"')


def minute_of_day(text: str) -> int:
    """Read a wall-clock time from `00:00` to `24:00`."""
    match = _CLOCK_TIME.fullmatch(text.strip())
    if not match or (minute := int(match[1]) * 60 + int(match[2])) > MINUTES_PER_DAY:
        raise ValueError(f'{quote(text)} is no time of day. Write it as in "06:00"')
    return minute


def weekly_spans(days: str, start: str, end: str) -> list[Span]:
    """Give one shift's spans in wall-clock minutes from Monday 00:00."""
    begin, finish = minute_of_day(start), minute_of_day(end)
    if finish <= begin:
        finish += MINUTES_PER_DAY
    if finish == begin:
        raise ValueError("24:00 to 00:00 has no length. Write 00:00 to 24:00 for a whole day")
    midnights = [day * MINUTES_PER_DAY for day in weekdays(days)]
    return [(midnight + begin, midnight + finish) for midnight in midnights]


def merged(spans: Iterable[Span]) -> list[Span]:
    """Join spans that overlap or touch, and drop the empty ones."""
    result: list[Span] = []
    for start, end in sorted(span for span in spans if span[0] < span[1]):
        if result and start <= result[-1][1]:
            result[-1] = (result[-1][0], max(end, result[-1][1]))
        else:
            result.append((start, end))
    return result


def longest_stretch(week: Iterable[Span]) -> int | None:
    """Give the minutes of the longest unbroken working time, or None if work never stops."""
    fortnight = merged(
        (start + offset, end + offset) for start, end in week for offset in (0, MINUTES_PER_WEEK)
    )
    longest = max(end - start for start, end in fortnight)
    return longest if longest < MINUTES_PER_WEEK else None


@lru_cache(maxsize=32)
def time_off(week: tuple[Span, ...], origin: Origin, until: int) -> tuple[Span, ...]:
    """Give the gaps between shifts that begin before `until`, in seconds from time 0."""
    first_day = origin.date_at(0).date()
    # From the week before, whose last night shift may still be running.
    monday = datetime.combine(first_day - timedelta(days=first_day.weekday() + 7), time())
    num_weeks = until // (60 * MINUTES_PER_WEEK) + 5

    def seconds(minute: int) -> int:
        return origin.seconds_to(monday + timedelta(minutes=minute))

    working = merged(
        (seconds(offset + start), seconds(offset + end))
        for offset in range(0, num_weeks * MINUTES_PER_WEEK, MINUTES_PER_WEEK)
        for start, end in week
    )
    gap_starts = [0, *(end for _, end in working)]
    gaps = zip(gap_starts, (start for start, _ in working), strict=False)
    return tuple((max(start, 0), end) for start, end in gaps if start < until and end > 0)
