"""Exact arithmetic on decimals.

Users give and get plain ints and floats. A float stands for the decimal that it prints as, and
all computing is done on whole counts of a small enough step.
"""

import math
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from numbers import Integral, Real

from flowshop.model.limits import MAX_DECIMALS, MAX_NUMBER
from flowshop.model.wording import quote

Number = int | float

# Every allowed decimal, and a second of an hour, is a whole number of grains.
GRAINS_PER_UNIT: int = math.lcm(10**MAX_DECIMALS, 3600)

_MILLION = 10**6
_DECIMAL_STEPS: int = 10**MAX_DECIMALS
_FLOAT_NOISE = 1e-12
_LAST_DECIMAL = Decimal(10) ** -MAX_DECIMALS


def as_number(value: object) -> Number:
    """Give `value` as an int or a float free of noise, or raise ValueError saying why not."""
    if type(value) is int and abs(value) <= MAX_NUMBER:
        return value
    if type(value) is float and abs(value) <= MAX_NUMBER:
        return _without_noise(value)
    if isinstance(value, bool) or not isinstance(value, float | Real | Decimal):
        raise ValueError("is missing" if value is None else f"is {quote(value)}, not a number")
    if value.is_nan() if isinstance(value, Decimal) else value != value:
        raise ValueError("is NaN, not a number")
    if value in (math.inf, -math.inf):
        raise ValueError("is infinite")
    if not -MAX_NUMBER <= value <= MAX_NUMBER:  # type: ignore[operator]
        raise ValueError(f"is beyond the limit of {MAX_NUMBER:.0e}")
    if isinstance(value, Integral):
        return int(value)
    # By way of its text, a single-precision 0.1 stays 0.1.
    nearest = float(value if isinstance(value, float | Fraction) else str(value))
    if isinstance(value, Decimal) and abs(value - Decimal(repr(nearest))) >= _LAST_DECIMAL:
        raise ValueError(f"is {quote(value)}, which has more than 15 digits. Round it")
    return _without_noise(nearest)


@lru_cache(maxsize=2**16)  # a large problem repeats its times
def _without_noise(number: float) -> Number:
    return plain(grains(number), GRAINS_PER_UNIT)


def grains(number: Number) -> int:
    """Count the grains in a number, exactly."""
    if isinstance(number, int):
        return number * GRAINS_PER_UNIT
    millionths = round(number * _MILLION)
    if abs(millionths) < MAX_NUMBER and millionths / _MILLION == number:
        return millionths * (GRAINS_PER_UNIT // _MILLION)
    printed = Fraction(repr(number)) * _DECIMAL_STEPS
    if printed.denominator == 1:
        return printed.numerator * (GRAINS_PER_UNIT // _DECIMAL_STEPS)
    # What is left is noise around a short decimal, or a clock time such as a third of an hour.
    for steps in (3600, _MILLION):
        count = round(number * steps)
        if abs(count / steps - number) <= _FLOAT_NOISE * max(1.0, abs(number)):
            return count * (GRAINS_PER_UNIT // steps)
    raise ValueError(f"is {number!r}, which has more than {MAX_DECIMALS} decimals. Round it")


def nearest_grains(moment: Number, ticks_per_unit: int) -> int:
    """Count the grains in a sum of times, which need be no decimal: 0.142857 and a third, say."""
    if isinstance(moment, int):
        return moment * GRAINS_PER_UNIT
    exact = Fraction(moment)
    if (ticks := round(exact * ticks_per_unit)) / ticks_per_unit == moment:
        return ticks * (GRAINS_PER_UNIT // ticks_per_unit)
    try:
        return grains(moment)
    except ValueError:
        return round(exact * GRAINS_PER_UNIT)


def plain(count: int, per_unit: int) -> Number:
    """Give `count / per_unit` as an int if it is whole, and otherwise as the nearest float."""
    return count / per_unit if count % per_unit else count // per_unit
