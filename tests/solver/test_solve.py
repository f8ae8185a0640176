"""`solve` as users call it, on lines outside the two-machine case."""

import threading
from random import Random

import pytest
from mixed_lines import LANE_OBJECTIVES, cost, draw_problem, draw_run, optimum

import flowshop
from flowshop import Downtime, InputError, Job, Machine, Problem, Shift
from flowshop.model.problem import line_of
from flowshop.solver.one_order import entry, small
from flowshop.solver.one_order.tables import tables_of
from flowshop.solver.running.run import OutOfTimeError, Run

plain = pytest.mark.xdist_group("plain-16")
with_stops = pytest.mark.xdist_group("stops-16")


def random_line(jobs, machines, seed=0, **calendar):
    random = Random(seed)
    return Problem(
        [Machine(f"M{number}", **calendar) for number in range(machines)],
        [
            Job(
                f"J{n}", [random.randint(1, 99) for _ in range(machines)], due=random.randrange(999)
            )
            for n in range(jobs)
        ],
        start="2026-03-23T06:00" if calendar else None,
    )


def test_small_problems_are_proven_in_plain_python():
    for seed in range(60):
        run = draw_run(seed, "full-64", (1, 5))
        small.enumerate_orders(run)
        assert run.bound == run.best.cost == cost(run, run.best.order) == optimum(run)


@plain
@pytest.mark.parametrize("objective", LANE_OBJECTIVES)
def test_neh_gives_the_same_order_compiled_and_in_plain_python(objective):
    for seed in range(15):
        compiled, by_hand = (draw_run(seed, "plain-16", (2, 8), objective) for _ in range(2))
        if max(compiled.line.weight) < 1000 and max(compiled.line.stations[0].processing) <= 20:
            entry.insert_in_turn(compiled)
            small.insert_in_turn(by_hand)
            assert compiled.best == by_hand.best


@plain
@pytest.mark.parametrize("workers", [1, 2, 3, 14])
@pytest.mark.parametrize("objective", ["makespan", "flowtime"])
def test_iterations_and_a_seed_repeat_exactly(workers, objective):
    problem = random_line(40, 12)
    options = {"objective": objective, "iterations": 25, "seed": 2**70, "workers": workers}
    once, again = flowshop.solve(problem, **options), flowshop.solve(problem, **options)
    assert (once.schedule.order, once.lower_bound) == (again.schedule.order, again.lower_bound)
    assert once.lower_bound < once.value < getattr(flowshop.evaluate(problem), objective)


@pytest.mark.xdist_group("full-16")
@pytest.mark.parametrize("objective", LANE_OBJECTIVES)
def test_ten_jobs_are_proven_with_little_work(objective):
    for seed in range(4):
        problem = draw_problem(Random(seed), 10, machines=5, weights=[0, 1, 2.5])
        assert flowshop.solve(problem, objective=objective, iterations=3000, workers=2).gap == 0


@plain
@pytest.mark.parametrize("limit", [{"time_limit": 0}, {"iterations": 0}, {"iterations": 10}])
def test_first_jobs_stay_first_and_the_plan_is_no_worse_than_the_files(limit):
    problem = random_line(30, 5)
    result = flowshop.solve(problem, first=["J7", "J2"], **limit)
    own = ["J7", "J2", *(job.name for job in problem.jobs if job.name not in ("J7", "J2"))]
    assert result.schedule.order[:2] == ("J7", "J2")
    assert result.value <= flowshop.evaluate(problem, own).makespan


@plain
def test_ctrl_c_gives_the_best_plan_so_far_and_leaves_no_thread():
    problem, seen, threads = random_line(60, 20), [], threading.active_count()

    def interrupt_once(progress):
        seen.append(progress)
        if len(seen) == 3:
            raise KeyboardInterrupt

    result = flowshop.solve(problem, time_limit=600, progress=interrupt_once)
    assert result.interrupted
    assert result.value == seen[-1].value <= seen[2].value <= seen[0].value
    assert threading.active_count() == threads


def test_unrolling_the_calendars_ends_when_time_is_up():
    run = Run(line_of(random_line(9, 3, shifts=[Shift("Mon-Fri", "06:00", "14:00")])))
    tables = tables_of(run.line, run.objective, run.first, run.check_time)
    assert tables.stops(0, 1000).tolist() == [[480, 1000, 1]]
    run.interrupted = True
    with pytest.raises(OutOfTimeError):
        tables.stops(1, 1000)


@with_stops
def test_shifts_never_run_out_however_long_the_plan():
    problem = random_line(12, 3, shifts=[Shift("Mon-Fri", "06:00", "06:45")])
    result = flowshop.solve(problem, iterations=300)
    assert result.status == "optimal"
    assert result.value > 3 * 7 * 24 * 60


@with_stops
def test_an_order_that_would_run_for_centuries_does_not_spoil_one_that_fits():
    machines = [Machine(name, shifts=[Shift("Mon-Sun", "00:00", "23:00")]) for name in "AB"]
    closing = Machine("C", [Downtime(104, "2999-01-01")])
    jobs = [Job("long", [1, 1, 93]), *(Job(f"J{n}", [10, 1, 1]) for n in range(9))]
    problem = Problem([*machines, closing], jobs, start="2026-01-05")
    assert flowshop.evaluate(problem).makespan == 104
    assert flowshop.solve(problem, objective="flowtime", iterations=20).schedule.makespan == 104


@plain
def test_a_late_release_does_not_stall_the_proof():
    times = [
        [5, 9, 6, 20, 5], [2, 8, 1, 45, 1], [7, 4, 9, 8, 5], [8, 2, 4, 4, 3], [2, 8, 6, 2, 30],
        [3, 9, 8, 35, 25], [3, 1, 3, 35, 1], [8, 6, 6, 15, 20], [6, 2, 7, 35, 5], [1, 8, 5, 5, 4],
    ]  # fmt: skip
    releases = [0] * 8 + [164, 139]
    jobs = [Job(f"J{n}", times[n], release=releases[n]) for n in range(10)]
    result = flowshop.solve(Problem([Machine(name) for name in "ABCDE"], jobs), iterations=200)
    assert (result.status, result.value) == ("optimal", 219)


@pytest.mark.xdist_group("full-64")
def test_ties_are_proven_when_costs_do_not_fit_64_bits():
    random = Random(1)

    def sevenths(low, high):
        return round(random.randint(low, high) / 7, 9)

    jobs = [
        Job(
            f"J{n}",
            [sevenths(10, 99) for _ in "ABC"],
            due=1 if n < 2 else 1000,
            weight=sevenths(1, 9),
        )
        for n in range(10)
    ]
    problem = Problem([Machine(name) for name in "ABC"], jobs)
    assert flowshop.solve(problem, objective="tardiness", iterations=500).status == "optimal"


@pytest.mark.parametrize(
    "option",
    [
        {"method": "best"},
        {"objective": "cost"},
        {"time_limit": -1},
        {"time_limit": float("nan")},
        {"iterations": 1.5},
        {"seed": None},
        {"workers": 0},
        {"progress": True},
        {"first": ["J99"]},
    ],
)
def test_a_bad_option_is_refused(option):
    with pytest.raises(InputError):
        flowshop.solve(random_line(3, 3), **option)


@pytest.mark.xdist_group("stops-16")
@pytest.mark.parametrize("extra", [0, 9])
def test_a_stop_without_end_spoils_only_the_orders_that_reach_it(extra):
    days, for_good = (
        [flowshop.Shift("Mon-Fri", "08:00", "16:00")],
        flowshop.Downtime(60, "2199-12-31"),
    )
    machines = [Machine(name, [for_good], shifts=days) for name in ("M1", "M2", "M3")]
    jobs = [Job("A", [50, 1, 0]), Job("B", [1, 50, 0])]
    jobs += [Job(f"J{number}", [0, 0, 0]) for number in range(extra)]
    result = flowshop.solve(Problem(machines, jobs, start="2027-03-01T08:00"))
    assert (result.status, result.value) == ("optimal", 52)
