"""Ticks as dates on the wall clock, quickly enough for millions of operations."""

from datetime import datetime, timedelta
from functools import cache, lru_cache

from flowshop.model.dates import Origin

MS_PER_DAY = 24 * 3600 * 1000

_EPOCH = datetime(1970, 1, 1)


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

    def offsets(self, until: int) -> list[tuple[int, int]]:
        """Give (seconds from time 0, offset) for time 0 and each clock change up to a tick."""
        zero = self.origin.timestamp
        last = zero + until * self.origin.seconds_per_unit // self._ticks_per_unit
        found = [(0, self._offset_at(1000 * zero))]
        for midnight in range(zero - zero % 86400, last + 1, 86400):
            if self._steady_offset(midnight // 86400) is None:
                for second in range(max(midnight, zero - zero % 60), midnight + 86401, 60):
                    if second > zero and (offset := self._offset_at(1000 * second)) != found[-1][1]:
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
