"""Lines with overtaking: quality on two sets, small proofs, a large line, and a race.

    python benchmarks/lines.py hybrid FOLDER     # 3 ms a job and stage
    python benchmarks/lines.py factory FOLDER    # 10 ms a job and stage
    python benchmarks/lines.py proofs
    python benchmarks/lines.py large
    python benchmarks/lines.py pyjobshop         # needs the extra `bench`

For `hybrid` the folder holds INSTANCE.txt files and best_known.csv, with the columns instance and
makespan. For `factory` it holds CASE.json files and factory.csv, with case, makespan and tardiness.
"""

import argparse
import csv
import resource
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from multiprocessing import get_context
from pathlib import Path
from random import Random
from statistics import mean

from line_families import factory, hybrid, with_every_rule, with_shifts

import flowshop
from flowshop.model.goals import OBJECTIVES
from flowshop.model.problem import line_of


def rows_of(path: Path) -> list[dict[str, str]]:
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def size_of(problem: flowshop.Problem) -> tuple[int, int]:
    return len(problem.jobs), len(line_of(problem).stages)


def solve(problem: flowshop.Problem, milliseconds: int, **options) -> flowshop.Result:
    jobs, stages = size_of(problem)
    limit = milliseconds * jobs * stages / 1000
    return flowshop.solve(problem, time_limit=limit, workers=2, **options)


def hybrid_set(options: argparse.Namespace) -> None:
    by_size = defaultdict(list)
    for row in rows_of(options.folder / "best_known.csv")[:: options.every]:
        problem = flowshop.read(options.folder / f"{row['instance']}.txt")
        result, known = solve(problem, 3, seed=options.seed), int(row["makespan"])
        if result.lower_bound > known:
            raise SystemExit(f"{row['instance']}: the bound {result.lower_bound} exceeds {known}")
        print(f"{row['instance']} {result.value} {known} bound {result.lower_bound}", flush=True)
        outcome = result.value / known - 1, result.value / result.lower_bound - 1
        by_size["{} x {}".format(*size_of(problem))].append(outcome)
    print("\n| Jobs x stages | Instances | Above best known | Above our bound | Proven | Better |")
    print("|---" * 6 + "|")
    everything = [outcome for outcomes in by_size.values() for outcome in outcomes]
    for size, outcomes in [*by_size.items(), ("All", everything)]:
        distances, gaps = zip(*outcomes, strict=True)
        print(
            f"| {size} | {len(outcomes)} | {mean(distances):.2%} | {mean(gaps):.2%} "
            f"| {gaps.count(0)} | {sum(distance < 0 for distance in distances)} |"
        )


def factory_set(options: argparse.Namespace) -> None:
    print("| Case | Makespan | Against the reference | Tardiness | Against the reference |")
    print("|---" * 5 + "|")
    distances = {"makespan": [], "tardiness": []}
    for row in rows_of(options.folder / "factory.csv")[:: options.every]:
        problem, cells = flowshop.read(options.folder / f"{row['case']}.json"), [row["case"]]
        for objective, found in distances.items():
            value = solve(problem, 10, objective=objective, seed=options.seed).value
            found.append(value / int(row[objective]) - 1)
            cells += [f"{value:,}", f"{found[-1]:+.1%}"]
        print("|", " | ".join(cells), "|", flush=True)
    print("| Mean | | {:+.1%} | | {:+.1%} |".format(*map(mean, distances.values())))


def small_proofs(options: argparse.Namespace) -> None:
    print("| 5 jobs on 3 stages of up to 2 machines | Solves | Proven | Longest |")
    print("|---" * 4 + "|")
    kinds = {
        "Equal machines": lambda seed: hybrid(5, 3, 2, seed),
        "Every rule": lambda seed: with_every_rule(factory(5, 3, seed, widest=2), seed),
    }
    for name, draw in kinds.items():
        results = []
        for seed in range(options.seed, options.seed + 20):
            problem, random = draw(seed), Random(seed)
            jobs = [replace(job, due=job.due or random.randint(80, 250)) for job in problem.jobs]
            for objective in OBJECTIVES:
                results.append(flowshop.solve(replace(problem, jobs=jobs), objective=objective))
        proven = sum(result.status == "optimal" for result in results)
        longest = max(result.runtime for result in results)
        print(f"| {name} | {len(results)} | {proven} | {longest:.2f} s |", flush=True)


def large_line(objective: str) -> str:
    problem, history = with_shifts(factory(5000, 10, width=3)), []
    result = flowshop.solve(problem, objective=objective, time_limit=10, progress=history.append)
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    first = history[0]
    return (
        f"| {objective} | {first.elapsed:.2f} s | {1 - result.value / first.value:.1%} "
        f"| {result.gap:.1%} | {result.runtime:.2f} s | {megabytes:.0f} MB |"
    )


def large_lines(_: argparse.Namespace) -> None:
    print("| 5,000 jobs, 10 stages of 3, shifts | First plan | Gain on it | Gap | Time | Memory |")
    print("|---" * 6 + "|")
    for objective in ("makespan", "tardiness"):
        # A process each, so that each has its own peak of memory.
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            print(pool.submit(large_line, objective).result(), flush=True)


def against_pyjobshop(options: argparse.Namespace) -> None:
    from pyjobshop_peer import solve_stages_with_pyjobshop

    print("| Jobs x stages x machines | flowshop, 3 ms a job and stage | PyJobShop, 10 s | Above |")
    print("|---" * 4 + "|")
    for size in ((10, 5, 2), (20, 5, 3), (50, 5, 3), (100, 10, 3), (200, 10, 5)):
        problem = hybrid(*size, seed=options.seed)
        ours, peer = solve(problem, 3), solve_stages_with_pyjobshop(problem, 10)
        theirs = "no plan |"
        if peer.makespan is not None:
            status = ", optimal" * peer.proven
            theirs = f"{peer.makespan:,}{status} | {peer.makespan / ours.value - 1:.1%}"
        print(
            "| {} x {} x {}".format(*size),
            f"| {ours.value:,}, {ours.status}, {ours.runtime:.2f} s | {theirs} |",
            flush=True,
        )


def main() -> None:
    measures = {
        "hybrid": hybrid_set,
        "factory": factory_set,
        "proofs": small_proofs,
        "large": large_lines,
        "pyjobshop": against_pyjobshop,
    }
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("set", choices=measures)
    parser.add_argument("folder", type=Path, nargs="?")
    parser.add_argument("--every", type=int, default=1, help="take only every n-th instance")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    if options.set in ("hybrid", "factory") and options.folder is None:
        parser.error(f"{options.set} needs the folder that holds its files")
    measures[options.set](options)


if __name__ == "__main__":
    main()
