"""When machines work and stop: a row of Downtime, and the days and hours of a shift."""

import re
from datetime import date, datetime, time, timedelta
from functools import partial

from flowshop.files.tables.date_spellings import time_of_day
from flowshop.files.tables.log import Log
from flowshop.files.tables.moments import Moments
from flowshop.files.tables.numbers import cell_seconds
from flowshop.files.tables.sheet import Cell, as_text
from flowshop.files.tables.vocabulary import meanings, words
from flowshop.files.workbooks.records import WORDS, ListRow, as_flag
from flowshop.model.dates import Moment
from flowshop.model.parts import Downtime
from flowshop.model.shifts import minute_of_day, weekdays
from flowshop.model.wording import quote

_NAMED_DAYS = meanings(WORDS["days"])


def read_window(record: ListRow, owner: str, moments: Moments, log: Log) -> Downtime | None:
    """Give a row's window, or log why not. Dates and times of day may have columns of their own."""
    subject = f"{owner}: the downtime's"

    def edge(name: str, day_name: str) -> tuple[Moment | None, bool]:
        """Give the start or the end, and whether it is a time of day on a date beside it."""
        clock = _since_midnight(record.cell(name)) if record.cell(day_name) != "" else None
        is_day = clock is not None or (record.cell(name) == "" and record.cell(day_name) != "")
        source = day_name if is_day else name
        column = record.records.columns.get(source)
        if column is None or record.cell(source) == "":
            log.fault(record.where(source), f"{subject} {name} is missing")
            return None, False
        read = partial(moments.moment, column=column)
        moment = record.read(source, read, f"{subject} {name}", log)
        if clock is None or moment is None:
            return moment, False
        if not isinstance(moment, date):
            log.fault(record.where(source), f"{subject} {name} has a time of day, but no date")
            return None, False
        return datetime.combine(moment, time()) + clock, True

    start, _ = edge("start", "start date")
    end = start
    if record.cell("end date") != "":
        end, _ = edge("end", "end date")
    elif record.cell("end") != "":
        end, same_day = edge("end", "start date")
        if same_day and isinstance(start, datetime) and isinstance(end, datetime):
            end += timedelta(days=end <= start.replace(tzinfo=None))
    elif record.cell("duration") != "":
        log.fault(record.where("duration"), f"{subject} duration is not read. Give its end")
    elif type(start) is date:
        log.note("Took each date of downtime with no end for one whole day.")
    elif start is not None:
        log.fault(record.where("end"), f"{subject} end is missing")
    if isinstance(start, datetime) and type(end) is date:
        log.note("Downtime that ends on a date with no time lasts through that day.")
    resumable = record.read("resumable", as_flag, f"{owner}: resumable", log)
    if start is None or end is None:
        return None
    return Downtime(start, end, resumable is not False)


def _since_midnight(cell: Cell) -> timedelta | None:
    try:
        return timedelta(minutes=minute_of_day(as_time_of_day(cell)))
    except ValueError:
        return None


def as_days(cell: Cell) -> str:
    text = str(as_text(cell))
    ranged = re.sub(r"(?i)\s+(?:to|through)\s+|\s*[-\u2013\u2014]\s*", "-", text.replace(".", ""))
    for spelling in (
        text,
        _NAMED_DAYS.get(words(cell), ""),
        re.sub(r"(?:[,;/&+ ]|and)+", ",", ranged),
    ):
        try:
            weekdays(spelling)
        except ValueError:
            continue
        return spelling
    raise ValueError(f'are {quote(cell)}. Write them as in "Mon-Wed,Fri"')


def as_time_of_day(cell: Cell) -> str:
    """Read a time cell, text such as 6:00 or 2 pm, a whole hour, or a fraction of a day."""
    if isinstance(cell, str):
        try:
            minute_of_day(cell)
        except ValueError:
            elapsed = time_of_day(cell)
            seconds = None if elapsed is None else elapsed / timedelta(seconds=1)
            if cell == "PT24H00M00S":  # how an .ods cell of 24:00 arrives
                seconds = 86400
        else:
            return str(cell)
    elif isinstance(cell, int | float):
        seconds = cell * 86400 if 0 < cell < 1 else None if cell % 1 else cell * 3600
    else:
        seconds = cell_seconds(cell)
    if seconds is None or not 0 <= seconds <= 86400 or round(seconds) % 60:
        raise ValueError(f"is {quote(cell)}, not a time of day. Write it as in 06:00")
    return "{:02}:{:02}".format(*divmod(round(seconds) // 60, 60))
