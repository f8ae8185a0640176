"""Parallel machines, skipped stages, removals and transfers, as docs/timing.md states them."""

import pickle
from dataclasses import replace
from random import Random

import pytest
from real_lines import draw_real_problem

from flowshop import Downtime, InputError, Job, Machine, Problem, Schedule, evaluate

SAWS = [Machine("Saw 1", stage="Saw"), Machine("Saw 2", stage="Saw")]
SHOP = Problem(
    [*SAWS, Machine("Paint"), Machine("Pack")],
    [
        Job("A", [4, 6, 5, 1], removal=[1, 1, 0, 0], transfer=[2, 2, 0, 0], due=10, weight=3),
        Job("B", [3, None, 2, 1], due=13),
        Job("C", [2, 3, None, 4], due=7),
    ],
)
SEQUENCES = {"Saw 1": ("A", "B"), "Saw 2": ("C",), "Paint": ("A", "B"), "Pack": ("C", "A", "B")}


def test_an_order_is_dispatched_stage_by_stage():
    schedule = evaluate(SHOP, ["A", "B", "C"])
    assert [(*row[:2], row.start, row.end, row.removal_end) for row in schedule.operations] == [
        ("A", "Saw 1", 0, 4, 5),
        ("A", "Paint", 6, 11, 11),
        ("A", "Pack", 11, 12, 12),
        ("C", "Saw 2", 0, 3, 3),
        ("C", "Pack", 3, 7, 7),
        ("B", "Saw 1", 5, 8, 8),
        ("B", "Paint", 11, 13, 13),
        ("B", "Pack", 13, 14, 14),
    ]
    assert (schedule.sequences, schedule.order) == (SEQUENCES, ("A", "C", "B"))
    assert schedule == Schedule(SHOP, sequences=SEQUENCES)
    values = [schedule.value(goal) for goal in ("tardiness", "late-jobs", "max-tardiness", "setup")]
    assert values == [7, 4, 2, 0]


def test_an_operation_keeps_its_eight_fields():
    operation = pickle.loads(pickle.dumps(evaluate(SHOP).operations[0]))
    assert (len(operation), operation.removal_end) == (8, 5)


def test_a_removal_pauses_and_a_transfer_does_not():
    oven = Machine("Oven", [Downtime(5, 20)])
    schedule = evaluate(Problem([oven], [Job("Loaf", [4], removal=[2], transfer=[3])]))
    assert (schedule.completions, schedule.makespan) == ({"Loaf": 7}, 21)


def test_a_skipped_machine_keeps_its_family_and_needs_no_changeover_to_it():
    paint = Machine("Paint", changeover={"red": {"white": 5}, "white": {"red": 1}})
    jobs = [
        Job("R", [1, 1], family="red"),
        Job("N", [1, None], [0, 99], family="none"),
        Job("W", [1, 1], family="white"),
    ]
    schedule = evaluate(Problem([Machine("Saw"), paint], jobs, overtaking=False))
    assert (schedule.makespan, schedule.value("setup")) == (8, 5)


def test_a_stages_name_stops_all_its_machines():
    assert evaluate(SHOP, down=["Saw=0..100"]).makespan == 114


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"overtaking": False}, 'stage "Saw" has 2 machines'),
        ({"machines": [SAWS[0], Machine("Paint"), SAWS[1], Machine("Pack")]}, "stands apart"),
        ({"jobs": [Job("A", [None] * 4)]}, '"A" can run on no machine'),
        ({"jobs": [Job("A", [1] * 4, removal=[1, -1, 0, 0])]}, 'removal time on "Saw 2"'),
        ({"jobs": [Job("A", [1] * 4, [None, 0, 0, 0])]}, 'setup time on "Saw 1" is missing'),
        ({"objective": "tardiness,setups"}, 'Did you mean "setup"'),
        ({"objective": ["setup", "setup"]}, "twice"),
    ],
)
def test_a_line_that_makes_no_sense_is_refused(changes, said):
    with pytest.raises(InputError, match=said):
        replace(SHOP, **changes)


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"Saw 1": ["A"], "Saw 2": ["C", "B"]}, '"B" cannot run on "Saw 2"'),
        ({"Saw 2": ["C", "A"]}, '"A" is on both "Saw 1" and "Saw 2"'),
        ({"Saw 2": []}, 'leave out "C" at "Saw"'),
        ({"Pak": []}, 'Did you mean "Pack"'),
    ],
)
def test_sequences_that_are_no_plan_are_refused(changes, said):
    with pytest.raises(InputError, match=said):
        evaluate(SHOP, sequences=SEQUENCES | changes)


def test_without_overtaking_sequences_must_share_an_order():
    line = Problem([Machine("M1"), Machine("M2")], [Job("A", [1, 9]), Job("B", [1, 1])])
    crossed = {"M1": ["A", "B"], "M2": ["B", "A"]}
    assert evaluate(replace(line, overtaking=True), sequences=crossed).makespan == 12
    with pytest.raises(InputError, match="--overtaking"):
        evaluate(line, sequences=crossed)


def work(machine, clock, length):
    """Step through every tick, sharing no code with the timing."""
    start, done = clock, 0
    while done < length:
        stops = [at.resumable for at in machine.downtime if at.start <= clock < at.end]
        if not stops:
            start, done = start if done else clock, done + 1
        elif not all(stops):
            done = 0
        clock += 1
    return start, clock


def test_any_sequences_are_timed_as_a_simulation_does():
    for seed in range(300):
        random = Random(seed)
        problem = draw_real_problem(random, 5, stages=3, overtaking=True, features=[(1, 0)])
        if problem.start:
            continue
        drawn = evaluate(problem).sequences
        sequences = {name: random.sample(jobs, len(jobs)) for name, jobs in drawn.items()}
        jobs = {job.name: job for job in problem.jobs}
        arrival, rows = {name: max(0, job.release) for name, job in jobs.items()}, set()
        for at, machine in enumerate(problem.machines):
            free = 0
            for job in map(jobs.get, sequences[machine.name]):
                ready = free if machine.anticipatory else max(free, arrival[job.name])
                setup = work(machine, ready, job.setup[at])
                start, end = work(machine, max(setup[1], arrival[job.name]), job.processing[at])
                _, free = work(machine, end, job.removal[at] if job.removal else 0)
                arrival[job.name] = end + (job.transfer[at] if job.transfer else 0)
                rows.add((job.name, machine.name, *setup, start, end, free))
        schedule = evaluate(problem, sequences=sequences)
        assert {(*row[:6], row.removal_end) for row in schedule.operations} == rows, seed
        assert schedule.completions == arrival
        assert schedule.makespan == max(*arrival.values(), *(row[-1] for row in rows))
