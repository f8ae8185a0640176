"""The two-machine solver as solve() uses it."""

import subprocess
import sys
from dataclasses import replace
from random import Random

import pytest
from two_machine_cases import enumerated, line_from, random_line

import flowshop
from flowshop import Downtime, Job, Machine, Problem, Shift
from flowshop.model.goals import order_cost
from flowshop.model.limits import MAX_TICKS
from flowshop.model.problem import line_of
from flowshop.solver.by_rule import candidate_plans
from flowshop.solver.running.run import Run
from flowshop.solver.two_machine import applies, exact_search, lower_bound, search, subset_table
from flowshop.solver.two_machine.subset_recursion import best_plan


@pytest.fixture
def compiled(monkeypatch):
    """Send even one job down the path of large problems."""
    monkeypatch.setattr(exact_search, "_MOST_PLAIN_JOBS", 0)
    monkeypatch.setattr(subset_table, "MOST_JOBS", 0)


def searched(line, iterations=20_000, **options):
    run = Run(line, iterations=iterations, **options)
    search(run)
    assert sorted(run.best.order) == list(range(line.num_jobs))
    assert list(run.best.order[: len(run.first)]) == run.first
    assert order_cost(line, run.best.order) == run.best.cost >= run.bound
    return run


def tied_line(seed, size, windows):
    """A hard knapsack: M2's work is a multiple of M1's, plus a constant."""
    random, jobs = Random(seed), []
    for _ in range(size):
        s1, a = random.randint(1, 1000), random.randint(1, 1000)
        work = (s1 + a) * (3 if windows[0] else 2) // (2 if windows[0] else 3) + 100
        s2 = random.randint(work // 20, work // 2)
        jobs.append((s1, a, s2, work - s2))
    return line_from(jobs, *windows)


def test_the_subset_recursion_equals_enumeration():
    for seed in range(300):
        line = random_line(seed, 1 + seed % 5)
        first = Random(seed).sample(range(line.num_jobs), seed % 7 % (line.num_jobs + 1))
        run = searched(line, first=first)
        assert run.bound == run.best.cost == enumerated(line, first), seed


@pytest.mark.usefixtures("compiled")
@pytest.mark.parametrize("windows", [(1, 0), (0, 1), (1, 1), (3, 3), None])
def test_the_compiled_path_equals_enumeration(windows):
    for seed in range(100):
        line = random_line(seed, 1 + seed % 5, windows)
        run = searched(line)
        assert run.bound == run.best.cost == enumerated(line), seed
        assert lower_bound(line) <= run.bound, seed


@pytest.mark.usefixtures("compiled")
def test_the_compiled_path_equals_the_subset_recursion_after_fixed_jobs():
    for seed in range(200):
        line = random_line(seed, 8 + seed % 4)
        first = Random(seed).sample(range(line.num_jobs), seed % 4)
        run = searched(line, first=first)
        assert run.bound == run.best.cost == best_plan(line, first).cost, seed


@pytest.mark.usefixtures("compiled")
def test_a_window_on_the_second_machine_can_need_a_free_job():
    line = line_from([(17, 12, 2, 19), (10, 20, 9, 10), (1, 18, 15, 2)], [], [(33, 71)])
    assert searched(line).bound == 102


@pytest.mark.usefixtures("compiled")
def test_times_at_the_integer_limit():
    for seed in range(100):
        small, random = random_line(seed, 6), Random(seed)
        windows = [[stop[:2] for stop in station.calendar.windows] for station in small.stations]
        columns = [
            times for station in small.stations for times in (station.setup, station.processing)
        ]
        horizon = sum(map(sum, columns)) + max([0, *(end for own in windows for _, end in own)])
        factor = MAX_TICKS // (horizon + 1) - 1
        jobs = [
            [max(t * factor - random.randint(0, 2), 0) for t in job]
            for job in zip(*columns, strict=True)
        ]
        line = line_from(jobs, *([(s * factor, e * factor) for s, e in own] for own in windows))
        run = searched(line)
        assert run.bound == run.best.cost == best_plan(line).cost, seed


def test_shifts_across_a_clock_change():
    for seed in range(10):
        random = Random(seed)
        machines = [
            Machine("A", shifts=[Shift("Mon-Fri", "06:00", "14:00")]),
            Machine("B", shifts=[Shift("Mon-Sat", "22:00", "07:30")]),
        ]
        jobs = [
            Job(f"J{job}", *([random.randint(0, 3000) / 10 for _ in machines] for _ in range(2)))
            for job in range(9)
        ]
        line = line_of(Problem(machines, jobs, start="2026-03-26T09:00", timezone="Europe/Berlin"))
        assert applies(Run(line))
        run = searched(line)
        assert run.bound == run.best.cost == best_plan(line).cost, seed


@pytest.mark.parametrize("windows", [([(90_000, 220_000)], []), ([], [(90_000, 170_000)])])
def test_a_hard_knapsack_of_200_jobs_is_proven(windows):
    line = tied_line(1, 200, windows)
    run = searched(line)
    assert run.proven
    assert lower_bound(line) < run.bound


@pytest.mark.parametrize(("method", "machine"), [("h1", 0), ("h2", 1)])
def test_no_rule_does_better_even_with_no_time(method, machine):
    for seed in range(200):
        line = random_line(seed, 10, (1 - machine, machine))
        rule = min(plan.cost for plan in candidate_plans(Run(line), method).values())
        assert searched(line, time_limit=0).best.cost <= rule, seed


def test_the_problems_own_order_is_kept_unless_beaten():
    windows = [(20_000, 60_000)], []
    line = tied_line(3, 40, windows)
    best = searched(line).best
    columns = [times for station in line.stations for times in (station.setup, station.processing)]
    sorted_line = line_from([[times[job] for times in columns] for job in best.order], *windows)
    assert searched(line, time_limit=0).best.cost > best.cost
    assert searched(sorted_line, time_limit=0).best.order == list(range(40))


def test_equal_iterations_give_an_equal_plan():
    line = tied_line(2, 70, ([(20_000, 60_000), (61_000, 62_000)], [(60_300, 65_000)]))
    for iterations in (1, 30, 150):
        once, again = (searched(line, iterations, seed=5) for _ in range(2))
        assert (once.best, once.bound, once.steps) == (again.best, again.bound, again.steps)
        assert once.steps <= iterations


def test_ctrl_c_keeps_the_best_plan():
    def interrupt(_):
        run.interrupted = True

    line = tied_line(1, 200, ([(90_000, 220_000)], []))
    run = Run(line, progress=interrupt)
    search(run)
    assert not run.proven
    assert run.bound < run.best.cost == order_cost(line, run.best.order)


def test_it_declines_what_its_arguments_do_not_cover():
    plain = Problem([Machine("A"), Machine("B")], [Job("J", (1, 2), family="red")])
    hard_stop = Machine("B", [Downtime(1, 2, resumable=False)])
    changing = Machine("B", changeover={"blue": {"red": 1}}, initial_family="blue")
    assert applies(Run(line_of(plain)))
    assert not applies(Run(line_of(plain), "flowtime"))
    for other in (
        replace(plain, jobs=[Job("J", (1, 2), release=1)]),
        replace(plain, machines=[Machine("A"), hard_stop]),
        replace(plain, machines=[Machine("A"), changing]),
        Problem([Machine("A")], [Job("J", (1,))]),
    ):
        assert not applies(Run(line_of(other)))


def test_solve_proves_a_line_with_decimals():
    random = Random(1)
    jobs = [Job(f"J{n}", [round(random.uniform(1, 9), 9) for _ in "AB"]) for n in range(60)]
    result = flowshop.solve(Problem([Machine("A", [Downtime(50.5, 90)]), Machine("B")], jobs))
    assert result.status == "optimal"


def test_eight_jobs_load_neither_numpy_nor_numba():
    script = """
import sys
from flowshop import *
jobs = [Job(f"J{n}", (n, 9 - n), (2, 3)) for n in range(8)]
assert solve(Problem([Machine("A", [Downtime(10, 15)]), Machine("B")], jobs)).status == "optimal"
assert not {"numpy", "numba"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", script], check=True)
