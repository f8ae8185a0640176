"""The distance above the best-known values of a set, with 3 n m milliseconds an instance.

    python benchmarks/public_sets.py taillard
    python benchmarks/public_sets.py flowtime
    python benchmarks/public_sets.py vrf FOLDER      # the large ones that best_known.csv lists
    python benchmarks/public_sets.py setups FOLDER   # those that best_known.csv lists
    python benchmarks/public_sets.py tardiness FOLDER
    python benchmarks/public_sets.py shifts FOLDER   # the `shifts` cases that reference.csv lists
    python benchmarks/public_sets.py pyjobshop       # side by side, on a few of Taillard's sizes

A best_known.csv has the columns instance, jobs, machines and makespan (or tardiness), beside
INSTANCE.txt files. A distance is a share of the best known, or for tardiness of 10,000 if that is
more.
"""

import argparse
import csv
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from statistics import mean
from typing import NamedTuple

import families
import taillard

import flowshop

# With as many jobs as machines, the numbers alone do not say which way a table runs.
_LAYOUTS = {"setups": "job-rows-setups"}


class Instance(NamedTuple):
    name: str
    load: Callable[[], flowshop.Problem]
    reference: int
    jobs: int
    machines: int


class Outcome(NamedTuple):
    distance: float
    bound_below: float
    proven: bool
    share_of_limit: float


def instances(name: str, folder: Path | None) -> Iterator[Instance]:
    if name in ("taillard", "flowtime"):
        references = taillard.MAKESPANS if name == "taillard" else taillard.FLOWTIMES
        for number, reference in enumerate(references, 1):
            problem = taillard.instance(number)
            size = len(problem.jobs), len(problem.machines)
            yield Instance(f"ta{number:03}", partial(taillard.instance, number), reference, *size)
    elif name == "shifts":
        for case in families.read_cases(folder):
            if case.kind == "shifts":
                yield Instance(
                    f"shifts-{case.jobs}-{case.k}",
                    lambda c=case: c.problem,
                    case.reference,
                    case.jobs,
                    case.k,
                )
    else:
        with (folder / "best_known.csv").open(newline="") as file:
            for row in csv.DictReader(file):
                if name != "vrf" or int(row["jobs"]) >= 100:
                    path = folder / f"{row['instance']}.txt"
                    load = partial(flowshop.read, path, layout=_LAYOUTS.get(name))
                    reference = int(row["tardiness" if name == "tardiness" else "makespan"])
                    yield Instance(
                        row["instance"], load, reference, int(row["jobs"]), int(row["machines"])
                    )


def usual_limit(problem: flowshop.Problem) -> float:
    return 3 * len(problem.jobs) * len(problem.machines) / 1000


def measure(chosen: list[Instance], objective: str, seed: int) -> None:
    by_size = defaultdict(list)
    for name, load, reference, jobs, machines in chosen:
        problem = load()
        limit = usual_limit(problem)
        result = flowshop.solve(
            problem, objective=objective, time_limit=limit, seed=seed, workers=2
        )
        if result.lower_bound > reference:
            raise SystemExit(f"{name}: the bound {result.lower_bound} exceeds the reference")
        scale = max(reference, 10_000) if objective == "tardiness" else reference
        distance, below = (
            (result.value - reference) / scale,
            (reference - result.lower_bound) / scale,
        )
        outcome = Outcome(distance, below, result.status == "optimal", result.runtime / limit)
        by_size[f"{jobs} x {machines}"].append(outcome)
        print(
            f"{name:18} {result.value:>9} {distance:7.2%}  bound {result.lower_bound:>9}  "
            f"{result.status:8} {result.runtime:6.2f} s",
            flush=True,
        )
    everything = [outcome for outcomes in by_size.values() for outcome in outcomes]
    print("\n| Jobs x machines | Instances | Mean distance | Bound below | Proven | Better |")
    print("|---" * 6 + "|")
    for size, outcomes in [*by_size.items(), ("All", everything)]:
        distance = mean(outcome.distance for outcome in outcomes)
        proven = sum(outcome.proven for outcome in outcomes)
        below = mean(outcome.bound_below for outcome in outcomes)
        better = sum(outcome.distance < 0 for outcome in outcomes)
        print(f"| {size} | {len(outcomes)} | {distance:.2%} | {below:.1%} | {proven} | {better} |")
    print(
        f"\nLongest run: {max(outcome.share_of_limit for outcome in everything):.1%} of its limit"
    )


def against_pyjobshop() -> None:
    from pyjobshop_peer import solve_with_pyjobshop

    print("| Instance | Size | flowshop, 3 n m ms | PyJobShop, 10 s |\n|---|---|---|---|")
    for number in (3, 23, 43, 73):
        problem, reference = taillard.instance(number), taillard.MAKESPANS[number - 1]
        ours = flowshop.solve(problem, time_limit=usual_limit(problem), workers=2)
        peer = solve_with_pyjobshop(problem, 10)
        theirs = "no plan" if peer.makespan is None else f"{peer.makespan / reference - 1:.2%}"
        print(
            f"| ta{number:03} | {len(problem.jobs)} x {len(problem.machines)} "
            f"| {ours.value / reference - 1:.2%}, {ours.status}, {ours.runtime:.2f} s "
            f"| {theirs}{', optimal' if peer.proven else ''} |",
            flush=True,
        )


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument(
        "set", choices=["taillard", "flowtime", "vrf", "setups", "tardiness", "shifts", "pyjobshop"]
    )
    parser.add_argument("folder", type=Path, nargs="?")
    parser.add_argument("--every", type=int, default=1, help="take only every n-th instance")
    parser.add_argument(
        "--operations", type=int, nargs=2, default=(0, 10**9), metavar=("FROM", "TO")
    )
    parser.add_argument("--jobs", type=int, default=10**9, help="take none with more jobs")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    if options.set == "pyjobshop":
        against_pyjobshop()
    elif options.set not in ("taillard", "flowtime") and options.folder is None:
        parser.error(f"{options.set} needs the folder that holds its files")
    else:
        least, most = options.operations
        every = instances(options.set, options.folder)
        chosen = [one for one in every if least <= one.jobs * one.machines <= most]
        chosen = [one for one in chosen if one.jobs <= options.jobs]
        objective = options.set if options.set in ("flowtime", "tardiness") else "makespan"
        measure(chosen[:: options.every], objective, options.seed)


if __name__ == "__main__":
    main()
