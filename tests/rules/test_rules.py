from fractions import Fraction
from itertools import permutations
from random import Random

import pytest
from paper_cases import BAD_FOR_H1, BAD_FOR_H2, EXAMPLE_1, SECTION_3, paper_problem, random_case

from flowshop.model.goals import order_cost
from flowshop.model.problem import line_of
from flowshop.model.timing import time_order
from flowshop.rules.heuristics import CANDIDATES, RULES, h1, h2, lee
from flowshop.rules.orders import falling_ratio, yoshida_hitomi
from flowshop.rules.two_machines import NO_WINDOW, Window, critical_job, makespan, numbered


def digits(order):
    return "".join(str(job.index + 1) for job in order)


def best_of(orders, window):
    return min(makespan(order, window) for order in orders)


def value_and_optimum(rule, rows, window):
    jobs = numbered(rows)
    return best_of(rule(jobs, window, 0).values(), window), best_of(permutations(jobs), window)


def test_example_1_has_the_checked_makespans():
    orders = permutations(numbered(EXAMPLE_1.rows))
    found = {digits(order): makespan(order, EXAMPLE_1.window) for order in orders}
    assert found == {"123": 34, "132": 38, "213": 33, "231": 36, "312": 39, "321": 39}


def test_h1_gives_the_five_orders_of_section_3():
    orders = h1(numbered(SECTION_3.rows), SECTION_3.window, 0).values()
    assert [digits(order) for order in orders] == ["321", "231", "123", "123", "213"]
    assert [makespan(order, SECTION_3.window) for order in orders] == [32, 32, 31, 31, 31]


def test_the_bad_cases_have_the_checked_values():
    assert value_and_optimum(h1, *BAD_FOR_H1) == (1133, 767)
    assert value_and_optimum(h2, *BAD_FOR_H2) == (912, 688)


@pytest.mark.parametrize("m", [3, 10, 100, 10**6])
def test_the_family_in_the_docs_takes_h1_to_two_thirds(m):
    rows = [(1, m, m * m + m + 1, 1), (1, m - 1, 1, m * m - 1), (1, m - 1, 1, m * m - 1)]
    window = Window(1, 2 * m, 3 * m * m + m)
    assert value_and_optimum(h1, rows, window) == (5 * m * m + m, 3 * m * m + 2 * m + 2)


def test_h1_adds_random_tails_only_if_p_and_q_fit_before_the_window():
    jobs = numbered(SECTION_3.rows)
    assert len(h1(jobs, Window(1, 18, 25), 0)) == 5
    assert len(h1(jobs, Window(1, 17, 25), 0)) == 3


def test_h1s_tails_follow_the_seed():
    jobs, window = numbered([(1, 1, 1, 9 - job) for job in range(9)]), Window(1, 5, 9)
    tails = [digits(h1(jobs, window, seed)["p, q first"]) for seed in (1, 1, 2)]
    assert tails[0] == tails[1] != tails[2]


def test_h2_moves_the_longest_other_job_on_m1_last():
    orders = h2(numbered([(5, 5, 1, 30), (4, 4, 9, 9), (1, 1, 2, 8)]), Window(2, 3, 5), 0)
    assert [digits(order) for order in orders.values()] == ["231", "312", "312", "132"]


def test_ties_keep_the_given_order():
    jobs = numbered([(1, 1, 1, 1), (2, 2, 3, 1), (1, 1, 1, 1)])
    assert digits(yoshida_hitomi(jobs)) == digits(falling_ratio(jobs)) == "123"


def test_ratios_are_compared_exactly_and_no_work_on_m1_goes_first():
    big = 10**15
    jobs = numbered([(0, big, 0, big + 1), (0, big - 1, 0, big), (0, 0, 0, 0), (0, 0, 0, 5)])
    assert (big + 1) / big == big / (big - 1)
    assert digits(falling_ratio(jobs)) == "3421"


def test_the_ratio_order_is_that_of_fractions():
    random = Random(1)
    for _ in range(500):
        jobs = numbered(random_case(random, 1, least=1, most_jobs=12).rows)
        assert falling_ratio(jobs) == sorted(jobs, key=lambda job: -Fraction(job.work2, job.work1))


@pytest.mark.parametrize("machine", [1, 2])
def test_the_quick_timing_is_the_plain_one(machine):
    random = Random(machine)
    for _ in range(1500):
        rows, window = random_case(random, machine)
        line = line_of(paper_problem(rows, window))
        assert makespan(numbered(rows), window) == order_cost(line, range(len(rows))), (
            rows,
            window,
        )


def test_the_critical_job_is_that_of_the_plain_timetable():
    random = Random(2)
    for _ in range(500):
        rows, window = random_case(random, 1, least=1)
        jobs = numbered(rows)
        one, two = time_order(line_of(paper_problem(rows, window)), range(len(rows))).lanes
        tight = [job for job in jobs if one.end[job.index] == two.start[job.index]]
        assert critical_job(jobs, window) is (tight[-1] if tight else None)


@pytest.mark.parametrize("name", RULES)
def test_every_candidate_is_a_known_order_of_all_jobs(name):
    random = Random(3)
    for _ in range(300):
        rows, window = random_case(random, random.choice([1, 2]))
        for candidate, order in RULES[name](numbered(rows), window, 0).items():
            assert candidate in CANDIDATES[name]
            assert sorted(job.index for job in order) == list(range(len(rows)))


def test_yha_is_optimal_without_downtime():
    random = Random(4)
    for _ in range(1000):
        value, optimum = value_and_optimum(RULES["yha"], random_case(random, 1).rows, NO_WINDOW)
        assert value == optimum


@pytest.mark.parametrize("least", [0, 1])
def test_lemma_1_holds_against_every_order(least):
    random, checked = Random(5), 0
    for _ in range(1500):
        rows, window = random_case(random, 1, least=least, most_jobs=4)
        by_ratio = falling_ratio(numbered(rows))
        if not (critical := critical_job(by_ratio, window)):
            continue
        done = sum(job.work1 for job in by_ratio[: by_ratio.index(critical) + 1])
        for order in permutations(by_ratio):
            later = [
                job for k, job in enumerate(order) if sum(j.work1 for j in order[: k + 1]) > done
            ]
            slack = critical.tail + (later[0].setup2 if later else 0)
            assert makespan(by_ratio, window) <= makespan(order, window) + slack
            checked += 1
    assert checked > 5000


@pytest.mark.parametrize(
    ("rule", "machine", "least", "bound"),
    [
        (h1, 1, 1, Fraction(2, 3)),
        (h1, 1, 0, Fraction(2, 3)),
        (lee, 1, 1, Fraction(1, 2)),
        (lee, 1, 0, Fraction(1, 2)),
        (lee, 2, 1, Fraction(1, 3)),
    ],
)
def test_the_guarantees_hold(rule, machine, least, bound):
    random, misses = Random(6), 0
    for _ in range(3000):
        case = random_case(random, machine, least=least, setups=rule is h1)
        value, optimum = value_and_optimum(rule, *case)
        assert value - optimum <= bound * optimum, case
        misses += value > optimum
    assert misses > 10
