"""The time axis. It runs in elapsed time, so a bar keeps its length when the clocks change.

Matplotlib's date locators are not used: they count from the host's epoch, and freeze it.
"""

from collections.abc import Iterator
from datetime import datetime, timedelta
from itertools import count

from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, MaxNLocator

from flowshop.model.dates import Origin
from flowshop.report.phrases import number

_POINTS_PER_TICK = 42
_MINUTE, _HOUR, _DAY = 60, 3600, 24 * 3600
_MONTH, _YEAR = 30 * _DAY, 360 * _DAY  # as steps, which count in whole months
_STEPS = (
    *(unit * step for unit in (1, _MINUTE) for step in (1, 2, 5, 10, 15, 30)),
    *(_HOUR * step for step in (1, 2, 3, 6, 12)),
    *(_DAY, 7 * _DAY, _MONTH, 3 * _MONTH, 6 * _MONTH),
    *(_YEAR * step for step in (1, 2, 5, 10, 20, 50, 100)),
)
_A_MONDAY = datetime(1900, 1, 1)


def mark_time(axes: Axes, origin: Origin | None, left: float, right: float, width: float) -> None:
    """Put ticks from `left` to `right` on axes that are `width` points wide."""
    if origin and (right - left) * origin.seconds_per_unit >= 10:
        _mark_dates(axes, origin, left, right, max(1, width / _POINTS_PER_TICK))
    else:
        most = max(1, int(width / (36 + 5 * len(f"{right:,.0f}"))))
        axes.xaxis.set_major_locator(MaxNLocator(most, steps=[1, 2, 5, 10], integer=right > 5))
        axes.xaxis.set_major_formatter(FuncFormatter(lambda x, _: number(float(x))))
    axes.set_xlim(left, right)


def _mark_dates(axes: Axes, origin: Origin, left: float, right: float, most: float) -> None:
    least = (right - left) * origin.seconds_per_unit / most
    least *= 1.3 if least < _MINUTE else 1  # seconds make a label longer
    step = next((step for step in _STEPS if step >= least), _STEPS[-1])
    # When the clocks go back, the wall clock reads up to an hour more before the right edge.
    first, last = (origin.date_at(edge).replace(tzinfo=None) for edge in (left, right))
    ticks: dict[float, datetime] = {}
    for wall in _round_times(first - timedelta(hours=1), step):
        if wall > last + timedelta(hours=1):
            break
        for fold in (0, 1) if step <= _HOUR else (0,):
            seconds = origin.seconds_to(wall.replace(tzinfo=origin.zone, fold=fold))
            at = seconds / origin.seconds_per_unit
            if left <= at <= right:
                ticks[at] = origin.date_at(at)
    labels, previous = [], None
    for _, moment in sorted(ticks.items()):
        label = _label(step, moment, previous)
        labels.append(label if "\n" in label else f"{label}\n")  # to share a baseline
        previous = moment
    axes.set_xticks(sorted(ticks), labels)


def _round_times(since: datetime, step: int) -> Iterator[datetime]:
    """Give the wall clock's multiples of a step, from the last one up to `since`."""
    if step < _MONTH:
        length = timedelta(seconds=step)
        return (_A_MONDAY + index * length for index in count((since - _A_MONDAY) // length))
    months = step // _MONTH
    first = (12 * since.year + since.month - 1) // months * months
    return (datetime(index // 12, index % 12 + 1, 1) for index in count(first, months))


def _label(step: int, at: datetime, previous: datetime | None) -> str:
    """Write a tick, with the larger part of its date below it where that has changed."""
    if step >= _YEAR:
        return f"{at:%Y}"
    if step >= _MONTH:
        upper, lower = f"{at:%b}", "%Y"
    elif step >= _DAY:
        upper, lower = f"{at:%a} {at.day}", "%b %Y"
    else:
        upper = f"{at:%H:%M:%S}" if step < _MINUTE else f"{at:%H:%M}"
        if previous and previous.date() == at.date():
            return upper if previous.utcoffset() == at.utcoffset() else f"{upper}\n{at:%Z}"
        return f"{upper}\n{at:%a} {at.day} {at:%b}"
    changed = previous is None or f"{previous:{lower}}" != f"{at:{lower}}"
    return f"{upper}\n{at:{lower}}" if changed else upper
