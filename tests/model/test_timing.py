"""The timing against a simulation that shares no code with it and steps through every tick."""

import random
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from itertools import permutations
from zoneinfo import ZoneInfo

import pytest

from flowshop import Downtime, Job, Machine, Problem, Shift, evaluate

DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]


def simulate(problem, order, off_shift=lambda machine, tick: False):
    def run(machine, clock, length):
        windows = [*problem.downtime, *machine.downtime]
        start, done = clock, 0
        while done < length:
            stops = [w.resumable for w in windows if w.start <= clock < w.end]
            stops += [machine.resumable] if off_shift(machine, clock) else []
            if not stops:
                start = start if done else clock
                done += 1
            elif not all(stops):
                done = 0
            clock += 1
        return start, clock

    jobs = {job.name: job for job in problem.jobs}
    free = {machine.name: 0 for machine in problem.machines}
    family = {machine.name: machine.initial_family for machine in problem.machines}
    rows = []
    for job in map(jobs.get, order):
        arrival = max(job.release, 0)
        for machine, setup, work in zip(problem.machines, job.setup, job.processing, strict=True):
            name = machine.name
            if machine.changeover and family[name] not in (None, job.family):
                setup += machine.changeover[family[name]][job.family]
            ready = free[name] if machine.anticipatory else max(free[name], arrival)
            setup_times = run(machine, ready, setup)
            times = run(machine, max(setup_times[1], arrival), work)
            arrival = free[name] = times[1]
            family[name] = job.family
            rows.append((job.name, name, *setup_times, *times))
    return rows


def random_problem(rng, longest=9):
    def time():
        return rng.choice([0, rng.randint(1, longest), rng.randint(1, longest)])

    def windows(most):
        starts = [rng.randint(-8, 60) for _ in range(rng.randint(0, most))]
        return [Downtime(start, start + rng.randint(0, 9), rng.random() < 0.6) for start in starts]

    def changeover():
        return {a: {b: time() for b in "abc" if a != b} for a in "abc"}

    machines = [
        Machine(
            f"M{number}",
            windows(5),
            anticipatory=rng.random() < 0.5,
            changeover=rng.choice([None, changeover()]),
            initial_family=rng.choice([None, "a", "c"]),
        )
        for number in range(rng.randint(1, 4))
    ]
    jobs = [
        Job(
            f"J{number}",
            [time() for _ in machines],
            [time() for _ in machines],
            family=rng.choice("abc"),
            release=rng.choice([0, rng.randint(-5, 30)]),
            due=rng.choice([None, rng.randint(-5, 60)]),
            weight=rng.randint(0, 3),
        )
        for number in range(rng.randint(1, 6))
    ]
    return Problem(machines, jobs, downtime=windows(2))


def shuffled_names(problem, rng):
    return rng.sample([job.name for job in problem.jobs], len(problem.jobs))


def timetable(schedule):
    return [operation[:6] for operation in schedule.operations]


def test_times_and_objectives_equal_the_simulation():
    for seed in range(1000):
        rng = random.Random(seed)
        problem = random_problem(rng)
        order = shuffled_names(problem, rng)
        schedule, rows = evaluate(problem, order), simulate(problem, order)
        assert timetable(schedule) == rows, seed
        end = {row[0]: row[-1] for row in rows}
        assert schedule.completions == end
        assert schedule.makespan == max(end.values())
        assert schedule.flowtime == sum(
            job.weight * (end[job.name] - max(job.release, 0)) for job in problem.jobs
        )
        assert schedule.tardiness == sum(
            job.weight * max(0, end[job.name] - job.due)
            for job in problem.jobs
            if job.due is not None
        )


def working_hours(machine, start, zone):
    """List the elapsed hours that lie in a shift, for a year and a half."""
    zero = start.replace(tzinfo=zone).timestamp()
    hours = set()
    for offset in range(-2, 550):
        day = start.replace(hour=0) + timedelta(days=offset)
        for shift in machine.shifts:
            if DAYS[day.weekday()] in shift.days:
                first, last = int(shift.start[:2]), int(shift.end[:2])
                ends = (day + timedelta(hours=h) for h in (first, last + 24 * (last <= first)))
                hours.update(
                    range(*(int(e.replace(tzinfo=zone).timestamp() - zero) // 3600 for e in ends))
                )
    return hours


@pytest.mark.parametrize(
    ("zone", "near"),
    [
        ("Europe/Berlin", datetime(2026, 3, 27)),
        ("Europe/Berlin", datetime(2026, 10, 23)),
        ("America/Santiago", datetime(2026, 9, 4)),  # its clocks change at midnight
        ("Asia/Kathmandu", datetime(2026, 12, 30)),
    ],
)
def test_shifts_equal_the_simulation_across_clock_changes(zone, near):
    def random_shift(rng, hours):
        first = rng.randrange(24)
        days = ",".join(rng.sample(DAYS, rng.randint(2, 7)))
        return Shift(days, f"{first:02}:00", f"{(first + hours) % 24:02}:00")

    for seed in range(40):
        rng = random.Random(seed)
        plain = random_problem(rng, longest=4)
        start = near + timedelta(hours=rng.randrange(48))
        machines = [
            replace(
                machine,
                shifts=[
                    random_shift(rng, rng.randint(8, 24)),
                    random_shift(rng, rng.randint(1, 8)),
                ],
                resumable=rng.random() < 0.5,
            )
            for machine in plain.machines
        ]
        problem = replace(plain, machines=machines, start=start, timezone=zone, unit="hours")
        hours = {m.name: working_hours(m, start, ZoneInfo(zone)) for m in machines}
        order = shuffled_names(problem, rng)
        schedule = evaluate(problem, order)
        expected = simulate(problem, order, lambda m, tick, hours=hours: tick not in hours[m.name])
        assert timetable(schedule) == expected, seed
        zero = start.replace(tzinfo=ZoneInfo(zone)).astimezone(UTC)
        for operation in schedule.operations:
            assert operation.end_at.astimezone(UTC) == zero + timedelta(hours=operation.end)


def test_hundredths_give_the_same_plan_as_whole_numbers():
    def shrunk(windows):
        return [Downtime(w.start / 100, w.end / 100, w.resumable) for w in windows]

    for seed in range(100):
        whole = random_problem(random.Random(seed))
        whole = replace(whole, machines=[replace(m, changeover=None) for m in whole.machines])
        small = Problem(
            [replace(machine, downtime=shrunk(machine.downtime)) for machine in whole.machines],
            [
                Job(
                    j.name,
                    [t / 100 for t in j.processing],
                    [t / 100 for t in j.setup],
                    release=j.release / 100,
                )
                for j in whole.jobs
            ],
            downtime=shrunk(whole.downtime),
        )
        expected = [(*row[:2], *(t / 100 for t in row[2:])) for row in timetable(evaluate(whole))]
        assert timetable(evaluate(small)) == expected


def test_the_papers_first_example():
    problem = Problem(
        [Machine("M1", [Downtime(10, 15)]), Machine("M2")],
        [Job("1", [4, 6], [3, 2]), Job("2", [4, 8], [5, 4]), Job("3", [5, 3], [4, 2])],
    )
    makespans = [evaluate(problem, order).makespan for order in permutations("123")]
    assert makespans == [34, 38, 33, 36, 39, 39]
    assert [row[2:] for row in timetable(evaluate(problem))] == [
        (0, 3, 3, 7),
        (0, 2, 7, 13),
        (7, 17, 17, 21),
        (13, 17, 21, 29),
        (21, 25, 25, 30),
        (29, 31, 31, 34),
    ]


@pytest.mark.parametrize(
    ("window", "setup", "processing", "times"),
    [
        (Downtime(5, 9), 0, 5, (0, 0, 0, 5)),
        (Downtime(5, 9), 0, 6, (0, 0, 0, 10)),
        (Downtime(5, 9, False), 0, 6, (0, 0, 9, 15)),
        (Downtime(5, 9, False), 3, 3, (0, 3, 9, 12)),
        (Downtime(5, 5, False), 0, 6, (0, 0, 0, 6)),
        (Downtime(-4, 2), 1, 1, (2, 3, 3, 4)),
        (Downtime(0, 9), 0, 0, (0, 0, 0, 0)),
    ],
)
def test_work_at_the_edges_of_a_window(window, setup, processing, times):
    problem = Problem([Machine("M", [window])], [Job("J", [processing], [setup])])
    assert timetable(evaluate(problem)) == [("J", "M", *times)]


def test_decimals_and_decimal_weights_are_exact():
    jobs = [Job("A", [0.1], weight=0.1), Job("B", [0.2], weight=0.7, due=0.1)]
    schedule = evaluate(Problem([Machine("M")], jobs))
    assert (schedule.makespan, schedule.flowtime, schedule.tardiness) == (0.3, 0.22, 0.14)
