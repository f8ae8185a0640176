from dataclasses import replace
from itertools import permutations
from random import Random

import pytest
from paper_cases import BAD_FOR_H1, BAD_FOR_H2, EXAMPLE_1, SECTION_3, paper_problem, random_case

import flowshop
from flowshop import Downtime, InputError, Job, Machine, Problem, Shift
from flowshop.model.goals import order_cost
from flowshop.model.problem import line_of
from flowshop.solver import two_machine
from flowshop.solver.by_rule import misfit
from flowshop.solver.running.run import Run

PAPER = paper_problem(*SECTION_3)
NO_SETUPS = ((0, 3, 0, 4), (0, 5, 0, 2), (0, 1, 0, 6))


def with_machine(index, **changes):
    machines = list(PAPER.machines)
    machines[index] = replace(machines[index], **changes)
    return replace(PAPER, machines=machines)


@pytest.mark.parametrize(
    ("case", "method", "value", "guarantee"),
    [
        (SECTION_3, "yha", 32, None),
        (SECTION_3, "ratio", 32, None),
        (SECTION_3, "h1", 31, "at most 2/3 above the optimum"),
        (BAD_FOR_H1, "h1", 1133, "at most 2/3 above the optimum"),
        (BAD_FOR_H2, "h2", 912, None),
        ((NO_SETUPS, (1, 2, 4)), "lee", 13, "at most 1/2 above the optimum"),
        ((NO_SETUPS, (2, 2, 4)), "lee", 15, "at most 1/3 above the optimum"),
        (((*NO_SETUPS, (0, 1, 0, 0)), (2, 2, 4)), "lee", 15, None),
        ((NO_SETUPS, (2, 4, 4)), "h1", 13, "optimal, as no machine stops"),
    ],
)
def test_a_rule_gives_its_own_value_and_guarantee(case, method, value, guarantee):
    result = flowshop.solve(paper_problem(*case), method=method)
    assert (result.value, result.guarantee) == (value, guarantee)


@pytest.mark.parametrize(
    ("problem", "options"),
    [
        (PAPER, {"objective": "flowtime"}),
        (PAPER, {"first": ["J3"]}),
        (with_machine(0, downtime=[Downtime(20, 25, resumable=False)]), {}),
        (with_machine(1, anticipatory=False), {}),
        (replace(PAPER, jobs=[replace(job, release=4) for job in PAPER.jobs]), {}),
        (
            Problem(
                [PAPER.machines[0], Machine("M2", changeover={"a": {"b": 9}, "b": {"a": 1}})],
                [replace(job, family=f) for job, f in zip(PAPER.jobs, "aba", strict=True)],
            ),
            {},
        ),
    ],
)
def test_outside_the_papers_problem_no_guarantee_is_stated(problem, options):
    assert flowshop.solve(problem, method="h1", **options).guarantee is None


@pytest.mark.parametrize("first", [["J3"], ["J3", "J1"], ["J3", "J1", "J2"]])
def test_started_jobs_stay_first(first):
    order = flowshop.solve(PAPER, method="h1", first=first).schedule.order
    assert list(order[: len(first)]) == first


@pytest.mark.parametrize(
    ("problem", "method", "reason"),
    [
        (Problem([Machine("M")], [Job("J", [1])]), "yha", "two machines, and this line has 1"),
        (PAPER, "h2", "on the second machine"),
        (paper_problem(*BAD_FOR_H2), "h1", "on the first machine"),
        (PAPER, "lee", "without setups"),
        (with_machine(1, downtime=[Downtime(1, 2)]), "h1", "this line has 2"),
        (
            Problem(
                [Machine("A", shifts=[Shift("Mon-Fri", "06:00", "14:00")]), Machine("B")],
                [Job("J", [1, 1])],
                start="2026-01-05T06:00",
            ),
            "h1",
            "shifts",
        ),
    ],
)
def test_a_rule_that_does_not_fit_says_why(problem, method, reason):
    with pytest.raises(InputError, match=reason):
        flowshop.solve(problem, method=method)


def test_a_rules_bound_never_passes_the_optimum():
    random = Random(1)
    for _ in range(150):
        machine = random.choice([1, 2])
        problem = paper_problem(*random_case(random, machine, most_jobs=4))
        orders = permutations(job.name for job in problem.jobs)
        optimum = min(flowshop.evaluate(problem, order).makespan for order in orders)
        for method in ("yha", "ratio", f"h{machine}"):
            result = flowshop.solve(problem, method=method)
            assert result.lower_bound <= optimum <= result.value


def test_compare_lists_each_rule_and_h1s_candidates():
    comparison = flowshop.compare(PAPER)
    assert (comparison.best.value, comparison.best.status) == (31, "optimal")
    assert [(entry.name, entry.value) for entry in comparison.entries[:-1]] == [
        ("yha", 32),
        ("ratio", 32),
        ("h1", 31),
        ("h1: yha", 32),
        ("h1: ratio", 32),
        ("h1: p first", 31),
        ("h1: p, q first", 31),
        ("h1: q, p first", 31),
    ]
    assert comparison.entries[-1].name == "neh"
    assert [entry.name for entry in comparison.entries if entry.guarantee] == ["h1"]


def test_compare_passes_its_options_to_every_rule():
    problem = paper_problem(EXAMPLE_1.rows, (1, 0, 0))
    options = {"objective": "flowtime", "down": iter(["M2=5..9"]), "first": iter(["J3"])}
    comparison = flowshop.compare(problem, **options)
    assert "h2: q last" in [entry.name for entry in comparison.entries]
    for entry in comparison.entries:
        assert entry.schedule.order[0] == "J3"
        timed = flowshop.evaluate(problem, entry.schedule.order, down=["M2=5..9"])
        assert entry.value == timed.flowtime >= comparison.best.value


def test_with_no_time_to_search_no_entry_beats_the_best():
    comparison = flowshop.compare(paper_problem(*BAD_FOR_H1), time_limit=0)
    assert comparison.best.value <= min(entry.value for entry in comparison.entries)


def test_on_three_machines_only_neh_is_compared():
    problem = Problem(list(map(Machine, "ABC")), [Job("J", [1, 2, 3]), Job("K", [3, 2, 1])])
    assert [entry.name for entry in flowshop.compare(problem).entries] == ["neh"]


def with_jobs(**changes):
    return replace(PAPER, jobs=[replace(job, **changes) for job in PAPER.jobs])


BEYOND_THE_PAPER = {
    "parallel machines": replace(
        PAPER, machines=[replace(machine, stage="Saws") for machine in PAPER.machines]
    ),
    "skip": replace(PAPER, jobs=[*PAPER.jobs, Job("Short", [1, None])], overtaking=False),
    "overtaking": replace(PAPER, overtaking=True),
    "transfer": with_jobs(transfer=[1, 0]),
    "removals": with_jobs(removal=[0, 1]),
}


@pytest.mark.parametrize("feature", BEYOND_THE_PAPER)
def test_a_line_beyond_the_paper_is_refused_by_name(feature):
    problem = BEYOND_THE_PAPER[feature]
    assert not two_machine.applies(Run(line_of(problem)))
    for method in ("yha", "ratio", "h1", "h2", "lee")[feature == "removals" :]:
        with pytest.raises(InputError, match=f'"{method}" does not fit: .*{feature}'):
            flowshop.solve(problem, method=method)


def test_a_replan_and_a_ranked_goal_are_left_to_other_solvers():
    line = line_of(PAPER)
    busy = replace(line, stations=[replace(station, ready=3) for station in line.stations])
    assert "replan" in misfit(busy, "yha")
    assert two_machine.applies(Run(line))
    assert not two_machine.applies(Run(busy))
    assert not two_machine.applies(Run(line, caps={"flowtime": 99}))


def test_yha_is_optimal_with_removals():
    random = Random(1)
    for _ in range(150):
        most = [random.choice([0, 3, 20]) for _ in range(5)] + [9]
        rows = [[random.randint(0, top) for top in most] for _ in range(random.randint(1, 5))]
        jobs = [Job(f"J{at}", row[:2], row[2:4], removal=row[4:]) for at, row in enumerate(rows)]
        problem = Problem([Machine("M1"), Machine("M2")], jobs)
        line = line_of(problem)
        best = min(order_cost(line, order) for order in permutations(range(len(jobs))))
        assert two_machine.lower_bound(line) == best
        for method in ("yha", "auto"):
            result = flowshop.solve(problem, method=method)
            assert (result.value, result.status) == (best, "optimal")


def test_yha_claims_nothing_with_removals_and_downtime():
    assert flowshop.solve(BEYOND_THE_PAPER["removals"], method="yha").guarantee is None
