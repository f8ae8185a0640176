"""Checks that the study and the worst-case search make of their options."""

import math
from collections.abc import Iterable
from numbers import Integral, Real

from flowshop.model.errors import InputError
from flowshop.model.wording import quote
from flowshop.rules.heuristics import RULES


def whole(name: str, value: object, least: int, most: float = math.inf) -> int:
    if isinstance(value, Integral) and not isinstance(value, bool) and least <= int(value) <= most:
        return int(value)
    limit = "up" if most == math.inf else f"to {most:,}"
    raise InputError(f"{name} is {quote(value)}. Give a whole number from {least} {limit}.")


def real(name: str, value: object, most: float = math.inf) -> float:
    if isinstance(value, Real) and not isinstance(value, bool) and 0 <= float(value) <= most:
        return float(value)
    limit = "up" if most == math.inf else f"to {most:,}"
    raise InputError(f"{name} is {quote(value)}. Give a number from 0 {limit}.")


def listed(name: str, values: object) -> list[object]:
    """Take one value or several."""
    if isinstance(values, str) or not isinstance(values, Iterable):
        return [values]
    if found := list(values):
        return found
    raise InputError(f"{name} is empty. Give at least one.")


def whole_range(name: str, value: object, least: int, most: int) -> tuple[int, int]:
    low, high = (whole(name, end, least, most) for end in _ends(name, value))
    _check_rising(name, low, high)
    return low, high


def real_range(name: str, value: object, most: float) -> tuple[float, float]:
    low, high = (real(name, end, most) for end in _ends(name, value))
    _check_rising(name, low, high)
    return low, high


def rule_name(value: object) -> str:
    if isinstance(value, str) and value in RULES:
        return value
    raise InputError(f"the rule {quote(value)} is unknown. Choose from {', '.join(RULES)}.")


def _ends(name: str, value: object) -> tuple[object, object]:
    ends = listed(name, value)
    if len(ends) > 2:
        raise InputError(f"{name} is {quote(value)}. Give one number, or the two ends of a range.")
    return ends[0], ends[-1]


def _check_rising(name: str, low: float, high: float) -> None:
    if low > high:
        raise InputError(f"{name} runs from {low} down to {high}. Give the smaller number first.")
