"""What a study draws, and the drawing of one instance."""

from collections.abc import Iterable
from dataclasses import dataclass
from random import Random
from typing import NamedTuple

from flowshop.model.errors import InputError
from flowshop.model.limits import MAX_JOBS
from flowshop.rules.heuristics import WINDOW_MACHINE
from flowshop.rules.two_machines import TwoMachineJob, Window
from flowshop.study.defaults import PAPER_CLOSES, PAPER_OPENS, PAPER_TIMES
from flowshop.study.options import listed, real_range, rule_name, whole, whole_range

MAX_TIME = 1_000_000
MAX_LENGTH = 100


class Instance(NamedTuple):
    """`length` is the window's share of the work, as drawn. `seed` is for H1's random tails."""

    jobs: list[TwoMachineJob]
    window: Window
    length: float
    seed: int


@dataclass(frozen=True)
class Design:
    """The checked options of a study. `rules` are those to run for each machine that stops."""

    rules: dict[int, tuple[str, ...]]
    jobs: tuple[int, ...]
    runs: int
    seed: int
    times: tuple[int, int]
    setups: tuple[int, int]
    opens: tuple[float, float]
    length: tuple[float, float] | None
    iterations: int

    @property
    def is_papers(self) -> bool:
        """Whether instances are drawn as the paper describes, so that its figures compare."""
        drawn = (self.times, self.setups, self.opens, self.length)
        return drawn == (PAPER_TIMES, PAPER_TIMES, PAPER_OPENS, None)

    @property
    def length_range(self) -> tuple[float, float]:
        return self.length or (PAPER_CLOSES[0] - PAPER_OPENS[1], PAPER_CLOSES[1] - PAPER_OPENS[0])

    def draw(self, machine: int, num_jobs: int, run: int) -> Instance:
        """Draw an instance from a stream of its own, which no other run or option shifts."""
        # Of Python's generator, only `random()` is promised to repeat in every version.
        random = Random(f"{self.seed} {machine} {num_jobs} {run}").random
        time, times = self.times[0], self.times[1] - self.times[0] + 1
        setup, setups = self.setups[0], self.setups[1] - self.setups[0] + 1
        jobs = [
            TwoMachineJob(
                index,
                setup + int(random() * setups),
                time + int(random() * times),
                setup + int(random() * setups),
                time + int(random() * times),
            )
            for index in range(num_jobs)
        ]
        work = sum([job.work1 for job in jobs] if machine == 1 else [job.work2 for job in jobs])
        early, late = random(), random()
        opens = _between(self.opens, early)
        if self.length:
            length = _between(self.length, late)
        else:
            length = _between(PAPER_CLOSES, late) - _between(PAPER_OPENS, early)
        window = Window(machine, int(opens * work), int((opens + length) * work))
        return Instance(jobs, window, length, int(random() * 2**32))


def _between(ends: tuple[float, float], share: float) -> float:
    return ends[0] + share * (ends[1] - ends[0])


def checked_design(
    *,
    machine: int | None,
    jobs: int | Iterable[int],
    runs: int,
    seed: int,
    rules: str | Iterable[str] | None,
    times: object,
    setups: object,
    opens: object,
    length: object,
    iterations: int,
) -> Design:
    time_range = whole_range("times", times, 1, MAX_TIME)
    setup_range = time_range if setups is None else whole_range("setups", setups, 0, MAX_TIME)
    by_machine = _rules_by_machine(machine, rules)
    if setup_range != (0, 0) and any("lee" in names for names in by_machine.values()):
        raise InputError('the rule "lee" is for jobs without setups. Set the setups to 0.')
    return Design(
        rules=by_machine,
        jobs=tuple(sorted({whole("jobs", count, 1, MAX_JOBS) for count in listed("jobs", jobs)})),
        runs=whole("runs", runs, 1),
        seed=whole("seed", seed, 0),
        times=time_range,
        setups=setup_range,
        opens=real_range("opens", opens, 1),
        length=None if length is None else real_range("length", length, MAX_LENGTH),
        iterations=whole("iterations", iterations, 0),
    )


def check_fit(rule: str, machine: int) -> None:
    if WINDOW_MACHINE.get(rule, machine) != machine:
        raise InputError(
            f'the rule "{rule}" is for a window on machine {WINDOW_MACHINE[rule]}, not {machine}.'
        )


def _rules_by_machine(
    machine: int | None, rules: str | Iterable[str] | None
) -> dict[int, tuple[str, ...]]:
    machines = [1, 2] if machine is None else [whole("machine", machine, 1, 2)]
    if rules is None:
        return {stops: (f"h{stops}",) for stops in machines}
    names = dict.fromkeys(map(rule_name, listed("rules", rules)))
    if len(machines) == 1:
        for name in names:
            check_fit(name, machines[0])
    fitting = {
        stops: tuple(name for name in names if WINDOW_MACHINE.get(name, stops) == stops)
        for stops in machines
    }
    return {stops: found for stops, found in fitting.items() if found}
