"""Time to a first plan, the time limit and memory on large lines; proofs on awkward small ones.

python benchmarks/large_lines.py
"""

import resource
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from random import Random

import flowshop
from flowshop import Downtime, Job, Machine, Problem

_DAY = 1440


def line(jobs: int, machines: int, *, stops: bool = True, families: int = 0) -> Problem:
    """Draw a line with setups and due dates; each machine may stop daily and change over."""
    random = Random(f"{jobs}-{machines}")
    span, names = 130 * (jobs + machines), [f"F{number}" for number in range(families)]
    stages = []
    for number in range(machines):
        start, end = random.choice([(960, 1440), (1080, 1440), (720, 840)])
        days = range(0, span * stops, _DAY)
        changeover = {a: {b: random.randint(1, 60) for b in names if b != a} for a in names}
        windows = [Downtime(day + start, day + end) for day in days]
        stages.append(Machine(f"M{number}", windows, changeover=changeover or None))
    return Problem(
        stages,
        [
            Job(
                f"J{number}",
                [random.randint(1, 99) for _ in stages],
                [random.randint(1, 30) for _ in stages],
                family=names[number % families] if families else None,
                due=random.randrange(span * 3 // 4),
            )
            for number in range(jobs)
        ],
    )


def large(jobs: int, machines: int, stops: bool, objective: str, limit: float) -> str:
    problem, history = line(jobs, machines, stops=stops), []
    result = flowshop.solve(problem, objective=objective, time_limit=limit, progress=history.append)
    own = getattr(flowshop.evaluate(problem), objective)
    first = next(
        progress for progress in history if progress.value < own or progress is history[-1]
    )
    early = [progress.value for progress in history if progress.elapsed <= 2] or [own]
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return (
        f"| {jobs:,} x {machines}{', daily stops' * stops} | {objective} | {first.elapsed:.2f} s "
        f"| {1 - early[-1] / own:.1%} | {1 - result.value / own:.1%} | {result.gap:.2%} "
        f"| {result.runtime:.2f} of {limit:g} s | {megabytes:.0f} MB |"
    )


def main() -> None:
    print(
        "| Line | Objective | First better plan | Gain at 2 s | At the end | Gap | Time | Memory |"
    )
    print("|---|---|---|---|---|---|---|---|")
    cases = [
        (5000, 20, True, "makespan", 10),
        (5000, 20, True, "flowtime", 10),
        (5000, 20, True, "tardiness", 10),
        (10_000, 200, False, "makespan", 2),
        (200_000, 10, False, "makespan", 2),
        (200_000, 10, False, "flowtime", 2),
        (50, 20, False, "flowtime", 30),
    ]
    for case in cases:
        # A process each, so that each has its own peak of memory.
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            print(pool.submit(large, *case).result(), flush=True)
    print("\n| 10 jobs, daily stops, a family each | Makespan | Flow time | Tardiness |")
    print("|---|---|---|---|")
    for machines in (5, 20, 200):
        problem = line(10, machines, families=10)
        goals = ("makespan", "flowtime", "tardiness")
        results = [flowshop.solve(problem, objective=goal) for goal in goals]
        cells = " | ".join(f"{result.status} in {result.runtime:.2f} s" for result in results)
        print(f"| {machines} machines | {cells} |", flush=True)


if __name__ == "__main__":
    main()
