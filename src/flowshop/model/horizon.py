"""Refuse a line on which some plan could end too late to count in 64 bits, or to date."""

from flowshop.model.calendar import MAX_SECONDS, TOO_LONG
from flowshop.model.errors import InputError
from flowshop.model.limits import MAX_STOPS, MAX_TICKS
from flowshop.model.line import Line
from flowshop.model.shifts import MINUTES_PER_WEEK


def check_horizon(line: Line) -> None:
    loads = [sum(each.setup) + sum(each.processing) + sum(each.removal) for each in line.stations]
    last_release = max(line.release)
    latest, work = last_release, sum(loads)
    for station in line.stations:
        work += max(station.transfer)
        latest = max(latest, station.ready, station.prepared.end if station.prepared else 0)
        if station.changeover:
            work += line.num_jobs * max(map(max, station.changeover))
        if station.calendar.windows:
            latest = max(latest, station.calendar.windows[-1].end)
    furthest_due = max(abs(due or 0) for due in line.due)
    if max(latest + work, furthest_due) > MAX_TICKS:
        raise InputError(
            f"the times add up to more than {MAX_TICKS:.1e} steps of {1 / line.ticks_per_unit:g}, "
            "which is the limit. Use fewer decimals or a larger unit."
        )
    if not line.origin:
        return
    limit = MAX_SECONDS * line.ticks_per_unit // line.origin.seconds_per_unit
    num_shifts = 0
    for stage in line.stages:
        for machine in stage:
            station, load = line.stations[machine], loads[machine] // len(stage)
            if roster := station.calendar.roster:
                load = load * MINUTES_PER_WEEK // sum(end - start for start, end in roster.week)
                weeks = (last_release + load) // roster.ticks(60 * MINUTES_PER_WEEK)
                num_shifts += weeks * len(roster.week)
            if max(last_release, station.ready) + load > limit:
                raise InputError(TOO_LONG)
    if num_shifts > MAX_STOPS:
        raise InputError(
            f"the plan would span {num_shifts:,} shifts over all machines, "
            f"and the limit is {MAX_STOPS:,}. Check the unit, or plan fewer jobs at once."
        )
    if furthest_due > 5 * limit:
        raise InputError("a due date lies centuries from the start. Check it and the unit.")
