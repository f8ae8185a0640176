"""Time every output at 10,000 and 100,000 jobs, on two machines with shifts and due dates.

    python benchmarks/outputs.py [.csv .xlsx ...] [--jobs N ...]

It uses public names only, so with PYTHONPATH set to another release's src it times that one.
"""

import argparse
import random
import tempfile
import time
from pathlib import Path

import flowshop

EXTENSIONS = (".json", ".csv", ".xlsx", ".html", ".svg", ".png", ".pdf")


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
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("extensions", nargs="*", default=EXTENSIONS)
    parser.add_argument("--jobs", nargs="+", type=int, default=[10_000, 100_000])
    options = parser.parse_args()
    small, plans = plan(10), [plan(size) for size in options.jobs]
    print("| Format | Jobs | Time | CPU time | Size |")
    print("|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for extension in options.extensions:
            path = Path(folder, f"plan{extension}")
            flowshop.export(small, path)  # loads the libraries
            for num_jobs, schedule in zip(options.jobs, plans, strict=True):
                begun, used = time.perf_counter(), time.process_time()
                flowshop.export(schedule, path)
                wall, cpu = time.perf_counter() - begun, time.process_time() - used
                size = path.stat().st_size / 1e6
                print(
                    f"| `{extension}` | {num_jobs:,} | {wall:.1f} s | {cpu:.1f} s | {size:.2f} MB |"
                )


if __name__ == "__main__":
    main()
