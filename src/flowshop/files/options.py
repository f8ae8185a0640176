"""What a user may say about a file, and what a reader says back."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from flowshop.model.dates import SECONDS_PER_UNIT
from flowshop.model.errors import InputError
from flowshop.model.problem import Problem
from flowshop.model.wording import quote

MAX_FILE_BYTES = 100 * 10**6
MAX_LINES = 5_000_000
A_PLAN = "this is a plan, not a problem. Give the file that it was made from."

CHOICES = {
    "decimal": (".", ","),
    "jobs_in": ("rows", "columns", "operations"),
    "blank": ("skip", "zero"),
    "date_order": ("dmy", "mdy", "ymd"),
    "clock": ("h:mm", "m:ss"),
    "midnight": ("day", "exact"),
    "day_numbers": ("dates", "times"),
    "unit": tuple(SECONDS_PER_UNIT),
}
_LISTS = ("machines", "ignore", "columns", "skip_rows", "keep_rows", "count", "stage")
_TEXTS = ("encoding", "separator", "sheet", "job_column", "timezone")


class Reading(NamedTuple):
    """A problem, and sentences that say how its file was read."""

    problem: Problem
    notes: Sequence[str] = ()


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Overrides of a reader's guesses. The field `header_row` is the flag `--header-row`.

    A column is named by its header or its letter. A list may also be one text with commas.
    """

    instance: str | None = None
    """Which problem, in a benchmark file that holds several."""
    layout: str | None = None
    """The layout of a benchmark file."""

    encoding: str | None = None
    """The encoding of a text file, such as cp1250."""
    separator: str | None = None
    """What stands between cells: one character, "tab" or "space"."""
    decimal: str | None = None
    """The decimal mark: "." or ","."""
    sheet: str | None = None
    """The sheet of a workbook that holds the jobs."""

    header_row: int | None = None
    """The number of the header's row, or 0 if there is no header."""
    jobs_in: str | None = None
    """Jobs are in "rows", in "columns", or in "operations": a row for each job and machine."""
    job_column: str | None = None
    """The column that names the jobs, or "none"."""
    machines: Sequence[str] = ()
    """The columns that are machines, in line order."""
    ignore: Sequence[str] = ()
    """Columns, or sheets of a workbook, to leave out."""
    columns: Sequence[str] = ()
    """What columns mean, each written as in "due=Ship by" or "Saw setup=D"."""
    skip_rows: Sequence[int | str] = ()
    """Rows to leave out, by number or as in "7-9"."""
    keep_rows: Sequence[int | str] = ()
    """Rows that are jobs, though they look like totals or notes."""

    count: Sequence[str] | Mapping[str, int] = ()
    """How many equal machines a column stands for: "Saw=3", or {"Saw": 3}."""
    stage: Sequence[str] | Mapping[str, Sequence[str]] = ()
    """Machines that are alternatives: "Saw=Old saw,New saw", or {"Saw": ["Old saw", "New saw"]}."""
    blank: str | None = None
    """Whether a blank time means that the job does "skip" the machine, or a time of "zero"."""
    per_piece: bool | None = None
    """Whether the times are for one piece, though their headers do not say so."""
    overtaking: bool | None = None
    """Whether each machine may have an order of its own, whatever the file says."""

    date_order: str | None = None
    """How to read 03/04/2026: "dmy", "mdy" or "ymd"."""
    clock: str | None = None
    """How to read a duration such as 1:30: "h:mm" or "m:ss"."""
    midnight: str | None = None
    """Whether due dates at 00:00 mean that whole "day", or that "exact" moment."""
    day_numbers: str | None = None
    """Whether due dates such as 46108 or 20260327 are "dates", or "times" from the start."""
    start: date | str | None = None
    """The date and time of time 0, which a table with dates needs."""
    timezone: str | None = None
    """The time zone of a table's dates, such as Europe/Berlin."""
    unit: str | None = None
    """What a table's plain numbers count: seconds, minutes or hours."""

    def __post_init__(self) -> None:
        for name, choices in CHOICES.items():
            if (value := getattr(self, name)) is not None and value not in choices:
                listed = ", ".join(map(quote, choices))
                raise InputError(f"{flag(name)} is {quote(value)}. Choose from {listed}.")
        for name in _TEXTS:
            if not isinstance(getattr(self, name), str | None):
                raise InputError(f"{flag(name)} must be text.")
        for name in _LISTS:
            given = getattr(self, name) or ()
            if isinstance(given, Mapping):
                given = [f"{key}={each}" for key, value in given.items() for each in _many(value)]
            object.__setattr__(self, name, _many(given))
        for name in ("per_piece", "overtaking"):
            if getattr(self, name) not in (None, True, False):
                raise InputError(f"{flag(name)} must be true or false.")
        row = self.header_row
        if row is not None and (not isinstance(row, int) or row < 0):
            raise InputError(f"--header-row is {quote(row)}. Give a row's number, or 0 for none.")


def _many(given: object) -> tuple[str, ...]:
    if isinstance(given, Iterable) and not isinstance(given, str):
        return tuple(map(str, given))
    return (str(given),)


def flag(field: str) -> str:
    """Give the command-line flag of a field of `ReadOptions`."""
    return "--" + field.replace("_", "-")
