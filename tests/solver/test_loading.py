"""Loading and compiling must not use up a run's time, or a first run gives a poor plan."""

from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from random import Random

import pytest
from loading_watch import loads_of

from flowshop import Downtime, Job, Machine, Problem


def line(jobs, machines, stops):
    random = Random(1)
    starts = [random.sample(range(0, 50 * jobs, 100), stops) for _ in range(machines)]
    return Problem(
        [Machine(f"M{n}", [Downtime(at, at + 90) for at in own]) for n, own in enumerate(starts)],
        [Job(f"J{n}", [random.randint(40, 60) for _ in starts], due=20 * n) for n in range(jobs)],
    )


@pytest.mark.xdist_group("plain-16")
@pytest.mark.parametrize(
    ("shape", "options"),
    [
        ((30, 5, 0), {}),
        ((30, 5, 0), {"objective": "tardiness"}),
        ((200, 10, 0), {"method": "neh"}),
        ((22, 2, 9), {}),
    ],
)
def test_kernels_load_only_while_the_clock_is_stopped(shape, options):
    with ProcessPoolExecutor(1, get_context("spawn")) as fresh:
        loads = fresh.submit(loads_of, line(*shape), iterations=50, **options).result()
    assert loads
    assert {caller for caller, stopped in loads if not stopped} == set()
