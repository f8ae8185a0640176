from dataclasses import replace
from datetime import datetime
from pathlib import Path
from zoneinfo import ZoneInfo

import pytest

import flowshop
from flowshop import InputError
from flowshop.files.options import MAX_FILE_BYTES


def test_a_missing_file_gets_a_suggestion(tmp_path):
    (tmp_path / "line.json").touch()
    with pytest.raises(InputError, match=r'no such file. Did you mean "line.json"'):
        flowshop.read(tmp_path / "line.jsn")


def test_what_is_no_file_is_refused(tmp_path):
    with pytest.raises(InputError, match="it is a folder"):
        flowshop.read(tmp_path)
    with pytest.raises(InputError, match="no such file"):
        flowshop.read(tmp_path / "no" / "line.json")
    with pytest.raises(InputError, match="takes a file's path"):
        flowshop.read(3)


def test_a_file_past_the_limit_is_refused(tmp_path):
    with (tmp_path / "large.csv").open("wb") as file:
        file.truncate(MAX_FILE_BYTES + 1)
    with pytest.raises(InputError, match="limit of 100 MB"):
        flowshop.read(tmp_path / "large.csv")


def test_millions_of_lines_are_refused_before_they_are_read(tmp_path):
    (tmp_path / "long.txt").write_bytes(b"1\n" * 5_000_001)
    with pytest.raises(InputError, match="5,000,000 lines"):
        flowshop.read(tmp_path / "long.txt")


def test_a_problem_is_written_only_as_json_or_a_workbook(tmp_path):
    problem = flowshop.Problem([flowshop.Machine("M")], [flowshop.Job("J", [1])])
    with pytest.raises(InputError, match=r"\.json or \.xlsx"):
        flowshop.write(problem, tmp_path / "line.csv")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("p.json", '{"machines": [{"name": "Saw"}], "jobs": [{"name": "A", "processing": [1]}]}'),
        ("p.txt", "2 2\n0 5 1 6\n0 7 1 8\n"),
        ("p.csv", "job,Saw,Pack\nA,1,2\n"),
    ],
)
def test_overtaking_and_the_order_of_dates_go_with_any_file(tmp_path, name, text):
    (tmp_path / name).write_text(text)
    plain = flowshop.read(tmp_path / name)
    assert flowshop.read(tmp_path / name, date_order="dmy") == plain
    assert flowshop.read(tmp_path / name, overtaking=True) == replace(plain, overtaking=True)


def test_a_plans_workbook_is_refused_as_a_plan(tmp_path):
    released = Path(__file__).parent / "plans/released/plan.xlsx"
    problem = flowshop.read([[1, 2], [3, 4]])
    flowshop.export(flowshop.evaluate(problem), tmp_path / "plan.xlsx")
    for path in (tmp_path / "plan.xlsx", released):
        with pytest.raises(flowshop.InputError, match="this is a plan, not a problem"):
            flowshop.read(path)


def test_a_table_takes_the_zone_of_its_start_unless_one_is_given():
    start = datetime(2026, 3, 2, 6, tzinfo=ZoneInfo("Europe/Berlin"))
    assert flowshop.read([[1, 2]], start=start).timezone == "Europe/Berlin"
    assert flowshop.read([[1, 2]], start=start, timezone="UTC").timezone == "UTC"
