"""The folded calendars against the calendars themselves."""

from random import Random

import numpy as np

from flowshop.model.calendar import Calendar, Stop
from flowshop.solver.two_machine.curve import Curve


def random_calendar(random):
    starts = [random.randint(-2, 40) for _ in range(random.randint(0, 5))]
    return Calendar(Stop(start, start + random.randint(0, 8)) for start in starts)


def test_the_curve_and_its_parts_follow_the_calendars():
    for seed in range(500):
        random = Random(seed)
        first, second, span = random_calendar(random), random_calendar(random), seed % 40
        plain = np.array([second.working_time(first.place(0, x)[1]) for x in range(span + 1)])
        low = random.randint(0, span)
        x = np.arange(random.randint(0, span - low) + 1)
        whole = Curve.of_stops(first.windows, second.windows, span)
        part = whole.part(low, 7, len(x) - 1)
        assert (whole(np.arange(span + 1)) == plain).all(), seed
        assert (part(x) == plain[low + x] - 7).all(), seed
        assert (part.least_offset_up_to(x) == np.minimum.accumulate(part(x) - x)).all(), seed
