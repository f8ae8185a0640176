"""Time activities around a machine's stops, on lanes.

`stops` holds the stops of all machines, as stop_tables.py lays them out. A cursor, `stop`, points
at one of them. Any stop of the right machine will do, so a cursor changes only the speed.
"""

from flowshop.solver.compiled.jit import Array, inline, subroutine
from flowshop.solver.compiled.lanes import Lanes, bits, lane, splat, spread, where

# The fields of a stop. LOST is the downtime before the stop.
START, END, RESUMABLE, LOST, STOP_SIZE = range(5)


@inline
def _seek(stops: Array, stop: int, time: Lanes) -> int:
    """Find the first stop that is not over at `time` in some lane."""
    while bits(time < splat(stops, stop - STOP_SIZE + END)):
        stop -= STOP_SIZE
    while not bits(time <= splat(stops, stop + END)):
        stop += STOP_SIZE
    return stop


@inline
def _delay(stops: Array, stop: int, ready: Lanes, length: Lanes, end: Lanes) -> Lanes:
    """Give the end of an activity that would end at `end` but for one stop."""
    blocked, closes = max(splat(stops, stop + START), ready), splat(stops, stop + END)
    # Either difference is 0 if the stop is over by then.
    resumable = lane(splat(stops, stop + RESUMABLE), 0)
    delay = closes - blocked if resumable else closes + length - end
    return end + where(end <= blocked, spread(end, 0), delay)


@inline
def _is_only_stop(stops: Array, stop: int, since: Lanes, until: Lanes) -> bool:
    outside = (splat(stops, stop - STOP_SIZE + END) - since) | (
        until - splat(stops, stop + STOP_SIZE + START)
    )
    return not bits(outside != spread(outside, 0))


@inline
def _finish(stops: Array, stop: int, ready: Lanes, length: Lanes) -> Lanes:
    """Give the end of an activity. No stop before `stop` may reach past `ready`."""
    end = ready + length
    while bits(end > splat(stops, stop + START)):
        end = _delay(stops, stop, ready, length, end)
        stop += STOP_SIZE
    return end


@subroutine
def finish(stops: Array, stop: int, ready: Lanes, length: Lanes) -> tuple[int, Lanes]:
    """Give a new cursor and the end of one activity."""
    stop = _seek(stops, stop, ready)
    return stop, _finish(stops, stop, ready, length)


@subroutine
def _around_any_stops(
    stops: Array, stop: int, free: Lanes, first: Lanes, gate: Lanes, second: Lanes
) -> tuple[int, Lanes, Lanes]:
    stop = _seek(stops, stop, free)
    middle = _finish(stops, stop, free, first)
    return stop, middle, _finish(stops, stop, max(middle, gate), second)


@inline
def around_stops(
    stops: Array, stop: int, free: Lanes, first: Lanes, gate: Lanes, second: Lanes
) -> tuple[int, Lanes, Lanes]:
    """Give a new cursor and the ends of two activities, of which the second waits for `gate`."""
    # Mostly the lanes are near one stop alone, and timing that one takes no branch.
    middle = _delay(stops, stop, free, first, free + first)
    ready = max(middle, gate)
    end = _delay(stops, stop, ready, second, ready + second)
    if _is_only_stop(stops, stop, free, end):
        return stop, middle, end
    return _around_any_stops(stops, stop, free, first, gate, second)


@inline
def around_stop(stops: Array, stop: int, ready: Lanes, length: Lanes) -> tuple[int, Lanes]:
    """As `finish`, and faster if the lanes are mostly near one stop alone."""
    end = _delay(stops, stop, ready, length, ready + length)
    if _is_only_stop(stops, stop, ready, end):
        return stop, end
    return finish(stops, stop, ready, length)


@inline
def _lost_in(stops: Array, stop: int, time: Lanes) -> Lanes:
    return min(time, splat(stops, stop + END)) - splat(stops, stop + START)


@subroutine
def _lost_before(stops: Array, stop: int, time: Lanes) -> Lanes:
    stop = _seek(stops, stop, time)
    lost = splat(stops, stop + LOST)
    while bits(time > splat(stops, stop + START)):
        lost = lost + _lost_in(stops, stop, time)
        stop += STOP_SIZE
    return lost


@inline
def working_time(stops: Array, stop: int, time: Lanes) -> Lanes:
    """Give the machine's working time up to `time`."""
    if _is_only_stop(stops, stop, time, time):
        return time - (splat(stops, stop + LOST) + _lost_in(stops, stop, time))
    return time - _lost_before(stops, stop, time)
