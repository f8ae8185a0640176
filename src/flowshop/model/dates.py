"""Dates, and their distance from a problem's start."""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError, available_timezones

from flowshop.model.numbers import Number, as_number
from flowshop.model.wording import quote, suggestion

Moment = Number | datetime | date

SECONDS_PER_UNIT = {"seconds": 1, "minutes": 60, "hours": 3600}

_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_NO_OFFSET = timedelta()
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_LOCAL_EPOCH = datetime(1970, 1, 1)


def as_moment(value: object) -> Moment:
    """Give a number, a date or ISO text as a moment, or raise ValueError saying why not."""
    if isinstance(value, str):
        value = _parse_iso(value.strip())
    if not isinstance(value, date):
        return as_number(value)
    if not 1900 <= value.year <= 9000:
        raise ValueError(f"is {quote(value)}, outside the years 1900 to 9000")
    if isinstance(value, datetime) and value.microsecond:
        return value.replace(microsecond=0)
    return value


def as_typed_moment(value: object) -> Moment:
    """Like `as_moment`, where a number too may come as text."""
    with suppress(ValueError):
        value = float(value) if isinstance(value, str) else value
    return as_moment(value)


def _parse_iso(text: str) -> date:
    try:
        if _ISO_DATE.fullmatch(text):
            return date.fromisoformat(text)
        if _ISO_DATE.match(text) and text[10] in "Tt ":
            if text[11:] in ("24:00", "24:00:00"):
                return datetime.fromisoformat(text[:10]) + timedelta(days=1)
            return datetime.fromisoformat(text)
    except (ValueError, OverflowError):
        pass
    raise ValueError(f"is {quote(text)}, not a number or a date such as 2026-03-27T06:00")


def find_zone(name: object) -> ZoneInfo:
    """Look a time zone up by name, or raise ValueError."""
    if isinstance(name, tzinfo):
        raise ValueError('the time zone must be given by its name, as in "Europe/Berlin".')
    try:
        # The computer's own zone would make a file mean different things in different places.
        if isinstance(name, str) and name != "localtime":
            return ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        pass
    hint = suggestion(name, available_timezones()) or ' Write one such as "Europe/Berlin".'
    raise ValueError(f"the time zone {quote(name)} is unknown.{hint}")


def timestamp(moment: date, zone: ZoneInfo, *, end_of_day: bool = False) -> int:
    """Count the seconds from 1970 to a moment, which is local unless it has its own offset."""
    if not isinstance(moment, datetime):
        moment = datetime.combine(moment, time()) + timedelta(days=end_of_day)
    if moment.tzinfo is None:
        offset = zone.utcoffset(moment.replace(fold=0) if moment.fold else moment)
        elapsed = moment - _LOCAL_EPOCH - (offset or _NO_OFFSET)
    else:
        elapsed = moment - _EPOCH
    return elapsed.days * 86400 + elapsed.seconds


@dataclass(frozen=True)
class Origin:
    """Where time 0 lies on the calendar."""

    timestamp: int
    zone: ZoneInfo
    seconds_per_unit: int

    def seconds_to(self, moment: date, *, end_of_day: bool = False) -> int:
        """Count the elapsed seconds from time 0 to a moment."""
        return timestamp(moment, self.zone, end_of_day=end_of_day) - self.timestamp

    def date_at(self, units: Number) -> datetime:
        """Give the local date and time, with its offset, that lies `units` after time 0."""
        elapsed = timedelta(seconds=self.timestamp) + timedelta(
            seconds=round(units * self.seconds_per_unit, 3)
        )
        return (_EPOCH + elapsed).astimezone(self.zone)
