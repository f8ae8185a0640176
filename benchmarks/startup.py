"""How long the command takes as a whole process: on the paper's examples, and on a first run.

python benchmarks/startup.py              the examples, against `python -c "import numpy"`
python benchmarks/startup.py first-run    the time to compile, for each kind of problem
python benchmarks/startup.py against SRC  first runs, in turns with the release whose source is SRC
"""

import argparse
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import taillard

import flowshop
from flowshop import Downtime, Job, Machine, Problem

EXAMPLES = Path(__file__).parents[1] / "examples"
COMMAND = [sys.executable, "-m", "flowshop"]


def seconds(line, environment=None):
    began = time.perf_counter()
    subprocess.run(line, check=True, capture_output=True, env=environment)
    return time.perf_counter() - began


def examples(runs):
    lines = {'python -c "import numpy"': [sys.executable, "-c", "import numpy"]}
    for example in ("paper-example-1.json", "paper-section-3.json"):
        for name in ("solve", "compare"):
            lines[f"flowshop {name} {example}"] = [*COMMAND, name, EXAMPLES / example]
    # In turns, so that a change in the machine's load falls on all alike.
    rounds = [[seconds(line) for line in lines.values()] for _ in range(runs + 1)][1:]
    medians = [statistics.median(column) for column in zip(*rounds, strict=True)]
    print("| Command | Median | Times NumPy's |\n|---|---|---|")
    for name, median in zip(lines, medians, strict=True):
        print(f"| `{name}` | {median * 1000:.0f} ms | {median / medians[0]:.1f} |")


def line(num_machines, stopping=0, num_stops=1, changeovers=False):
    """Draw 60 jobs, with stops on the first `stopping` machines."""
    rng = random.Random(1)
    table = {a: {b: rng.randint(1, 30) for b in "abc" if b != a} for a in "abc"}
    machines = []
    for index in range(num_machines):
        starts = rng.sample(range(200, 3000), num_stops if index < stopping else 0)
        stops = [Downtime(start, start + 200) for start in starts]
        machines.append(Machine(f"M{index + 1}", stops, changeover=table if changeovers else None))
    jobs = [
        Job(
            f"J{number}",
            rng.choices(range(1, 100), k=num_machines),
            rng.choices(range(20), k=num_machines) if stopping else (),
            family=rng.choice("abc"),
            due=rng.randint(500, 3000),
        )
        for number in range(1, 61)
    ]
    return Problem(machines, jobs)


def kinds():
    shop = flowshop.read(EXAMPLES / "print-shop.csv")
    # With the same times on both machines, the rules alone do not reach the bound.
    tied = line(2, stopping=2, num_stops=4)
    tied = replace(tied, jobs=[Job(job.name, job.processing[:1] * 2) for job in tied.jobs])
    return {
        "demo": (shop, ["--down", "Print=1440..1920"]),
        "two-machines": (tied, []),
        "plain": (line(10), []),
        "downtime": (line(10, stopping=10, num_stops=4), []),
        "changeovers": (line(10, changeovers=True), []),
        "flowtime": (line(10), ["--objective", "flowtime"]),
        "everything": (line(10, 10, 4, changeovers=True), ["--objective", "tardiness"]),
        "ranked": (line(10, 10, 4, changeovers=True), ["--objective", "tardiness,setup"]),
        "stages": (flowshop.read(EXAMPLES / "biscuit-plant.xlsx"), []),
    }


def from_empty_cache(problem, options, runs=1, **environment):
    """Time that many solves in a row, of which the first compiles."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "problem.json")
        flowshop.write(problem, path)
        environment = os.environ | environment | {"NUMBA_CACHE_DIR": str(Path(folder, "cache"))}
        return [seconds([*COMMAND, "solve", path, *options], environment) for _ in range(runs)]


def first_runs(chosen):
    print("| Kind | First run | Next run | Compiling |\n|---|---|---|---|")
    for name, (problem, options) in kinds().items():
        if chosen and name not in chosen:
            continue
        first, later = from_empty_cache(problem, ["--time-limit", "1", *options], runs=2)
        print(f"| {name} | {first:.1f} s | {later:.1f} s | {first - later:.1f} s |", flush=True)


def against(source):
    paint_line = replace(flowshop.read(EXAMPLES / "paint-line.xlsx"), objective=())
    cases = {
        "ta021": (taillard.instance(21), []),
        "paint-line, tardiness": (paint_line, ["--objective", "tardiness"]),
    }
    print("| Problem | This | The other | Ratio |\n|---|---|---|---|")
    for name, (problem, options) in cases.items():
        (ours,) = from_empty_cache(problem, ["--time-limit", "3", *options])
        (theirs,) = from_empty_cache(problem, ["--time-limit", "3", *options], PYTHONPATH=source)
        print(f"| {name} | {ours:.1f} s | {theirs:.1f} s | {ours / theirs:.2f} |", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("what", nargs="?", choices=["examples", "first-run", "against"])
    parser.add_argument("source", nargs="?", help="the src folder of another release")
    parser.add_argument("--runs", type=int, default=15, help="of each example")
    parser.add_argument("--kinds", nargs="+", help="only these kinds of problem")
    arguments = parser.parse_args()
    if arguments.what == "first-run":
        first_runs(arguments.kinds)
    elif arguments.what == "against":
        against(arguments.source or parser.error("against needs the folder of the other release"))
    else:
        examples(arguments.runs)
