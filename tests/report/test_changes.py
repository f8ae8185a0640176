from dataclasses import replace
from itertools import combinations, permutations

from sample_plans import saws

import flowshop
from flowshop import Job, Machine, Problem
from flowshop.model.schedule import timing_of
from flowshop.report.changes import changes_between
from flowshop.report.summary import summarise


def test_the_moved_jobs_are_the_fewest_that_explain_the_new_order():
    problem = Problem([Machine("M")], [Job(name, [1]) for name in "ABCDE"])
    before = timing_of(flowshop.evaluate(problem))
    for order in permutations("ABCDE"):
        moved = changes_between(before, timing_of(flowshop.evaluate(problem, order)), ()).moved
        staying = [name for name in order if "ABCDE".index(name) not in moved]
        assert staying == sorted(staying)
        assert not any(list(more) == sorted(more) for more in combinations(order, len(staying) + 1))


def test_every_kind_of_change():
    before = flowshop.evaluate(replace(saws(), jobs=[*saws().jobs, Job("Gone", [1, 1, 1, 1])]))
    a, b, c = saws().jobs
    jobs = [replace(a, due=12), b, c, Job("Rush", [1, 1, None, 1], due=1)]
    problem = replace(saws(), jobs=jobs, objective=["late-jobs", "makespan"])
    sequences = {
        "Saw 1": ["B", "A", "C"],
        "Saw 2": ["Rush"],
        "Paint": ["B", "A"],
        "Pack": ["Rush", "B", "C", "A"],
    }
    after = flowshop.evaluate(problem, plan=before, sequences=sequences)
    changes = summarise(after).changes
    assert {label: names for label, _, names in changes.in_words(problem)} == {
        "Now late": "A",
        "Now on time": "B",
        "New": "Rush",
        "Moved": "B",
        "Changed machine": "C (Saw 2 to Saw 1)",
        "Dropped": "Gone",
    }
    assert changes.goals == [("late-jobs", 1, 2), ("makespan", 14, 15)]


def test_a_plan_that_is_taken_up_as_it_was_has_no_changes():
    plan = flowshop.evaluate(saws())
    assert summarise(plan).changes is None
    changes = summarise(flowshop.evaluate(saws(), plan=plan, now=5)).changes
    assert changes is not None
    assert not changes
