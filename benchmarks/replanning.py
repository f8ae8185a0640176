"""Ranked goals and replans: how soon small ones are proven, and what a second gives on 200 jobs.

python benchmarks/replanning.py
"""

import logging
from dataclasses import replace
from random import Random

from line_families import factory

import flowshop
from flowshop import Job, Machine, Problem
from flowshop.model.goals import OBJECTIVES


def one_order(jobs: int, machines: int, seed: int) -> Problem:
    """Draw a line with setups, changeovers between six families, and due dates."""
    random, families = Random(seed), "abcdef"

    def changeovers() -> dict[str, dict[str, int]]:
        return {a: {b: random.randint(1, 40) for b in families if a != b} for a in families}

    def job(number: int) -> Job:
        times = [[random.randint(1, most) for _ in range(machines)] for most in (99, 20)]
        due = random.randint(50 * machines, 70 * (jobs + machines))
        return Job(f"J{number}", *times, family=random.choice(families), due=due)

    line = [Machine(f"M{number}", changeover=changeovers()) for number in range(machines)]
    return Problem(line, [job(number) for number in range(jobs)])


def breakdown(old: flowshop.Schedule, share: float) -> dict:
    """Stop the busiest machine for a tenth of the plan, this far into it."""
    now = round(share * old.makespan)
    machine = max(old.sequences, key=lambda name: len(old.sequences[name]))
    return {"previous": old, "now": now, "down": [f"{machine}={now}..{now + old.makespan // 10}"]}


def small_proofs() -> None:
    print("| Line | Solves | Every goal proven | Longest |\n|---|---|---|---|")
    kinds = {
        "8 jobs in one order on 5 machines": lambda seed: one_order(8, 5, seed),
        "5 jobs on 3 stages": lambda seed: factory(5, 3, seed),
    }
    for name, draw in kinds.items():
        results = []
        for seed in range(20):
            problem = replace(draw(seed), objective=Random(seed).sample(OBJECTIVES, 3))
            for options in ({}, breakdown(flowshop.evaluate(problem), 0.1)):
                results.append(flowshop.solve(problem, time_limit=3, **options))
        proven = sum(result.status == "optimal" for result in results)
        longest = max(result.runtime for result in results)
        print(f"| {name} | {len(results)} | {proven} | {longest:.2f} s |", flush=True)


def quick_replans() -> None:
    print("\n| 200 jobs | Old plan retimed | In 1 s | Both against 10 s |\n|---|---|---|---|")
    kinds = {
        "10 machines in one order": lambda seed: one_order(200, 10, seed),
        "5 stages": lambda seed: factory(200, 5, seed),
    }
    for name, draw in kinds.items():
        for seed in range(4):
            problem = replace(draw(seed), objective="makespan")
            options = breakdown(flowshop.solve(problem, time_limit=3).schedule, 0.3)
            retimed, quick, slow = (
                flowshop.solve(problem, time_limit=limit, **options).value for limit in (0, 1, 10)
            )
            shares = f"{retimed / slow - 1:.2%}, {quick / slow - 1:.2%}"
            print(f"| {name}, seed {seed} | {retimed:,} | {quick:,} | {shares} |", flush=True)


if __name__ == "__main__":
    logging.getLogger("flowshop").setLevel(logging.ERROR)
    small_proofs()
    quick_replans()
