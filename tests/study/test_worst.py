import signal
from itertools import permutations
from random import Random

import pytest
from paper_cases import BAD_FOR_H1, random_case

import flowshop
from flowshop import worst_case
from flowshop.rules.heuristics import h1
from flowshop.rules.two_machines import makespan, numbered
from flowshop.study.climb import error_of


@pytest.mark.parametrize(
    ("method", "machine", "least", "most"),
    [("h1", 1, 0.45, 2 / 3), ("h2", 2, 0.3, 2 / 3), ("lee", 1, 0.2, 1 / 2), ("lee", 2, 0.2, 1 / 3)],
)
def test_the_result_is_what_solve_and_enumeration_give(method, machine, least, most):
    found = worst_case(method, machine=machine, jobs=3, iterations=3, workers=1)
    problem = found.problem
    assert least < found.error == (found.value - found.optimum) / found.optimum <= most
    assert flowshop.evaluate(problem, found.order).makespan == found.value
    assert flowshop.evaluate(problem, found.optimal_order).makespan == found.optimum
    assert flowshop.solve(problem).value == found.optimum
    assert {flowshop.solve(problem, method=method, seed=s).value for s in range(9)} == {found.value}
    for job in problem.jobs:
        times = [*job.processing, *(job.setup if method != "lee" else ())]
        assert all(type(time) is int and 1 <= time <= 100_000 for time in times)


def test_an_error_counts_only_if_it_holds_for_all_of_h1s_tails():
    assert error_of("h1", BAD_FOR_H1) == (1133 - 767) / 767
    random, by_luck = Random(1), 0
    for _ in range(2500):
        case = rows, window = random_case(random, 1, least=1)
        jobs = numbered(rows)
        if len(h1(jobs, window, 0)) < 5 or len(rows) < 4:
            continue
        values = {
            min(makespan(order, window) for order in h1(jobs, window, seed).values())
            for seed in range(60)
        }
        optimum = min(makespan(order, window) for order in permutations(jobs))
        by_luck += len(values) > 1
        expected = 0 if len(values) > 1 else (min(values) - optimum) / optimum
        assert error_of("h1", case) == expected
    assert by_luck


def test_iterations_repeat_on_any_number_of_workers():
    options = {"jobs": 3, "iterations": 2, "seed": 4}
    assert worst_case(workers=1, **options) == worst_case(workers=2, **options)


def test_with_no_time_there_is_still_an_instance():
    found = worst_case(time_limit=0, workers=1)
    assert found.iterations == 0 and found.value >= found.optimum > 0


def test_ctrl_c_keeps_the_worst_so_far():
    seen = []

    def press(error):
        seen.append(error)
        signal.raise_signal(signal.SIGINT)

    found = worst_case(time_limit=1000, workers=1, progress=press)
    assert found.interrupted and [found.error] == seen
