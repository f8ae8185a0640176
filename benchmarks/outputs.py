"""Time every output at 10,000 and 100,000 jobs, on two machines with shifts and due dates.

python benchmarks/outputs.py [.csv .xlsx ...]
"""

import random
import sys
import tempfile
import time
from pathlib import Path

import flowshop
from flowshop.report.export import EXTENSIONS

SIZES = (10_000, 100_000)


def plan(num_jobs):
    rng = random.Random(1)
    shifts = [flowshop.Shift("Mon-Fri", "06:00", "22:00")]
    machines = [flowshop.Machine(f"M{index + 1}", shifts=shifts) for index in range(2)]
    jobs = [
        flowshop.Job(
            f"J{index + 1}",
            [rng.randint(1, 20) for _ in machines],
            [rng.randint(0, 5) for _ in machines],
            due=rng.randint(0, 40 * num_jobs),
        )
        for index in range(num_jobs)
    ]
    problem = flowshop.Problem(machines, jobs, start="2026-03-02T06:00", timezone="Europe/Berlin")
    schedule = flowshop.evaluate(problem)
    assert schedule.makespan  # timed here, and not in the first export
    return schedule


def main():
    small, plans = plan(10), [plan(size) for size in SIZES]
    print(f"| Format | {SIZES[0]:,} jobs | {SIZES[1]:,} jobs | Ratio | Size at {SIZES[1]:,} |")
    print("|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for extension in sys.argv[1:] or EXTENSIONS:
            path = Path(folder, f"plan{extension}")
            flowshop.export(small, path)  # loads the libraries
            seconds = []
            for schedule in plans:
                begun = time.perf_counter()
                flowshop.export(schedule, path)
                seconds.append(time.perf_counter() - begun)
            few, many = seconds
            size = path.stat().st_size / 1e6
            print(
                f"| `{extension}` | {few:.1f} s | {many:.1f} s | {many / few:.1f} | {size:.2f} MB |"
            )


if __name__ == "__main__":
    main()
