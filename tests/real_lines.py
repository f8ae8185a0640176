"""Seeded random problems with stages, skips, removals and transfers, and all their plans."""

from dataclasses import replace
from itertools import combinations_with_replacement, permutations, product

from mixed_lines import draw_problem

from flowshop.model.goals import costs_of
from flowshop.model.line import Prepared
from flowshop.model.timing import dispatch, time_plan


def draw_real_problem(random, jobs, stages=2, widest=2, overtaking=None, sizes=(20,), **options):
    """Draw a mix of every rule. With `overtaking=False`, pass `widest=1`."""
    widths = [random.randint(1, widest) for _ in range(stages)]
    options.setdefault("features", ((1, 1), (1, 1), (0, 1), (1, 0), (0, 0)))
    skips = options.pop("skips", random.choice([0, 0.15, 0.3]))
    base = draw_problem(random, jobs, sizes, machines=sum(widths), **options)
    names = [
        f"S{at}" if width > 1 else None for at, width in enumerate(widths) for _ in range(width)
    ]
    longest = max(max(job.processing) for job in base.jobs)
    removals, transfers = (random.choice([0, 0.5, 1]) for _ in range(2))

    def times(chance):
        return [random.randint(0, longest) if random.random() < chance else 0 for _ in names]

    def changed(job):
        sure = random.randrange(len(names))
        processing = [
            None if at != sure and random.random() < skips else time
            for at, time in enumerate(job.processing)
        ]
        return replace(
            job, processing=processing, removal=times(removals), transfer=times(transfers)
        )

    return replace(
        base,
        machines=[replace(one, stage=name) for one, name in zip(base.machines, names, strict=True)],
        jobs=[changed(job) for job in base.jobs],
        overtaking=overtaking,
    )


def in_mid_run(random, line):
    """Give the line as a replan leaves it: machines still busy, set up for a job, or on a plan."""
    longest = max(max(station.processing) for station in line.stations)
    old = dispatch(line, random.sample(range(line.num_jobs), line.num_jobs))
    stations = []
    for station, jobs in zip(line.stations, old, strict=True):
        ready, prepared = random.randint(0, 2 * longest), None
        if jobs and random.random() < 0.5:
            end, length = random.randint(0, ready + longest), random.randint(0, longest)
            prepared = Prepared(jobs[0], 0, end, length)
        before = dict(zip(jobs, (-1, *jobs), strict=False))
        followed = [before.get(job, -2) for job in range(line.num_jobs)]
        stations.append(replace(station, ready=ready, prepared=prepared, followed=followed))
    return replace(line, stations=stations)


def every_plan(line, first=()):
    """Give every plan. With overtaking, keep it to 4 jobs on 2 stages, or 3 on 3."""
    rest = [job for job in range(line.num_jobs) if job not in first]
    if not line.overtaking:
        return (dispatch(line, [*first, *order]) for order in permutations(rest))
    choices = [list(_stage_plans(line, stage, first)) for stage in line.stages]
    return ([jobs for stage in plan for jobs in stage] for plan in product(*choices))


def _stage_plans(line, stage, first):
    jobs = [job for job in range(line.num_jobs) if job not in line.skipping(stage)]
    for order in permutations(jobs):
        for cuts in combinations_with_replacement(range(len(jobs) + 1), len(stage) - 1):
            plan = [order[a:b] for a, b in zip((0, *cuts), (*cuts, None), strict=True)]
            if all(
                line.stations[machine].barred.isdisjoint(own) and _leads(first, own)
                for machine, own in zip(stage, plan, strict=True)
            ):
                yield plan


def _leads(first, jobs):
    ahead = tuple(job for job in first if job in jobs)
    return jobs[: len(ahead)] == ahead


def best_costs(line, objectives, first=()):
    """Give the costs of the best plan for ranked goals."""
    return min(costs_of(time_plan(line, plan), objectives) for plan in every_plan(line, first))
