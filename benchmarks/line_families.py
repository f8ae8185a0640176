"""Random lines with stages. The same arguments always draw the same problem.

hybrid   Equal machines and times of 1 to 99, as in the public set.
factory  One to three unequal machines a stage, some barred or skipped; nights and a service,
         eight families with changeovers on two stages, cooling, releases and due dates.
"""

from dataclasses import replace
from random import Random

from flowshop import Downtime, Job, Machine, Problem, Shift

_DAY = 1440
_FAMILIES = "ABCDEFGH"


def hybrid(num_jobs: int, num_stages: int, width: int, seed: int = 0) -> Problem:
    random = Random(f"hybrid-{num_jobs}-{num_stages}-{width}-{seed}")
    rows = [[random.randint(1, 99) for _ in range(num_stages)] for _ in range(num_jobs)]
    return hybrid_of(rows, [width] * num_stages)


def hybrid_of(rows: list[list[int]], widths: list[int]) -> Problem:
    """Build a line of equal machines from each job's time on each stage."""
    stages = [stage for stage, width in enumerate(widths) for _ in range(width)]
    return Problem(
        [Machine(f"M{number}", stage=f"S{stage + 1}") for number, stage in enumerate(stages, 1)],
        [Job(f"J{number}", [row[at] for at in stages]) for number, row in enumerate(rows, 1)],
        overtaking=True,
    )


def factory(
    num_jobs: int, num_stages: int, seed: int = 0, widest: int = 3, width: int = 0
) -> Problem:
    """With a `width`, every stage has that many machines."""
    random = Random(f"factory-{num_jobs}-{num_stages}-{seed}")
    widths = [random.choice([1, min(2, widest), min(2, widest), widest]) for _ in range(num_stages)]
    widths = [width or drawn for drawn in widths]
    changing, cooling = random.sample(range(num_stages), 2), random.randrange(num_stages)
    busy = 55 * num_jobs + 100 * num_stages  # about the makespan
    machines, speeds = [], []
    for stage, count in enumerate(widths):
        night = random.choice([960, 1200])
        table = {a: {b: random.randint(10, 60) for b in _FAMILIES if b != a} for a in _FAMILIES}
        speeds.append([random.uniform(0.8, 1.25) for _ in range(count)])
        for _ in range(count):
            service = random.randrange(busy // 3)
            windows = [Downtime(day + night, day + _DAY) for day in range(0, 5 * busy, _DAY)]
            windows.append(Downtime(service, service + random.randint(60, 300)))
            name, changeover = f"M{len(machines) + 1}", table if stage in changing else None
            machines.append(Machine(name, windows, changeover=changeover, stage=f"S{stage + 1}"))

    def job(number: int) -> Job:
        processing, transfer = [], []
        skipped = random.randrange(num_stages) if random.random() < 0.3 else None
        for stage, own in enumerate(speeds):
            work, sure = random.randint(7, 53) * len(own), random.randrange(len(own))
            for at, speed in enumerate(own):
                runs = stage != skipped and (at == sure or random.random() > 0.2)
                processing.append(round(work * speed) if runs else None)
            transfer += [random.choice([0, 30, 60, 120]) * (stage == cooling)] * len(own)
        release = random.randint(0, 20 * num_jobs) * (random.random() < 0.35)
        return Job(
            f"J{number}",
            processing,
            [random.randint(1, 8) for _ in machines],
            family=random.choice(_FAMILIES),
            release=release,
            due=release + random.randint(busy // 8, 3 * busy // 4),
            weight=random.randint(1, 3),
            transfer=transfer,
        )

    return Problem(machines, [job(number) for number in range(1, num_jobs + 1)], overtaking=True)


def with_shifts(problem: Problem) -> Problem:
    """Put two shifts on weekdays in place of each machine's windows."""
    shifts = [Shift("Mon-Fri", "06:00", "22:00")]
    machines = [replace(machine, downtime=(), shifts=shifts) for machine in problem.machines]
    return replace(problem, machines=machines, start="2027-03-01T06:00")


def with_every_rule(problem: Problem, seed: int = 0) -> Problem:
    """Add removals, setups that wait for their job, and stops that work cannot pause for."""
    random = Random(seed)
    machines = [
        replace(
            machine,
            anticipatory=random.random() < 0.5,
            downtime=[replace(one, resumable=random.random() < 0.5) for one in machine.downtime],
        )
        for machine in problem.machines
    ]
    jobs = [replace(job, removal=[random.randint(0, 15) for _ in machines]) for job in problem.jobs]
    return replace(problem, machines=machines, jobs=jobs)
