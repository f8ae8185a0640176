"""The time axis. It runs in elapsed time, so a bar keeps its length when the clocks change."""

# Matplotlib's date locators have no annotations.
# mypy: allow-untyped-calls

from datetime import datetime

from matplotlib import dates
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, MaxNLocator

from flowshop.model.dates import Origin
from flowshop.report.phrases import number

_POINTS_PER_TICK = 42
_DAY = 24 * 3600


def mark_time(axes: Axes, origin: Origin | None, left: float, right: float, width: float) -> None:
    """Put ticks from `left` to `right` on axes that are `width` points wide."""
    if origin and (right - left) * origin.seconds_per_unit >= 10:
        _mark_dates(axes, origin, left, right, width / _POINTS_PER_TICK)
    else:
        most = max(1, int(width / (36 + 5 * len(f"{right:,.0f}"))))
        axes.xaxis.set_major_locator(MaxNLocator(most, steps=[1, 2, 5, 10], integer=right > 5))
        axes.xaxis.set_major_formatter(FuncFormatter(lambda x, _: number(float(x))))
    axes.set_xlim(left, right)


def _mark_dates(axes: Axes, origin: Origin, left: float, right: float, most: float) -> None:
    first, last = origin.date_at(left), origin.date_at(right)
    locator = _locator(origin, (right - left) * origin.seconds_per_unit / most)
    ticks: dict[float, datetime] = {}
    for day_count in locator.tick_values(first, last):
        at = (round(day_count * _DAY) - origin.timestamp) / origin.seconds_per_unit
        if left <= at <= right:
            ticks[at] = origin.date_at(at)
    labels, previous = [], None
    for moment in ticks.values():
        label = _label(locator, moment, previous)
        labels.append(label if "\n" in label else f"{label}\n")  # to share a baseline
        previous = moment
    axes.set_xticks(list(ticks), labels)


def _locator(origin: Origin, least: float) -> dates.RRuleLocator:
    """Choose round local times at least `least` seconds apart."""
    zone = origin.zone
    for step in (1, 2, 5, 10, 15, 30):
        if step >= 1.3 * least:
            return dates.SecondLocator(range(0, 60, step), tz=zone)
    for step in (1, 2, 5, 10, 15, 30):
        if step * 60 >= least:
            return dates.MinuteLocator(range(0, 60, step), tz=zone)
    for step in (1, 2, 3, 6, 12):
        if step * 3600 >= least:
            return dates.HourLocator(range(0, 24, step), tz=zone)
    if least <= _DAY:
        return dates.DayLocator(tz=zone)
    if least <= 7 * _DAY:
        return dates.WeekdayLocator(dates.MO, tz=zone)
    for step in (1, 3, 6):
        if step * 30 * _DAY >= least:
            return dates.MonthLocator(range(1, 13, step), tz=zone)
    return dates.YearLocator(int(least / (365 * _DAY)) + 1, tz=zone)


def _label(locator: dates.RRuleLocator, at: datetime, previous: datetime | None) -> str:
    """Write a tick, with the larger part of its date below it where that has changed."""
    if isinstance(locator, dates.YearLocator):
        return f"{at:%Y}"
    if isinstance(locator, dates.MonthLocator):
        upper, lower = f"{at:%b}", "%Y"
    elif isinstance(locator, dates.DayLocator | dates.WeekdayLocator):
        upper, lower = f"{at:%a} {at.day}", "%b %Y"
    else:
        upper = f"{at:%H:%M:%S}" if isinstance(locator, dates.SecondLocator) else f"{at:%H:%M}"
        if previous and previous.date() == at.date():
            return upper if previous.utcoffset() == at.utcoffset() else f"{upper}\n{at:%Z}"
        return f"{upper}\n{at:%a} {at.day} {at:%b}"
    changed = previous is None or f"{previous:{lower}}" != f"{at:{lower}}"
    return f"{upper}\n{at:{lower}}" if changed else upper
