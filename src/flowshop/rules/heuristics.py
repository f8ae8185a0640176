"""The rules. Each lists its candidate orders by name, and its plan is the first of the best."""

from collections.abc import Callable, Sequence
from random import Random

from flowshop.rules.orders import falling_ratio, without, yoshida_hitomi
from flowshop.rules.two_machines import Order, TwoMachineJob, Window, critical_job

Candidates = dict[str, Order]
Rule = Callable[[Sequence[TwoMachineJob], Window, int], Candidates]


def yha(jobs: Sequence[TwoMachineJob], window: Window, seed: int) -> Candidates:
    return {"yha": yoshida_hitomi(jobs)}


def ratio(jobs: Sequence[TwoMachineJob], window: Window, seed: int) -> Candidates:
    return {"ratio": falling_ratio(jobs)}


def h1(jobs: Sequence[TwoMachineJob], window: Window, seed: int) -> Candidates:
    """Wang and Cheng's (2007) rule for a window on M1, as Cheng and Karlof state it."""
    by_ratio = falling_ratio(jobs)
    p = max(jobs, key=lambda job: job.work2)
    orders = {"yha": yoshida_hitomi(jobs), "ratio": by_ratio, "p first": [p, *without(by_ratio, p)]}
    others = without(jobs, p)
    q = max(others, key=lambda job: job.work2, default=None)
    if q and p.work1 + q.work1 <= window.start:
        rest, random = without(others, q), Random(seed)
        orders["p, q first"] = [p, q, *random.sample(rest, len(rest))]
        orders["q, p first"] = [q, p, *random.sample(rest, len(rest))]
    return orders


def h2(jobs: Sequence[TwoMachineJob], window: Window, seed: int) -> Candidates:
    """A reconstruction of Wang and Cheng's rule for a window on M2, whose steps we lack."""
    by_yha, by_ratio = yoshida_hitomi(jobs), falling_ratio(jobs)
    p = max(jobs, key=lambda job: job.work2)
    q = max(without(jobs, p), key=lambda job: job.work1, default=p)
    return {
        "yha": by_yha,
        "ratio": by_ratio,
        "q last": [*without(by_yha, q), q],
        "p first": [p, *without(by_ratio, p)],
    }


def lee(jobs: Sequence[TwoMachineJob], window: Window, seed: int) -> Candidates:
    """Lee's (1997) rules for one window and no setups, where `yha` is Johnson's order."""
    by_ratio = falling_ratio(jobs)
    orders = {"yha": yoshida_hitomi(jobs), "ratio": by_ratio}
    if window.machine == 1 and (critical := critical_job(by_ratio, window)):
        orders["critical first"] = [critical, *without(by_ratio, critical)]
    return orders


RULES: dict[str, Rule] = {"yha": yha, "ratio": ratio, "h1": h1, "h2": h2, "lee": lee}

# The machine whose window a rule is made for, if it is made for just one.
WINDOW_MACHINE = {"h1": 1, "h2": 2}

# Every order that a rule may list.
CANDIDATES = {
    "yha": ("yha",),
    "ratio": ("ratio",),
    "h1": ("yha", "ratio", "p first", "p, q first", "q, p first"),
    "h2": ("yha", "ratio", "q last", "p first"),
    "lee": ("yha", "ratio", "critical first"),
}
