"""Ranked goals and replans against enumeration, on every path that `solve` can take."""

from dataclasses import replace
from itertools import permutations
from random import Random

import pytest
from real_lines import best_costs, draw_real_problem, every_plan

from flowshop import InputError, Job, Machine, Problem, compare, evaluate, solve
from flowshop.model.goals import OBJECTIVES, costs_of
from flowshop.model.problem import line_of
from flowshop.model.schedule import replan_of, timing_of
from flowshop.model.timing import dispatch, time_plan
from flowshop.solver.one_order import small

KINDS = [
    pytest.param("plain", id="plain"),
    pytest.param("compiled", marks=pytest.mark.xdist_group("full-16")),
    pytest.param("stages", marks=pytest.mark.xdist_group("overtaking")),
]


@pytest.fixture(params=KINDS)
def draw(request, monkeypatch):
    if request.param == "compiled":
        monkeypatch.setattr(small, "_MAX_VISITS", 0)
    options = {"weights": [0, 1, 2, 7], "features": [(1, 1)]}

    def problem(random):
        if request.param == "stages":
            return draw_real_problem(random, 3, 2, overtaking=True, **options)
        skips = random.choice([0, 0, 0.3])
        return draw_real_problem(random, 5, 3, 1, overtaking=False, skips=skips, **options)

    return problem


def test_ranked_goals_are_proven_and_equal_enumeration(draw):
    for seed in range(40):
        random = Random(seed)
        problem, goals = draw(random), random.sample(OBJECTIVES, 3)
        first = random.sample(range(len(problem.jobs)), random.choice([0, 0, 1, 2]))
        result = solve(problem, objective=goals, first=[problem.jobs[job].name for job in first])
        best = best_costs(line_of(problem), goals, first)
        assert (result.status, costs_of(timing_of(result.schedule), goals)) == ("optimal", best), (
            seed
        )


def allowed_plans(replan):
    if not replan.line.overtaking:
        kept, rest = replan.order[: replan.kept_in_order], replan.order[replan.kept_in_order :]
        return [dispatch(replan.line, [*kept, *order]) for order in permutations(rest)]
    heads = [tuple(jobs[:count]) for jobs, count in zip(replan.sequences, replan.kept, strict=True)]
    return [
        plan
        for plan in every_plan(replan.line)
        if all(tuple(jobs[: len(head)]) == head for jobs, head in zip(plan, heads, strict=True))
    ]


def test_a_replan_keeps_the_past_and_is_the_best_that_does(draw):
    for seed in range(60):
        random = Random(seed)
        problem, goals = draw(random), random.sample(OBJECTIVES, random.choice([1, 2]))
        old = evaluate(replace(problem, jobs=problem.jobs[: random.choice([-1, None])]))
        now = random.choice(old.operations[:5])[random.randint(2, 5)] + random.choice([0, 0.5, 1])
        options = {"now": now, "freeze": random.choice([0, 0, 9]), "down": [f"M0={now}..{now + 7}"]}
        result = solve(problem, objective=goals, previous=old, **options)
        new, replan = result.schedule, replan_of(result.schedule)
        best = min(costs_of(time_plan(replan.line, plan), goals) for plan in allowed_plans(replan))
        assert (result.status, costs_of(timing_of(new), goals)) == ("optimal", best), seed

        def begun(schedule, now=now):
            return {row[:5] for row in schedule.operations if row.start < now}

        assert begun(new) == begun(old), seed
        retimed = evaluate(problem, plan=old, **options)
        if costs_of(timing_of(retimed), goals) == best and len(old.order) == len(new.order):
            assert new.sequences == retimed.sequences, seed


def test_among_equal_plans_the_one_that_moves_least_wins():
    jobs = [Job(name, [1]) for name in "ABCDE"]
    old = evaluate(Problem([Machine("M")], jobs), ["E", "B", "D", "A", "C"])
    rushed = Problem([Machine("M")], [*jobs, Job("Rush", [1], due=1)])
    assert solve(rushed, previous=old, objective="tardiness").schedule.order == ("Rush", *old.order)


def test_the_problems_own_goals_are_the_default():
    jobs = [Job("Long", [9, 1], due=10), Job("Short", [1, 9])]
    problem = Problem([Machine("M1"), Machine("M2")], jobs, objective=["tardiness", "makespan"])
    assert [(goal.objective, goal.value) for goal in solve(problem).goals] == [
        ("tardiness", 0),
        ("makespan", 19),
    ]
    assert solve(problem, objective="makespan").value == 11
    assert {entry.name: entry.value for entry in compare(problem).entries}["due date"] == 0


@pytest.mark.xdist_group("plain-16")
def test_a_gap_ends_the_search_without_claiming_a_proof():
    random = Random(1)
    jobs = [Job(f"J{at}", [random.randint(1, 99) for _ in range(20)]) for at in range(60)]
    result = solve(
        Problem([Machine(f"M{at}") for at in range(20)], jobs), gap="15%", time_limit=1e6
    )
    assert (result.status, 0 < result.gap <= 0.15) == ("feasible", True)


@pytest.mark.parametrize("gap", [-0.1, 1, "5", "much", "101%", [1]])
def test_a_gap_must_be_a_share(gap):
    with pytest.raises(InputError, match="1%"):
        solve(Problem([Machine("M")], [Job("J", [1])]), gap=gap)
