"""Random problems of four families. The same name always draws the same problem.

paper   Times 1 to 10. The window opens at 10-15% of its machine's load and ends at 20-25%.
wide    Times 1 to 100. The window opens at 30-60% of the load and lasts 30-70% of it.
tied    Times 1 to 1,000 on M1. M2's work is a multiple of M1's plus 100, which makes a hard
        knapsack, and 5-50% of it is setup. Windows as in `wide`.
shifts  `k` machines, each with a daily stop and two more.

In the first three, `k` is the machine that stops, or 0 for three stops on each.
"""

import csv
from collections.abc import Iterator
from pathlib import Path
from random import Random
from typing import NamedTuple

import flowshop
from flowshop import Downtime, Job, Machine, Problem

TWO_MACHINE_KINDS = ("paper", "wide", "tied")
_TIED_FACTOR = {0: 1, 1: 3 / 2, 2: 2 / 3}
_DAY = 1440
_DAILY_STOPS = [(960, 1440), (960, 1440), (1080, 1440), (720, 840)]


class Case(NamedTuple):
    """A problem named `kind-jobs-k-seed`, and the best makespan known for it, if any."""

    kind: str
    jobs: int
    k: int
    seed: int
    problem: Problem
    reference: int | None = None


def draw(kind: str, jobs: int, k: int, seed: int) -> Problem:
    random = Random(f"{kind}-{jobs}-{k}-{seed}")
    if kind == "shifts":
        return _shifts(random, jobs, k)
    times = [_two_machine_job(random, kind, k) for _ in range(jobs)]
    loads = [sum(s1 + a for s1, a, _, _ in times), sum(s2 + b for _, _, s2, b in times)]
    return Problem(
        [Machine(f"M{m}", _windows(random, kind, k, m, load)) for m, load in enumerate(loads, 1)],
        [Job(f"J{j}", (a, b), (s1, s2)) for j, (s1, a, s2, b) in enumerate(times, 1)],
    )


def read_cases(folder: Path) -> Iterator[Case]:
    """Read the `kind-jobs-k-seed.json` files that a folder's reference.csv lists."""
    with (folder / "reference.csv").open(newline="") as file:
        for row in csv.DictReader(file):
            kind, *numbers = row["case"].split("-")
            problem = flowshop.read(folder / f"{row['case']}.json")
            yield Case(kind, *map(int, numbers), problem, int(row["makespan"]))


def _two_machine_job(random: Random, kind: str, k: int) -> tuple[int, ...]:
    if kind != "tied":
        return tuple(random.randint(1, {"paper": 10, "wide": 100}[kind]) for _ in range(4))
    s1, a = random.randint(1, 1000), random.randint(1, 1000)
    work = int((s1 + a) * _TIED_FACTOR[k]) + 100
    s2 = int(work * random.uniform(0.05, 0.5))
    return s1, a, s2, work - s2


def _windows(random: Random, kind: str, k: int, machine: int, load: int) -> list[Downtime]:
    if k == 0:
        points = sorted(random.sample(range(int(1.4 * load)), 6))
        return [Downtime(*points[at : at + 2]) for at in (0, 2, 4)]
    if k != machine:
        return []
    if kind == "paper":
        start, end = random.uniform(0.10, 0.15), random.uniform(0.20, 0.25)
    else:
        start = random.uniform(0.3, 0.6)
        end = start + random.uniform(0.3, 0.7)
    return [Downtime(int(start * load), int(end * load))]


def _shifts(random: Random, num_jobs: int, num_machines: int) -> Problem:
    def times(most: int) -> list[int]:
        return [random.randint(1, most) for _ in range(num_machines)]

    jobs = [Job(f"J{number}", times(99), times(30)) for number in range(1, num_jobs + 1)]
    busy = 65 * (num_jobs + num_machines)  # about the makespan if nothing stopped
    machines = []
    for number in range(1, num_machines + 1):
        start, end = random.choice(_DAILY_STOPS)
        days = range(0, 3 * busy + 2 * _DAY, _DAY)
        windows = [Downtime(day + start, day + end) for day in days]
        for _ in range(2):
            start = random.randrange(busy * 3 // 2)
            windows.append(Downtime(start, start + random.randint(60, 300)))
        machines.append(Machine(f"M{number}", windows))
    return Problem(machines, jobs)
