"""How long and how widely a solve may search."""

import math
import os
from dataclasses import dataclass
from numbers import Integral, Real

from flowshop.model.errors import InputError
from flowshop.model.wording import quote

DEFAULT_TIME_LIMIT = 10.0


@dataclass(frozen=True)
class Limits:
    seconds: float
    iterations: int | None
    gap: float
    seed: int
    workers: int


def checked_limits(
    time_limit: float | None,
    iterations: int | None,
    gap: float | str | None,
    seed: int,
    workers: int | None,
) -> Limits:
    if time_limit is None:
        time_limit = DEFAULT_TIME_LIMIT if iterations is None else math.inf
    if not (isinstance(time_limit, Real) and float(time_limit) >= 0):
        raise InputError(f"the time limit is {quote(time_limit)}. Give 0 or more seconds.")
    counts = (("iterations", iterations, 0), ("seed", seed, 0), ("workers", workers, 1))
    for name, count, least in counts:
        optional = count is None and name != "seed"
        if not optional and not (isinstance(count, Integral) and int(count) >= least):
            raise InputError(f"{name} is {quote(count)}. Give a whole number from {least} up.")
    cores = int(workers or available_cores())
    return Limits(float(time_limit), iterations, _share(gap), int(seed), cores)


def _share(gap: float | str | None) -> float:
    """Read a gap such as 0.01 or "1%"."""
    percent = isinstance(gap, str) and gap.strip().endswith("%")
    try:
        share = float(str(gap).strip()[:-1]) / 100 if percent else float(gap or 0)
    except (TypeError, ValueError):
        share = math.nan
    # A bare 1 more likely means 1% than "any plan will do".
    if not (0 <= share < 1 or (percent and share == 1)):
        raise InputError(f"the gap is {quote(gap)}. Give a share such as 1% or 0.01.")
    return share


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
