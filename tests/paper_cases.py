"""Two-machine problems written as the paper does: rows (s1, a, s2, b) and one window."""

from flowshop.rules.two_machines import Window
from flowshop.study.climb import Case
from flowshop.study.worst import problem_of

EXAMPLE_1 = Case(((3, 4, 2, 6), (5, 4, 4, 8), (4, 5, 2, 3)), Window(1, 10, 15))
SECTION_3 = Case(((9, 3, 7, 4), (2, 4, 1, 7), (3, 2, 2, 3)), Window(1, 20, 25))
BAD_FOR_H1 = Case(((1, 26, 1, 367), (1, 1, 1, 3), (25, 2, 370, 1)), Window(1, 43, 753))
BAD_FOR_H2 = Case(((222, 7, 225, 1), (226, 2, 1, 226), (7, 11, 1, 1)), Window(2, 228, 458))


def paper_problem(rows, window):
    return problem_of(Case(rows, Window(*window)))


def random_case(random, machine, *, least=0, setups=True, most_jobs=5):
    """Small ranges give ties. The window may be at time 0, empty, or after the end."""
    tops = [random.choice([2, 5, 30, 1000]) for _ in range(4)]
    rows = tuple(
        tuple(
            random.randint(least, top) if setups or column % 2 else 0
            for column, top in enumerate(tops)
        )
        for _ in range(random.randint(1, most_jobs))
    )
    work = [sum(row[first] + row[first + 1] for row in rows) for first in (0, 2)]
    start = random.choice([0, sum(work) + 1, *[random.randint(0, work[machine - 1])] * 6])
    length = random.choice([0, 1, *[random.randint(0, max(work))] * 4])
    return Case(rows, Window(machine, start, start + length))
