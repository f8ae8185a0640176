"""Small, awkward two-machine lines, and their optima by plain timing."""

from itertools import permutations
from random import Random

from flowshop.model.calendar import Calendar, Stop
from flowshop.model.goals import order_cost
from flowshop.model.line import Line, Station


def line_from(jobs, first_stops=(), second_stops=(), anticipatory=(True, True)):
    """Build a line from jobs (s1, a, s2, b) and windows (start, end)."""
    s1, a, s2, b = zip(*jobs, strict=True)
    first, second = (Calendar(Stop(*s) for s in stops) for stops in (first_stops, second_stops))
    stations = Station(s1, a, first, anticipatory[0]), Station(s2, b, second, anticipatory[1])
    return Line(stations, [0] * len(jobs), [0] * len(jobs), [None] * len(jobs), [1] * len(jobs))


def random_jobs(random, size):
    """Draw times that are often zero, equal, tied together, or too large for floats."""
    most = random.choice([1, 3, 10, 10, 100, 100, 10**6, 2**50])
    tops = [random.choice([0, most, most, 2 * most]), most, random.choice([0, most]), most]
    style = random.choice(["free", "free", "zeros", "tied", "nearly equal"])
    factor = random.choice([2, 3, 5])
    jobs = []
    for _ in range(size):
        s1, a, s2, b = (random.randint(0, top) for top in tops)
        if style == "zeros":
            s1, a, s2, b = (time * (random.random() < 0.6) for time in (s1, a, s2, b))
        elif style == "tied":
            work = (s1 + a) * factor // 3 + most // 10
            s2 = random.randint(0, work // 2)
            b = work - s2
        elif style == "nearly equal":
            s1, a, s2, b = (top + random.randint(0, 3) for top in tops)
        jobs.append((s1, a, s2, b))
    return jobs


def random_window(random, jobs):
    """Draw a window that may be empty, at time 0 or after the end."""
    load = max(sum(s1 + a for s1, a, _, _ in jobs), sum(s2 + b for _, _, s2, b in jobs))
    start = 0 if random.random() < 0.05 else random.randint(0, load * 13 // 10)
    return start, start + random.randint(0, load // random.choice([1, 2, 2, 4, 20]))


def random_line(seed, size, windows=None):
    """Draw a line with `windows` stops on each machine, or any few."""
    random = Random(seed)
    jobs = random_jobs(random, size)
    counts = windows or (random.randint(0, 3), random.randint(0, 3))
    stops = [[random_window(random, jobs) for _ in range(count)] for count in counts]
    return line_from(jobs, *stops, [random.random() < 0.9 for _ in stops])


def enumerated(line, first=()):
    """Give the least makespan of all the orders that start with `first`."""
    rest = [job for job in range(line.num_jobs) if job not in first]
    return min(order_cost(line, [*first, *order]) for order in permutations(rest))


def finish(steps):
    """Run a search that yields between steps, and give what it returns."""
    while True:
        try:
            next(steps)
        except StopIteration as stop:
            return stop.value
