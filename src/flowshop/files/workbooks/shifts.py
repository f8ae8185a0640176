"""The days and hours of a shift, in the spellings that the model takes."""

import re
from datetime import timedelta

from flowshop.files.tables.date_spellings import time_of_day
from flowshop.files.tables.numbers import cell_seconds
from flowshop.files.tables.sheet import Cell, as_text
from flowshop.files.tables.vocabulary import meanings, words
from flowshop.files.workbooks.records import WORDS
from flowshop.model.shifts import minute_of_day, weekdays
from flowshop.model.wording import quote

_NAMED_DAYS = meanings(WORDS["days"])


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
