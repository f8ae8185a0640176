"""Problems for the tests of the reports."""

import random

from real_lines import draw_real_problem

from flowshop import Downtime, Job, Machine, Problem, Shift, evaluate

HOSTILE_NAMES = (
    "=1+1",
    '<img src=x onerror="window.broken=1">',
    "</script><b>bold</b>",
    r"$\frac{1}{$",
    "<r><t>&</r>",
    "@SUM(A1);=2+2",
    "{{ 7 * 7 }} &amp; %{x}",
    "-5",
)


def paper_example():
    return Problem(
        [Machine("M1", [Downtime(10, 15)]), Machine("M2")],
        [Job("J1", [4, 6], [3, 2]), Job("J2", [4, 8], [5, 4]), Job("J3", [5, 3], [4, 2])],
    )


def hostile_names():
    """Every name is also a machine's and a family's, and every job is late."""
    count = len(HOSTILE_NAMES)
    jobs = [Job(name, [5] * count, family=name, due=1) for name in HOSTILE_NAMES]
    return Problem([Machine(name) for name in HOSTILE_NAMES], jobs)


def clocks_go_back():
    """A ends at the first 02:30 of the night, B at the second, and C pauses until 22:00."""
    return Problem(
        [Machine("Oven", shifts=[Shift("Mon-Sun", "22:00", "06:00")])],
        [
            Job("A", [260], [10], due="2026-10-24"),
            Job("B", [60]),
            Job("C", [240], due="2026-10-26T08:00"),
        ],
        start="2026-10-24T22:00",
        timezone="Europe/Berlin",
    )


def random_line(num_jobs, num_machines, *, dated=False, seed=0):
    """A line with setups, due dates and a stop, and with two shifts if it is `dated`."""
    rng = random.Random(seed)
    shifts = [Shift("Mon-Fri", "06:00", "22:00")] if dated else []
    machines = []
    for index in range(num_machines):
        start = rng.randint(0, 30 * num_jobs)
        stop = Downtime(start, start + rng.randint(1, 3 * num_jobs), rng.random() < 0.7)
        machines.append(Machine(f"M{index + 1}", [stop], shifts=shifts))
    jobs = [
        Job(
            f"J{index + 1}",
            [rng.randint(5, 50) for _ in machines],
            [rng.randint(0, 12) for _ in machines],
            due=rng.randint(20 * num_jobs, 300 * num_jobs),
        )
        for index in range(num_jobs)
    ]
    dates = {"start": "2026-03-23T06:00", "timezone": "Europe/Berlin"} if dated else {}
    return Problem(machines, jobs, **dates)


def saws(**options):
    """The staged example of docs/timing.md. A cools and is removed; B, due at 10, ends at 14."""
    return Problem(
        [
            *(Machine(name, stage="Saw") for name in ("Saw 1", "Saw 2")),
            *(Machine(name) for name in ("Paint", "Pack")),
        ],
        [
            Job("A", [4, 6, 5, 1], removal=[1, 1, 0, 0], transfer=[2, 2, 0, 0], due=11),
            Job("B", [3, None, 2, 1], due=10),
            Job("C", [2, 3, None, 4], due=20),
        ],
        **options,
    )


def real_plan(seed, *, replanned=False, **options):
    """A plan for a random mix of every rule, perhaps taken up again part of the way through."""
    rng = random.Random(seed)
    problem = draw_real_problem(rng, 6, stages=3, weights=[1], **options)
    schedule = evaluate(problem, rng.sample([job.name for job in problem.jobs], 6))
    if not replanned:
        return schedule
    latest = max(operation.end for operation in schedule.operations)
    return evaluate(problem, plan=schedule, now=rng.randint(0, min(latest, 150)))
