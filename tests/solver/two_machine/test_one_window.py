"""The study's optimum against plain timing."""

from random import Random

import pytest
from two_machine_cases import enumerated, line_from, random_jobs, random_window

from flowshop.solver.two_machine import optimum
from flowshop.solver.two_machine.subset_recursion import best_plan


def case(seed, size, machine):
    random = Random(seed)
    jobs = random_jobs(random, size)
    window = random_window(random, jobs)
    return jobs, window, line_from(jobs, *([window] * (machine == own) for own in (1, 2)))


@pytest.mark.parametrize("machine", [1, 2])
def test_it_equals_enumeration(machine):
    for seed in range(300):
        jobs, window, line = case(seed, 1 + seed % 5, machine)
        assert optimum(jobs, machine, *window) == (enumerated(line),) * 2, seed


@pytest.mark.parametrize("machine", [1, 2])
@pytest.mark.parametrize("size", [12, 13])
def test_it_equals_the_subset_recursion_on_both_sides_of_its_switch(size, machine):
    for seed in range(3):
        jobs, window, line = case(seed, size, machine)
        assert optimum(jobs, machine, *window) == (best_plan(line).cost,) * 2, seed


def test_too_few_steps_are_not_passed_off_as_a_proof():
    jobs = [(n * n % 97, 50, 20, 2 * (n * n % 97) + 110) for n in range(40)]
    hurried, patient = optimum(jobs, 1, 1500, 9000, steps=0), optimum(jobs, 1, 1500, 9000)
    assert patient.proven
    assert not hurried.proven
    assert hurried.lower_bound <= patient.value <= hurried.value
