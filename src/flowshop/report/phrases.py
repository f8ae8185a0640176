"""Numbers, durations and moments in words, the same in every report."""

from collections.abc import Callable
from decimal import Decimal

from flowshop.model.numbers import Number
from flowshop.model.problem import Problem, line_of

OBJECTIVE_NAMES = {"makespan": "Makespan", "flowtime": "Flow time", "tardiness": "Tardiness"}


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


def counted(count: int, noun: str) -> str:
    """Write `1 job` or `1,200 jobs`."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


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
    minutes, milliseconds = divmod(round(abs(units) * origin.seconds_per_unit * 1000), 60_000)
    parts = {"h": minutes // 60, "min": minutes % 60, "s": milliseconds / 1000}
    text = " ".join(f"{number(count)} {name}" for name, count in parts.items() if count)
    return ("-" if units < 0 else "") + text if text else "0 min"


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
