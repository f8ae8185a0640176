"""Ticks as dates on the wall clock, quickly enough for millions of operations."""

from datetime import datetime, timedelta
from functools import cache, lru_cache

from flowshop.model.dates import Origin

MS_PER_DAY = 24 * 3600 * 1000

_EPOCH = datetime(1970, 1, 1)
_WEEKDAYS = ("Thu", "Fri", "Sat", "Sun", "Mon", "Tue", "Wed")  # from the epoch on


class Clock:
    """The local time of a line with a start. It agrees with `Origin.date_at`."""

    def __init__(self, origin: Origin, ticks_per_unit: int) -> None:
        self.origin = origin
        self._ticks_per_unit = ticks_per_unit
        self._steady_offset = cache(self._offset_all_day)

    def wall(self, tick: int) -> tuple[int, int]:
        """Give the wall clock's milliseconds since 1970, and its offset from UTC in seconds."""
        doubled = 2000 * tick * self.origin.seconds_per_unit // self._ticks_per_unit
        moment = 1000 * self.origin.timestamp + (doubled + 1) // 2
        offset = self._steady_offset(moment // MS_PER_DAY)
        if offset is None:
            offset = self._offset_at(moment)
        return moment + 1000 * offset, offset

    def iso(self, tick: int) -> str:
        """Give a date such as `2026-03-27T06:00:00+01:00`."""
        wall, offset = self.wall(tick)
        return f"{_day(wall // MS_PER_DAY)}T{_time(wall % MS_PER_DAY)}{_offset(offset)}"

    def local(self, tick: int) -> str:
        """Give a date such as `2026-03-27 06:00:00`, which spreadsheets recognise."""
        day, time = divmod(self.wall(tick)[0], MS_PER_DAY)
        return f"{_day(day)} {_time(time)}"

    def naive(self, tick: int) -> datetime:
        """Give the wall clock's date without a zone, as a spreadsheet holds it."""
        return _EPOCH + timedelta(milliseconds=self.wall(tick)[0])

    def weekday_time(self, tick: int) -> str:
        """Give `Fri 06:00`."""
        day, time = divmod(self.wall(tick)[0], MS_PER_DAY)
        return f"{_WEEKDAYS[day % 7]} {_time(time)[:5]}"

    def zoned_time(self, tick: int) -> str:
        """Give `Sun 02:30 CEST`, which tells the two halves of a repeated hour apart."""
        return f"{self.origin.date_at(tick / self._ticks_per_unit):%a %H:%M %Z}"

    def offsets(self, since: int, until: int) -> list[tuple[int, int]]:
        """Give (seconds from time 0, offset) at first, and then for each clock change.

        The list reaches from a day before one tick to a day after the other.
        """
        zero, seconds = self.origin.timestamp, self.origin.seconds_per_unit
        first = zero + since * seconds // self._ticks_per_unit - 86400
        last = zero + until * seconds // self._ticks_per_unit + 86400
        found = [(first - zero, self._offset_at(1000 * first))]
        for midnight in range(first - first % 86400, last + 1, 86400):
            if self._steady_offset(midnight // 86400) is None:
                for second in range(midnight, midnight + 86401, 60):
                    offset = self._offset_at(1000 * second)
                    if first < second <= last and offset != found[-1][1]:
                        found.append((second - zero, offset))
        return found

    def _offset_at(self, moment: int) -> int:
        zone = self.origin.zone
        local = zone.fromutc((_EPOCH + timedelta(milliseconds=moment)).replace(tzinfo=zone))
        return int((local.utcoffset() or timedelta()).total_seconds())

    def _offset_all_day(self, day: int) -> int | None:
        offset = self._offset_at(day * MS_PER_DAY)
        return offset if offset == self._offset_at((day + 1) * MS_PER_DAY) else None


@lru_cache(maxsize=4096)
def _day(day: int) -> str:
    return (_EPOCH + timedelta(days=day)).date().isoformat()


@lru_cache(maxsize=2**17)
def _time(milliseconds: int) -> str:
    seconds, rest = divmod(milliseconds, 1000)
    text = f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    return f"{text}.{rest:03}" if rest else text


@cache
def _offset(seconds: int) -> str:
    return ("-" if seconds < 0 else "+") + _time(1000 * abs(seconds)).removesuffix(":00")
