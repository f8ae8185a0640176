"""The columns that the sheets of a plan have in common."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache, partial

from flowshop.report.clock import Clock
from flowshop.report.phrases import COUNTS
from flowshop.report.timetable import Timetable
from flowshop.report.workbook.cells import Cell, date_cell
from flowshop.report.workbook.sheet import Field, name_width

_HALF_A_YEAR = 183 * 24 * 3600
_UNITS = {"seconds": " (s)", "minutes": " (min)", "hours": " (h)"}


class Fields:
    """Makes columns of jobs, lengths and moments. Ticks that are None give blank cells."""

    def __init__(self, timetable: Timetable) -> None:
        self._timetable, line, jobs = timetable, timetable.line, timetable.problem.jobs
        self.unit = _UNITS[timetable.problem.unit] if line.origin else ""
        self.job_width = name_width(job.name for job in jobs)
        self.family_width = name_width(job.family or "" for job in jobs)
        self._moment: Callable[[int], Cell] = line.units
        if line.origin:
            # One activity mostly starts as another ends, so a date is wanted several times running.
            clock = Clock(line.origin, line.ticks_per_unit)
            self._moment = lru_cache(8)(partial(date_cell, clock))

    def unit_of(self, objective: str) -> str:
        return "" if objective in COUNTS else self.unit

    def jobs(self, jobs: Sequence[int]) -> list[Field]:
        """Give the jobs' names, and their families if there are any."""
        known = self._timetable.problem.jobs
        names = Field("Job", "label", self.job_width, (known[job].name for job in jobs))
        families = Field("Family", "text", self.family_width, (known[job].family for job in jobs))
        return [names, families] if self._timetable.has_families else [names]

    def lengths(self, header: str, ticks: Iterable[int | None], width: int = 13) -> Field:
        line = self._timetable.line
        cells = (tick if tick is None else line.units(tick) for tick in ticks)
        return Field(
            header + self.unit, "number", width, ticks if line.ticks_per_unit == 1 else cells
        )

    def moments(self, header: str, ticks: Iterable[int | None], with_year: bool = False) -> Field:
        timetable, line = self._timetable, self._timetable.line
        cells = map(self.moment, ticks)
        if (origin := line.origin) is None:
            return Field(header, "number", max(13, len(str(timetable.makespan)) + 4), cells)
        on_minutes = origin.seconds_per_unit % (60 * line.ticks_per_unit) == 0
        style, width = ("date", 18) if on_minutes and origin.timestamp % 60 == 0 else ("second", 22)
        # The heading has the year. Leaving it out of a short plan lets the list print larger.
        if with_year or line.units(timetable.makespan) * origin.seconds_per_unit > _HALF_A_YEAR:
            style, width = f"{style} and year", width + 5
        return Field(header, style, width, cells)

    def ends(self, header: str, ticks: Iterable[int | None]) -> Field:
        """Give moments that lie near their neighbours', in a column that is narrow if it can be."""
        field = self.moments(header, ticks)
        return field._replace(style="weekday", width=12) if field.style == "date" else field

    def moment(self, tick: int | None) -> Cell:
        return None if tick is None else self._moment(tick)
