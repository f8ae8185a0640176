"""What kernels and charts ask of a calendar, against counting ticks."""

import random

from flowshop import Downtime, Job, Machine, Problem, Shift
from flowshop.model.calendar import Calendar, Stop
from flowshop.model.problem import line_of


def ticks(spans):
    return [tick for start, end, *_ in spans for tick in range(start, end)]


def test_stops_working_time_and_pieces_agree_with_the_windows():
    for seed in range(300):
        rng = random.Random(seed)
        starts = rng.choices(range(-5, 40), k=rng.randint(0, 6))
        windows = [Stop(start, start + rng.randint(0, 8), rng.random() < 0.5) for start in starts]
        calendar, down = Calendar(windows), set(ticks(windows))
        start = rng.randrange(40)
        end = start + rng.randrange(20)
        assert ticks(calendar.stops_before(99)) == sorted(tick for tick in down if tick >= 0)
        assert calendar.working_time(end) == len(set(range(end)) - down)
        assert ticks(calendar.pieces(start, end)) == sorted(set(range(start, end)) - down)


def test_answers_do_not_depend_on_how_far_the_shifts_were_unrolled():
    def calendar(windows):
        machine = Machine(
            "M", windows, shifts=[Shift("Mon-Fri", "08:00", "16:00")], resumable=False
        )
        problem = Problem([machine], [Job("J", [1])], start="2026-06-01", unit="hours")
        return line_of(problem).stations[0].calendar

    for seed in range(100):
        rng = random.Random(seed)
        start = rng.randrange(400)
        windows = [Downtime(start, start + rng.randrange(400))]
        unrolled = calendar(windows)
        unrolled.working_time(5000)
        tick = rng.randrange(400)
        assert calendar(windows).place(tick, 8) == unrolled.place(tick, 8)
        assert calendar(windows).working_time(tick) == unrolled.working_time(tick)
        assert calendar(windows).stops_before(tick) == unrolled.stops_before(tick)
