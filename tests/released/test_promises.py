"""The two promises to users. Each folder here holds what one release offered and wrote."""

import csv
import json
from pathlib import Path

import openpyxl
import pytest
from released.surface import surface

import flowshop
from flowshop import Downtime, Job, Machine, Problem, Shift

RELEASE = Path(__file__).parent / "dfa20db"

# What that release was given to write problem.json and problem.xlsx. Its plan was for tardiness.
PROBLEM = Problem(
    [
        Machine(
            "Saw",
            [Downtime(30, 45.5, resumable=False)],
            shifts=[Shift("Mon-Fri", "06:00", "08:00")],
        ),
        Machine(
            "Säge, fein",
            anticipatory=False,
            changeover={"oak": {"pine": 7}, "pine": {"oak": 2.5}},
            initial_family="pine",
        ),
    ],
    [
        Job("007", [20, 12.25], [5, 0], family="oak", due="2027-03-26T09:00", weight=2),
        Job("=Desk", [50, 30], [0, 4], family="pine", release=10, due="2027-03-26"),
        Job("Shelf", [45, 0], family="oak"),
    ],
    downtime=[Downtime("2027-03-26T07:00", "2027-03-26T07:10")],
    start="2027-03-26T06:00",
    timezone="Europe/Berlin",
)


def stored(name):
    return json.loads((RELEASE / name).read_bytes())


def test_every_name_argument_and_flag_is_still_there():
    then, now = stored("surface.json"), surface()
    for name, old in then["names"].items():
        new = now["names"][name]
        assert new["positional"][: len(old["positional"])] == old["positional"], name
        assert set(old["keywords"]) <= set(new["keywords"]), name
        assert set(old["attributes"]) <= set(new["attributes"]), name
        assert set(new["required"]) <= set(old["required"]), name
    assert set(then["reading"]) <= set(now["reading"])
    for command, flags in then["flags"].items():
        assert set(flags) <= set(now["flags"][command]), command


@pytest.mark.parametrize("name", ["problem.json", "problem.xlsx"])
def test_a_stored_problem_opens_whole(name):
    assert flowshop.read(RELEASE / name) == PROBLEM


def test_a_problem_that_needs_nothing_new_is_written_as_it_was(tmp_path):
    flowshop.write(PROBLEM, tmp_path / "problem.json")
    assert json.loads((tmp_path / "problem.json").read_bytes()) == stored("problem.json")


@pytest.mark.parametrize("name", ["plan.json", "plan.csv", "plan.xlsx"])
@pytest.mark.parametrize("now", [None, 60])
def test_a_stored_plan_opens(name, now):
    schedule, old = flowshop.evaluate(PROBLEM, plan=RELEASE / name, now=now), stored("plan.json")
    assert list(schedule.order) == old["order"]
    assert [row.end for row in schedule.operations] == [row["end"] for row in old["operations"]]


@pytest.fixture
def written(tmp_path):
    def write(name):
        result = flowshop.solve(PROBLEM, objective="tardiness")
        flowshop.export(result, tmp_path / name)
        return tmp_path / name

    return write


def test_a_result_keeps_its_keys_and_their_values(written):
    old, new = stored("plan.json"), json.loads(written("plan.json").read_bytes())
    assert "runtime" in new
    new["operations"] = [
        {key: row[key] for key in old["operations"][0]} for row in new["operations"]
    ]
    assert {key: new[key] for key in old} | {"runtime": 0} == old | {"runtime": 0}


def test_a_plans_table_keeps_its_columns(written):
    old, new = (
        list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))
        for path in (RELEASE / "plan.csv", written("plan.csv"))
    )
    assert [{column: row[column] for column in old[0]} for row in new] == old


def test_a_plans_workbook_keeps_its_sheets(written):
    old, new = map(openpyxl.load_workbook, (RELEASE / "plan.xlsx", written("plan.xlsx")))
    assert set(old.sheetnames) <= set(new.sheetnames)
