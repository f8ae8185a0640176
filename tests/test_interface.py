"""Slips in calling the library get a message, like any other bad input."""

from zoneinfo import ZoneInfo

import pytest

import flowshop
from flowshop import Downtime, InputError, Job, Machine, Problem

PROBLEM = Problem([Machine("Saw")], [Job("Desk", [60])], start="2027-03-01")


@pytest.mark.parametrize(
    ("call", "said"),
    [
        (lambda: flowshop.solve("line.json"), r"read\(\)"),
        (lambda: flowshop.compare("line.json"), r"read\(\)"),
        (lambda: flowshop.evaluate(None), "not a Problem"),
        (lambda: flowshop.evaluate(PROBLEM, down=[Downtime(1, 2)]), "list of texts"),
        (lambda: flowshop.evaluate(PROBLEM, down=None), "list of texts"),
        (lambda: flowshop.export("plan.csv", flowshop.evaluate(PROBLEM)), "its path"),
        (lambda: flowshop.write(PROBLEM, None), "its path"),
        (lambda: flowshop.plot_study(PROBLEM, "study.png"), "run_study"),
        (lambda: Problem(PROBLEM.machines, PROBLEM.jobs, timezone=ZoneInfo("UTC")), "its name"),
    ],
)
def test_an_argument_of_the_wrong_kind(call, said):
    with pytest.raises(InputError, match=said):
        call()


def test_downtime_of_one_date_is_that_day():
    assert flowshop.evaluate(PROBLEM, down=["Saw=2027-03-01"]).makespan == 24 * 60 + 60
