"""Read `now` and a freeze as they are typed."""

import re
from datetime import UTC, date, datetime, timedelta
from fractions import Fraction

from flowshop.model.dates import SECONDS_PER_UNIT, as_typed_moment
from flowshop.model.errors import InputError
from flowshop.model.numbers import GRAINS_PER_UNIT, as_number, grains
from flowshop.model.problem import Problem, line_of
from flowshop.model.wording import quote

_SECONDS = {"s": 1, "m": 60, "h": 3600, "d": 24 * 3600}
_UNIT = "seconds?|secs?|s|minutes?|mins?|m|hours?|hrs?|h|days?|d"
_WITH_UNIT = rf"(\d{{1,15}}(?:\.\d{{1,9}})?) *({_UNIT}) *"
_CLOCK = re.compile(r"(\d{1,9}):([0-5]\d)")


def now_in_grains(problem: Problem, now: object) -> int:
    """Read a number, a date or ISO text. The word "now" is this minute."""
    origin = line_of(problem).origin
    try:
        moment = datetime.now(UTC).replace(second=0) if now == "now" else as_typed_moment(now)
    except ValueError as error:
        raise InputError(f"--now {error}.") from None
    if not isinstance(moment, date):
        count = grains(moment)
    elif origin:
        count = origin.seconds_to(moment) * GRAINS_PER_UNIT // origin.seconds_per_unit
    else:
        raise InputError(
            "--now is a date, and the problem has no start. Give a number, or --start."
        )
    if count < 0:
        raise InputError(
            f"--now is {quote(now)}, before the problem's start ({problem.start or 0})."
        )
    return count


def freeze_in_grains(problem: Problem, freeze: object) -> int:
    """Read a number in the problem's unit, a timedelta, or text such as 2h, 1h 30min or 1:30."""
    text = freeze.strip().lower() if isinstance(freeze, str) else ""
    if isinstance(freeze, timedelta):
        seconds = Fraction(round(freeze.total_seconds()))
    elif clock := _CLOCK.fullmatch(text):
        seconds = Fraction(3600 * int(clock[1]) + 60 * int(clock[2]))
    elif re.fullmatch(f"(?:{_WITH_UNIT})+", text):
        parts = re.findall(_WITH_UNIT, text)
        seconds = sum((Fraction(count) * _SECONDS[unit[0]] for count, unit in parts), Fraction())
    else:
        try:
            units = Fraction(grains(as_number(float(text) if text else freeze)), GRAINS_PER_UNIT)
            seconds = units * SECONDS_PER_UNIT[problem.unit]
        except ValueError:
            seconds = Fraction(-1)
    if seconds < 0:
        raise InputError(
            f"--freeze is {quote(freeze)}. Give a number of {problem.unit}, or a length such as 2h."
        )
    return int(seconds * GRAINS_PER_UNIT / SECONDS_PER_UNIT[problem.unit])
