"""Measure the study and the worst-case search: python benchmarks/study.py [PART ...]

With no part named, it checks every target. `windows` and `times` print the sweeps of docs/study.md.
"""

import argparse
import math
import subprocess
import sys
import time

import numba
import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

import flowshop
from flowshop.files.json.writer import problem_json
from flowshop.solver.two_machine import optimum
from flowshop.study.findings import plot_data

# Shares optimal at 6 to 12 jobs, from an independent prototype with 4,000 runs a size.
PROTOTYPE_RUNS = 4000
PROTOTYPE = {
    "h1": [0.965, 0.957, 0.956, 0.955, 0.950, 0.960, 0.954],
    "h2": [0.981, 0.980, 0.985, 0.994, 0.996, 0.997, 0.998],
}

# Each of 14 differences stays within this many standard errors in 95% of studies.
AGREEMENT = 2.91


def verdict(met):
    return "met" if met else "MISSED"


def speed():
    flowshop.run_study(runs=1)  # compiles, if need be
    began = time.perf_counter()
    study = flowshop.run_study(runs=10_000, workers=2)
    seconds = time.perf_counter() - began
    proven = sum(row.proven for row in study.rows)
    print(f"{proven:,} proven runs in {seconds:.1f} s; target 20 s: {verdict(seconds <= 20)}")
    distances = []
    for row in study.rows:
        theirs = PROTOTYPE[row.rule][row.jobs - 6]
        pooled = np.average([row.optimal_share, theirs], weights=[row.runs, PROTOTYPE_RUNS])
        error = math.sqrt(pooled * (1 - pooled) * (1 / row.runs + 1 / PROTOTYPE_RUNS))
        distances.append(abs(row.optimal_share - theirs) / error)
        print(f"  {row.rule} {row.jobs:2} jobs: {row.optimal_share:.1%}, prototype {theirs:.1%}")
    print(
        f"Largest difference: {max(distances):.2f} standard errors; "
        f"target {AGREEMENT}: {verdict(max(distances) <= AGREEMENT)}"
    )


@numba.njit(forceinline=True)
def after(ready, length, start, end):
    interrupted = ready < end and ready + length > start
    return min(ready, start) + length + end - start if interrupted else ready + length


@numba.njit("i8(i8[:, ::1], UniTuple(i8, 2), UniTuple(i8, 2), i8, i8, i8)", _nrt=False)
def try_every_order(jobs, down1, down2, left, free1, free2):
    """Go through all orders depth first. Orders that start alike share the timing of that start."""
    best = 2**62
    untried = left
    while untried:
        job = trailing_zeros(untried)
        untried &= untried - 1
        arrival = after(free1, jobs[job, 0] + jobs[job, 1], down1[0], down1[1])
        ready = max(arrival, after(free2, jobs[job, 2], down2[0], down2[1]))
        end = after(ready, jobs[job, 3], down2[0], down2[1])
        rest = left ^ 1 << job
        if rest:
            end = try_every_order(jobs, down1, down2, rest, arrival, end)
        best = min(best, end)
    return best


def downtimes(window):
    return [(window.start, window.end) if window.machine == own else (0, 0) for own in (1, 2)]


def exact():
    design, _ = plot_data(flowshop.run_study(runs=1))
    drawn = [design.draw(machine, 10, run) for machine in (1, 2) for run in range(50)]
    cases = [(np.array([job.times for job in each.jobs]), each.window) for each in drawn]
    began = time.perf_counter()
    enumerated = [
        try_every_order(jobs, *downtimes(window), 2**10 - 1, 0, 0) for jobs, window in cases
    ]
    slow = (time.perf_counter() - began) / len(cases)
    repeats = 100
    began = time.perf_counter()
    solved = [optimum(jobs, *window).value for jobs, window in cases * repeats]
    quick = (time.perf_counter() - began) / len(solved)
    assert solved == enumerated * repeats
    print(
        f"10 jobs: exact solve {quick * 1e6:.1f} us, every order {slow * 1e3:.1f} ms, "
        f"{slow / quick:,.0f} times faster; target 1,000: {verdict(slow >= 1000 * quick)}"
    )


def memory():
    program = (
        "import flowshop, os, resource, sys\n"
        "flowshop.run_study(runs=int(sys.argv[1]), workers=2, csv=open(os.devnull, 'w'))\n"
        "for who in resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN:\n"
        "    print(resource.getrusage(who).ru_maxrss // 1024)"
    )
    for runs in (2_000, 20_000):
        # The shell in between keeps this process's own peak from being inherited.
        command = ["sh", "-c", '"$@"; exit', "sh", sys.executable, "-c", program, str(runs)]
        main, worker = subprocess.check_output(command, text=True).split()
        print(f"{14 * runs:,} runs with CSV: peak {main} MB, and {worker} MB in a worker")


def worst(method, target):
    found = flowshop.worst_case(method, time_limit=30, workers=2)
    print(
        f"{method}: error {found.error:.4f} ({found.value} against {found.optimum}) after "
        f"{found.iterations} climbs in 30 s; target {target}: {verdict(found.error >= target)}"
    )
    print(problem_json(found.problem))


def cell(row):
    assert row.proven == row.runs
    return f"{row.optimal_share:.1%} / {row.mean_error:.2%} / {row.max_error:.1%}"


def windows():
    lengths = (0.05, 0.1, 0.25, 0.5, 1, 2)
    for machine in (1, 2):
        print(f"H{machine}, 8 jobs, optimal / mean / largest error; lengths {lengths}")
        for opens in (0.1, 0.3, 0.5, 0.7, 0.9):
            options = {"machine": machine, "jobs": 8, "runs": 5000, "opens": opens, "workers": 1}
            rows = [flowshop.run_study(length=length, **options).rows[0] for length in lengths]
            print(f"| {opens} | {' | '.join(map(cell, rows))} |")


def times():
    print("H1 and H2, 8 jobs, optimal / mean / largest error")
    for spread in ((1, 2), (1, 10), (1, 100), (1, 10_000), (50, 100), (90, 100)):
        rows = flowshop.run_study(jobs=8, runs=10_000, times=spread, workers=1).rows
        print(f"| {spread[0]}-{spread[1]} | {' | '.join(map(cell, rows))} |")


TARGETS = {
    "speed": speed,
    "exact": exact,
    "memory": memory,
    "worst-h1": lambda: worst("h1", 0.49),
    "worst-h2": lambda: worst("h2", 0.33),
}
PARTS = {**TARGETS, "windows": windows, "times": times}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    parts = parser.parse_args().parts or list(TARGETS)
    if unknown := set(parts) - set(PARTS):
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    for part in parts:
        PARTS[part]()
