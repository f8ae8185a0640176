"""Print the figures of docs/two-machines.md.

    python benchmarks/two_machines.py [SECTION ...] [--cases FOLDER] [--draws N] [--seed N]

The sections are peers, one, several, scale and compile. `peers` needs the extra `bench`.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from multiprocessing import get_context
from pathlib import Path

from families import TWO_MACHINE_KINDS, Case, draw, read_cases

import flowshop

PEER_SECONDS = 10


def groups(options, sizes, ks, draws):
    """Give the cases by (kind, jobs): fresh draws, or those of the folder."""
    if options.cases:
        cases = [
            case
            for case in read_cases(options.cases)
            if case.kind in TWO_MACHINE_KINDS and case.k in ks and case.jobs <= max(sizes)
        ]
    else:
        seeds = range(options.seed, options.seed + (options.draws or draws))
        cases = [Case(*name, draw(*name)) for name in product(TWO_MACHINE_KINDS, sizes, ks, seeds)]
    grouped = defaultdict(list)
    for case in cases:
        grouped[case.kind, case.jobs].append(case)
    return grouped.items()


def header(*names):
    print(f"\n| {' | '.join(names)} |\n|{'---|' * len(names)}")


def row(*cells):
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def peers(options):
    """One window, beside CP-SAT on the split model, and beside PyJobShop on a row's first case."""
    from pyjobshop_peer import solve_with_pyjobshop
    from split_model_peer import solve_split_model

    header("Family", "Jobs", "Cases", "flowshop", "CP-SAT, split model", "PyJobShop, first case")
    our_total = their_total = 0.0
    for (kind, jobs), cases in groups(options, (12, 100), (1, 2), draws=1):
        ours = [flowshop.solve(case.problem) for case in cases]
        theirs = [solve_split_model(case.problem, PEER_SECONDS) for case in cases]
        for our, their in zip(ours, theirs, strict=True):
            assert their.makespan is None or our.lower_bound <= their.makespan, "a false bound"
            assert not their.proven or their.makespan <= our.value, "the peer's model is wrong"
        general = solve_with_pyjobshop(cases[0].problem, PEER_SECONDS)
        outcome = "no plan"
        if general.makespan is not None:
            excess = general.makespan / ours[0].value - 1
            outcome = "proven" if general.proven else f"{excess:.1%} above, not proven"
        our_seconds, their_seconds = sum(r.runtime for r in ours), sum(r.seconds for r in theirs)
        row(
            f"`{kind}`",
            jobs,
            len(cases),
            f"{sum(r.status == 'optimal' for r in ours)} proven, {our_seconds:.3f} s",
            f"{sum(r.proven for r in theirs)} proven, {their_seconds:.2f} s",
            f"{outcome}, {general.seconds:.1f} s",
        )
        if jobs == 100:
            our_total, their_total = our_total + our_seconds, their_total + their_seconds
    if our_total:
        print(f"\nAt 100 jobs, {their_total / our_total:.0f} times faster than CP-SAT in total.")


def one(options):
    """One window, on either machine."""
    proofs(options, groups(options, (100, 1000), (1, 2), draws=5))


def several(options):
    """Three windows on each machine."""
    proofs(options, groups(options, (20, 30, 50, 100, 1000), (0,), draws=10))


def proofs(options, grouped):
    against = ["Against the reference"] if options.cases else []
    header("Family", "Jobs", "Proven", "Largest gap", "Mean time", "Longest", *against)
    for (kind, jobs), cases in grouped:
        results = [flowshop.solve(case.problem) for case in cases]
        seconds = [result.runtime for result in results]
        cells = [
            f"{sum(result.status == 'optimal' for result in results)} of {len(cases)}",
            f"{max(result.value / result.lower_bound - 1 for result in results):.3%}",
            f"{sum(seconds) / len(seconds):.3f} s",
            f"{max(seconds):.3f} s",
        ]
        if options.cases:
            pairs = zip(results, cases, strict=True)
            cells.append(", ".join(f"{r.value - case.reference:+}" for r, case in pairs))
        row(f"`{kind}`", f"{jobs:,}", *cells)


def scale(options):
    """`paper` at 10,000 and 100,000 jobs, each in a process of its own."""
    header("Window on", "Jobs", "Status", "Solving", "With the final timing", "Peak memory")
    for k, jobs in product((1, 2), (10_000, 100_000)):
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            row(f"M{k}", f"{jobs:,}", *pool.submit(_measure, jobs, k, options.seed).result())


def _measure(jobs, k, seed):
    problem, timings = draw("paper", jobs, k, seed), []
    for _ in range(3):
        began = time.perf_counter()
        result = flowshop.solve(problem)
        timings.append((result.runtime, time.perf_counter() - began))
    solving, whole = map(min, zip(*timings, strict=True))
    # Linux only. The portable `ru_maxrss` would inherit the parent's peak.
    megabytes = int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) / 1024
    return result.status, f"{solving:.3f} s", f"{whole:.3f} s", f"{megabytes:.0f} MB"


def compiling(_options):
    """The first and second run of a process that needs every two-machine kernel."""
    script = (
        "import families, flowshop\n"
        "for seed in range(20):\n"
        "    for jobs in 20, 30:\n"
        "        flowshop.solve(families.draw('tied', jobs, 0, seed), iterations=300)"
    )
    header("Run", "Whole process")
    with tempfile.TemporaryDirectory() as cache:
        for name in ("first, compiling", "second"):
            began = time.perf_counter()
            environment = {**os.environ, "NUMBA_CACHE_DIR": cache}
            command = [sys.executable, "-c", script]
            subprocess.run(command, cwd=Path(__file__).parent, env=environment, check=True)
            row(name, f"{time.perf_counter() - began:.1f} s")


SECTIONS = {"peers": peers, "one": one, "several": several, "scale": scale, "compile": compiling}


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(SECTIONS)}; default all")
    parser.add_argument("--cases", type=Path, help="a folder with reference.csv and its cases")
    parser.add_argument("--draws", type=int, help="cases of each family, size and machine")
    parser.add_argument("--seed", type=int, default=1000, help="the first case's seed")
    options = parser.parse_args()
    if unknown := set(options.sections) - set(SECTIONS):
        parser.error(f"no section is named {', '.join(sorted(unknown))}")
    for name in options.sections or SECTIONS:
        print(f"\n{SECTIONS[name].__doc__}")
        SECTIONS[name](options)


if __name__ == "__main__":
    main()
