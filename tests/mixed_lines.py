"""Seeded random problems that mix every timing rule, and their optima by enumeration."""

from itertools import permutations
from random import Random

from flowshop import Downtime, Job, Machine, Problem, Shift
from flowshop.model.goals import order_cost
from flowshop.model.problem import line_of
from flowshop.solver.running.run import Run

LANE_OBJECTIVES = ("makespan", "flowtime", "tardiness")

# What to draw so that a problem mostly runs on one compiled variant: the sizes of its times, and
# whether it has (stops, changeovers). Sizes near 4,000 bring the horizon near the 16-bit limit.
VARIANTS = {
    "plain-16": ((20, 4000), [(0, 0)]),
    "stops-16": ((20, 20, 3000), [(1, 0)]),
    "full-16": ((20, 20, 3000), [(1, 1)]),
    "stops-32": ((10**5, 3 * 10**6), [(1, 0)]),
    "full-64": ((10**9, 10**15), [(0, 0), (1, 0), (0, 1), (1, 1)]),
}


def draw_problem(random, jobs, sizes=(20,), features=((1, 1),), machines=None, weights=None):
    longest, (stops, changeovers) = random.choice(sizes), random.choice(features)
    zeros = random.choice([0, 0.1, 0.4])
    steps = random.choice([3, 20, longest])  # few steps make ties

    def time(chance=1.0):
        if random.random() >= chance or random.random() < zeros:
            return 0
        return random.randint(1, steps) * (longest // steps)

    def changeover():
        """Now and then one is as good as forbidden, and does not fit 16 bits."""
        return min(10**15, 70_000 + longest) if random.random() < 0.02 else time()

    def moment():
        return min(10**15, random.randint(-longest, longest * jobs))

    def windows(hard):
        starts = [moment() for _ in range(random.choice([0, 1, 3, 8]))]
        return [Downtime(at, min(10**15, at + time()), random.random() >= hard) for at in starts]

    families = [f"F{number}" for number in range(random.choice([1, 2, 3, jobs + 2]))]
    hard, waiting, setups, releases = (random.choice([0, 0.5, 1]) for _ in range(4))
    dated = stops and longest == 20 and random.random() < 0.2
    line = []
    for number in range(machines or random.choice([1, 2, 3, 3, 4, 6, 18])):
        table = {a: {b: changeover() for b in families if a != b} for a in families}
        changes = changeovers and len(families) > 1 and random.random() < 0.7
        shifts = [
            Shift("Mon-Sun", f"00:{random.randint(0, 9):02}", f"01:{random.randint(0, 59):02}")
        ]
        line.append(
            Machine(
                f"M{number}",
                windows(hard) if stops else (),
                anticipatory=random.random() >= waiting,
                changeover=table if changes else None,
                initial_family=random.choice([None, *families]) if changes else None,
                shifts=shifts if dated and random.random() < 0.7 else (),
                resumable=bool(changes) or random.random() >= hard,
            )
        )
    weights = weights or random.choice(
        [[1], [1], [0, 1, 2, 7], [0.001, 1, 10**6], [1e-9, 1, 10**15]]
    )
    return Problem(
        line,
        [
            Job(
                f"J{number}",
                [time() for _ in line],
                [time(setups) for _ in line],
                family=random.choice(families),
                release=moment() if random.random() < releases else 0,
                due=moment() if number == 0 or random.random() < 0.8 else None,
                weight=random.choice(weights),
            )
            for number in range(jobs)
        ],
        start="2026-03-28T00:00" if dated else None,
    )


def draw_run(seed, variant="full-16", jobs=(2, 6), objective=None, **limits):
    random = Random(f"{variant}-{seed}")
    free, fixed = random.randint(*jobs), random.choice([0, 0, 1, 2])
    line = line_of(draw_problem(random, free + fixed, *VARIANTS[variant]))
    first = random.sample(range(free + fixed), fixed)
    return Run(line, objective or random.choice(LANE_OBJECTIVES), first=first, **limits)


def cost(run, order):
    return order_cost(run.line, order, run.objective)


def optimum(run):
    rest = run.own_order[len(run.first) :]
    return min(cost(run, [*run.first, *order]) for order in permutations(rest))
