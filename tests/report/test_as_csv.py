import csv
import re

from sample_plans import HOSTILE_NAMES, clocks_go_back, hostile_names, paper_example, saws

import flowshop
from flowshop import Comparison, Entry, Job, Machine, Problem, Result


def rows_of(plan, folder):
    flowshop.export(plan, folder / "plan.csv")
    with (folder / "plan.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_rows_go_machine_by_machine_and_carry_the_summary(tmp_path):
    schedule = flowshop.evaluate(paper_example(), ["J2", "J1", "J3"])
    rows = rows_of(Result(schedule, "makespan", 33, 31, 0.0), tmp_path)
    by_machine = sorted(schedule.operations, key=lambda operation: operation.machine)
    keys = ("job", "machine", "setup_start", "setup_end", "start", "end")
    assert [[row[key] for key in keys] for row in rows] == [
        list(map(str, operation[:6])) for operation in by_machine
    ]
    assert [row["completion"] for row in rows] == ["17", "27", "33"] * 2
    assert rows[1]["note"] == "Setup pauses 10 to 15."
    totals = ("status", "value", "lower_bound", "file_order_value")
    assert {tuple(row[key] for key in totals) for row in rows} == {("feasible", "33", "31", "34")}


def test_dates_and_lateness_when_the_clocks_go_back(tmp_path):
    rows = rows_of(flowshop.evaluate(clocks_go_back()), tmp_path)
    assert [row["lateness"] for row in rows] == ["150", "", "-570"]
    assert rows[1]["start_at"] == rows[1]["end_at"] == "2026-10-25 02:30:00"
    assert rows[1]["note"] == "Clocks go back: Sun 02:30 CEST to Sun 02:30 CET."


def test_no_name_starts_a_formula_at_a_comma_or_a_semicolon(tmp_path):
    rows = rows_of(flowshop.evaluate(hostile_names()), tmp_path)
    for key in ("job", "machine", "family"):
        names = {row[key] for row in rows}
        assert not any(re.match("[-+=@]", part) for name in names for part in name.split(";"))
        assert {name.replace("'", "") for name in names} == set(HOSTILE_NAMES)


def test_only_a_file_beyond_ascii_has_a_byte_order_mark(tmp_path):
    for name, start in (("Saw", b"machine"), ("S\u00e4ge", b"\xef\xbb\xbfmachine")):
        rows = rows_of(flowshop.evaluate(Problem([Machine(name)], [Job("A", [1])])), tmp_path)
        assert rows[0]["machine"] == name
        assert (tmp_path / "plan.csv").read_bytes().startswith(start)


def test_a_comparison_has_a_row_an_order(tmp_path):
    best = Result(flowshop.evaluate(paper_example(), ["J2", "J1", "J3"]), "makespan", 33, 33, 0.0)
    rows = rows_of(
        Comparison(best, (Entry("yha", flowshop.evaluate(paper_example()), 34),)), tmp_path
    )
    assert [(row["name"], row["value"], row["order"]) for row in rows] == [
        ("yha", "34", "J1,J2,J3"),
        ("Best found", "33", "J2,J1,J3"),
    ]


def test_a_staged_line_with_ranked_goals(tmp_path):
    rows = rows_of(flowshop.evaluate(saws(objective=["late-jobs", "makespan"])), tmp_path)
    keys = ("stage", "machine", "position", "job", "end", "removal_end", "machine_busy")
    assert [tuple(row[key] for key in keys) for row in rows[:4]] == [
        ("Saw", "Saw 1", "1", "A", "4", "5", "0.5714"),
        ("Saw", "Saw 1", "2", "B", "8", "8", "0.5714"),
        ("Saw", "Saw 2", "1", "C", "3", "3", "0.2143"),
        ("Paint", "Paint", "1", "A", "11", "11", "0.5000"),
    ]
    keys = ("objective", "value", "objective_2", "value_2", "bottleneck")
    assert [rows[0][key] for key in keys] == ["late-jobs", "2", "makespan", "14", "Paint"]
