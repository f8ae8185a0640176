"""Numbers, durations and moments in words, the same in every report."""

import re
from collections.abc import Callable, Sequence
from datetime import date, datetime
from decimal import Decimal

from flowshop.model.numbers import Number
from flowshop.model.parts import Job
from flowshop.model.problem import Problem, line_of
from flowshop.model.wording import printable

OBJECTIVE_NAMES = {
    "makespan": "Makespan",
    "flowtime": "Flow time",
    "tardiness": "Tardiness",
    "late-jobs": "Late jobs",
    "max-tardiness": "Greatest tardiness",
    "setup": "Setup time",
    "moves": "Moves",
}
COUNTS = ("late-jobs", "moves")  # the objectives that are no length of time

_UNSHOWABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def exact_writer(per_unit: int) -> Callable[[int], str]:
    """Give a function that writes `count / per_unit` with every digit, however many there are.

    A number that is no decimal, such as a third of an hour, is written as the nearest float.
    """
    if per_unit == 1:
        return str
    places = per_unit.bit_length()  # at least as many as its factors of 2 and of 5
    scale = 10**places

    def write(count: int) -> str:
        steps, rest = divmod(abs(count) * scale, per_unit)
        if rest:
            return repr(count / per_unit)
        whole, fraction = divmod(steps, scale)
        text = f"{whole}.{fraction:0{places}}".rstrip("0") if fraction else str(whole)
        return "-" + text if count < 0 else text

    return write


def number(value: Number) -> str:
    """Write `1,234.5`: thousands apart, and never an exponent."""
    if isinstance(value, int):
        return f"{value:,}"
    return f"{Decimal(repr(round(value, 9))).normalize():,f}"


def some_of(names: Sequence[str], total: int) -> str:
    """Write `A, B, and 3 more`, given two names of five."""
    more = f", and {total - len(names):,} more" if total > len(names) else ""
    return ", ".join(names) + more


def percent(share: float) -> str:
    """Write a share so that one above zero never reads as zero."""
    if 0 < share < 0.0001:
        return "under 0.01%"
    return f"{share:.2%}" if 0 < share < 0.01 else f"{share:.1%}"


def duration(problem: Problem, units: Number) -> str:
    """Write `51 h 20 min` if the problem has a start, and otherwise the plain number.

    There are no days, which on a line with shifts could mean working days.
    """
    origin = line_of(problem).origin
    if origin is None:
        return number(units)
    seconds = abs(units) * origin.seconds_per_unit
    minutes, milliseconds = divmod(round(seconds * 1000, 0 if seconds < 60 else -3), 60_000)
    parts = {"h": int(minutes) // 60, "min": int(minutes) % 60, "s": milliseconds / 1000}
    text = " ".join(f"{number(count)} {name}" for name, count in parts.items() if count)
    return ("-" if units < 0 else "") + text if text else "0 min"


def amount(problem: Problem, objective: str, value: Number) -> str:
    """Write an objective's value: a count, or a length of time."""
    return number(value) if objective in COUNTS else duration(problem, value)


def moment(problem: Problem, units: Number) -> str:
    """Write `Fri 27 Mar 2026 06:00` if the problem has a start, and otherwise the plain number.

    A time that occurs twice, as the clocks go back, is followed by its zone.
    """
    origin = line_of(problem).origin
    if origin is None:
        return number(units)
    at = origin.date_at(units)
    text = f"{at:%a} {at.day} {at:%b %Y %H:%M}" + (f":{at:%S}" if at.second else "")
    twice = at.replace(fold=0).utcoffset() != at.replace(fold=1).utcoffset()
    return f"{text} {at:%Z}" if twice else text


def due_date(problem: Problem, job: Job, due: Number) -> str:
    """Write a due date, given in the problem's unit. One that is a whole day stays that day."""
    if day := due_day(job):
        return f"{day:%a} {day.day} {day:%b %Y}"
    return moment(problem, due)


def due_day(job: Job) -> date | None:
    """Give the day by whose end the job is due, if its due date has no time."""
    return job.due if isinstance(job.due, date) and not isinstance(job.due, datetime) else None


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def visible(name: str) -> str:
    """Put a name on one line, and spell out what would not show or would turn the text round."""
    if name.isprintable():
        return name
    return _UNSHOWABLE.sub(lambda match: printable(match[0]), re.sub(r"[\t\r\n]+", " ", name))


def shortened(text: str, most: int) -> str:
    """Cut the middle out of a long text, as names tend to differ at their ends."""
    if len(text) <= most:
        return text
    head = (most - 1) // 2
    return f"{text[:head]}\N{HORIZONTAL ELLIPSIS}{text[len(text) - (most - 1 - head) :]}"
