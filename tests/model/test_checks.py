"""Bad input gets an error that names its place, and good input in any Python type is taken."""

import math
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from flowshop import Downtime, InputError, Job, Machine, Problem, Shift, evaluate
from flowshop.model import limits
from flowshop.model.checks import check_size

SAW, DRILL = Machine("Saw"), Machine("Drill")
DESK, SHELF = Job("Desk", [1, 2]), Job("Shelf", [3, 4])


def refusal(machines=(SAW, DRILL), jobs=(DESK, SHELF), **settings):
    with pytest.raises(InputError) as error:
        Problem(machines, jobs, **settings)
    return error.value


@pytest.mark.parametrize("kind", ["processing", "setup"])
@pytest.mark.parametrize(
    ("time", "words"),
    [
        (-1, "cannot be negative"),
        (math.nan, "NaN"),
        (Decimal("sNaN"), "NaN"),
        (math.inf, "infinite"),
        ("5", "not a number"),
        (True, "not a number"),
        (10**15 + 1, "beyond the limit"),
        pytest.param(10**5000, "beyond the limit", id="huge"),
        (0.1234567891, "more than 9 decimals"),
        (Decimal("123456789012.123456789"), "more than 15 digits"),
    ],
)
def test_a_bad_time_names_job_and_machine(kind, time, words):
    shelf = Job("Shelf", **{"processing": [1, 1], kind: [1, time]})
    (fault,) = refusal(jobs=[DESK, shelf]).faults
    assert fault.place == ("jobs", 1, kind, 1)
    assert all(word in fault.message for word in ('"Shelf"', '"Drill"', words))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"jobs": []}, "no jobs"),
        ({"machines": []}, "no machines"),
        ({"jobs": [DESK, DESK]}, 'two jobs are named "Desk"'),
        ({"machines": [SAW, SAW]}, 'two machines are named "Saw"'),
        ({"jobs": [Job(" ", [1, 2])]}, "job 1 is empty"),
        ({"jobs": [Job(7, [1, 2])]}, "not text"),
        ({"jobs": [Job("\ud800", [1, 2])]}, "not valid Unicode"),
        ({"jobs": [Job("A", [1])]}, "1 processing time(s) for 2"),
        ({"jobs": [Job("A", {1, 2})]}, "must list a time"),
        ({"jobs": [Job("A", [1, 2], weight=-1)]}, "weight is -1"),
        ({"jobs": [Job("A", [1, 2], due="2026-01-01")]}, 'needs a "start"'),
        ({"jobs": [("A", [1, 2])]}, "list of Job"),
        ({"downtime": [Downtime(15, 10)]}, "ends at 10, before it starts at 15"),
        ({"downtime": [Downtime(1, 2, "no")]}, "not true or false"),
        ({"start": "2026-02-30"}, "2026-02-30"),
        ({"start": "2026-03-01+02:00"}, "date such as"),
        ({"start": "1800-01-01"}, "outside the years"),
        ({"timezone": "Europe/Berln"}, 'Did you mean "Europe/Berlin"'),
        ({"timezone": "localtime"}, "unknown"),
        ({"timezone": "Europe"}, "unknown"),
        ({"unit": "days"}, "seconds, minutes, hours"),
        ({"jobs": [Job("A", [10**15, 0.000000001])]}, "fewer decimals"),
    ],
)
def test_a_bad_problem(changes, words):
    assert words in str(refusal(**changes))


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"changeover": {"a": {"b": 1}}}, 'no changeover from "b" to "a"'),
        ({"changeover": {"a": {"b": 1}, "b": {"a": -1}}}, 'from "b" to "a" is -1'),
        ({"changeover": {"a": {"a": 2, "b": 1}, "b": {"a": 1}}}, "same family costs none"),
        ({"changeover": {"a": {"b": 1}, "b": {"a": 1}}, "initial_family": "c"}, 'from "c" to "a"'),
        ({"changeover": {"a": {"b": 1}, "b": {"a": 1, "\ud800": 1}}}, "not valid Unicode"),
        ({"changeover": [[0, 1], [1, 0]]}, "must map each family"),
        ({"shifts": [Shift("Mon-Fry", "06:00", "14:00")]}, '"Fry" is no day'),
        ({"shifts": [Shift("Mon", "06:00", "24:01")]}, '"24:01" is no time of day'),
    ],
)
def test_a_bad_machine(fields, words):
    jobs = [Job("A", [1], family="a"), Job("B", [1], family="b")]
    message = str(refusal([Machine("Press", **fields)], jobs, start="2026-06-01"))
    assert '"Press"' in message
    assert words in message


def test_changeovers_need_every_job_to_have_a_family():
    machines = [SAW, Machine("Drill", changeover={"a": {"b": 1}})]
    assert 'job "Shelf" has no family' in str(refusal(machines))


def test_faults_are_reported_together_and_a_long_list_is_cut():
    error = refusal(jobs=[Job(f"J{number}", [-1, 1]) for number in range(25)])
    assert len(error.faults) == 25
    assert str(error).splitlines()[20:] == ["... and 5 more."]
    assert str(pickle.loads(pickle.dumps(error))) == str(error)


def test_a_message_holds_no_control_characters():
    assert '"a\\x1b[2J\\n"' in str(refusal(jobs=[Job("a\x1b[2J\n", [-1, 1])]))


def test_a_message_keeps_the_spaces_and_joiners_of_ordinary_text():
    name = "a\u00a0b\u200cc"
    assert name in str(refusal(jobs=[Job(name, [-1, 1])]))


@pytest.mark.parametrize(
    ("allowed", "refused", "words"),
    [
        ((200_000, 1), (200_001, 1), "200,001 jobs"),
        ((1, 200), (1, 201), "201 machines"),
        ((100_000, 20), (100_001, 20), "2,000,020 operations"),
    ],
)
def test_the_limits_of_size(allowed, refused, words):
    check_size(*allowed)
    with pytest.raises(InputError, match=words):
        check_size(*refused)


def test_the_limit_on_windows():
    windows = [Downtime(0, 1)] * (limits.MAX_WINDOWS + 1)
    assert "100,001 downtime windows" in str(refusal(downtime=windows))


def test_the_limit_on_shifts():
    def line(weeks):
        machines = [
            Machine(f"M{n}", shifts=[Shift("Mon-Fri", "08:00", "16:00")]) for n in range(200)
        ]
        return Problem(machines, [Job("A", [40 * weeks] * 200)], start="2026-01-05", unit="hours")

    assert len(line(1000).machines) == 200
    with pytest.raises(InputError, match="1,001,000 shifts"):
        line(1001)


def test_a_window_of_the_whole_line_counts_on_every_machine():
    machines, jobs = [Machine(f"M{n}") for n in range(200)], [Job("A", [1] * 200)]
    windows = [Downtime(0, 1)] * 5000
    assert len(Problem(machines, jobs, downtime=windows).downtime) == 5000
    machines[0] = Machine("M0", windows[:1])
    with pytest.raises(InputError, match="1,000,001 stops"):
        Problem(machines, jobs, downtime=windows)


@pytest.mark.parametrize(
    "times",
    [
        np.array([0.1, 0.2]),
        np.array([0.1, 0.2], dtype=np.float32),
        [Decimal("0.1"), Fraction(1, 5)],
        [0.3 - 0.2, 0.6 - 0.4],
    ],
)
def test_any_kind_of_number_is_taken_as_the_decimal_it_means(times):
    assert evaluate(Problem([SAW, DRILL], [Job("A", times)])).makespan == 0.3


def test_a_problem_keeps_its_own_copies():
    times, table = [1], {"a": {"b": 1}}
    problem = Problem([Machine("M", changeover=table)], [Job("A", times, family="a")])
    times[0] = table["a"]["b"] = 9
    assert problem.jobs[0].processing == (1,)
    assert problem.machines[0].changeover == {"a": {"b": 1}}
    assert pickle.loads(pickle.dumps(problem)) == problem


@pytest.mark.parametrize(
    ("order", "words"),
    [
        (["Desk"], 'leaves out "Shelf"'),
        (["Desk", "Desk", "Shelf"], '"Desk" twice'),
        (["Desk", "shelv"], 'Did you mean "Shelf"'),
        ("Desk,Shelf", "list of job names"),
        ([0, 1], "not a job's name"),
    ],
)
def test_an_order_that_is_no_permutation(order, words):
    with pytest.raises(InputError, match=words):
        evaluate(Problem([SAW, DRILL], [DESK, SHELF]), order)


@pytest.mark.parametrize(
    ("down", "makespan"), [("Drill=0..10", 16), (" Saw = 0.5 .. 1 ", 8.5), ("-5..2", 10)]
)
def test_added_downtime(down, makespan):
    assert evaluate(Problem([SAW, DRILL], [DESK, SHELF]), down=[down]).makespan == makespan


@pytest.mark.parametrize(
    ("down", "words"),
    [
        ("Dril=1..2", 'Did you mean "Drill"'),
        ("Saw=1-2", "write it as in"),
        ("Saw=1..", "the end is"),
        ("Saw=1..inf", "infinite"),
        ("Saw=5..1", "before it starts"),
    ],
)
def test_bad_added_downtime(down, words):
    with pytest.raises(InputError, match=words):
        evaluate(Problem([SAW, DRILL], [DESK, SHELF]), down=[down])
