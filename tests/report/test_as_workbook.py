from dataclasses import replace
from datetime import datetime

import openpyxl
from python_calamine import CalamineWorkbook
from sample_plans import (
    HOSTILE_NAMES,
    clocks_go_back,
    hostile_names,
    paper_example,
    random_line,
    saws,
)

import flowshop
from flowshop import Comparison, Entry, Job, Machine, Problem, Result
from flowshop.model.limits import MAX_JOBS

HEADER_ROW = 4
EXCEL_ROWS = 2**20


def workbook_of(plan, folder):
    flowshop.export(plan, folder / "plan.xlsx")
    return openpyxl.load_workbook(folder / "plan.xlsx")


def table_of(sheet):
    header, *rows = sheet.iter_rows(min_row=HEADER_ROW, values_only=True)
    return [dict(zip(header, row, strict=True)) for row in rows]


def test_the_summary_of_the_papers_example(tmp_path):
    schedule = flowshop.evaluate(paper_example(), ["J2", "J1", "J3"])
    book = workbook_of(Result(schedule, "makespan", 33, 33, 0.0), tmp_path)
    assert book.sheetnames == ["Summary", "Completions", "M1", "M2"]
    rows = {row[0]: row[1:] for row in book["Summary"].iter_rows(values_only=True)}
    assert rows["Lower bound"][:2] == (33, "Proven optimal")
    assert (rows["Makespan"][0], rows["File's order"][0], rows["Gain"][0]) == (33, 34, 1)
    assert rows["Machine"][:5] == ("Work", "Setup", "Idle", "Down", "Off shift")
    assert rows["M1"][:5] == (13, 12, 3, 5, 0)


def test_dispatch_lists_hold_the_timetable_in_date_cells(tmp_path):
    problem = random_line(150, 2, dated=True)
    schedule = flowshop.evaluate(problem)
    book = workbook_of(schedule, tmp_path)
    for index, machine in enumerate(problem.machines):
        rows, operations = table_of(book[machine.name]), schedule.operations[index::2]
        for row, operation, job in zip(rows, operations, problem.jobs, strict=True):
            assert row["Job"] == job.name
            assert row["Start"] == operation.start_at.replace(tzinfo=None)
            assert row["End"] == operation.end_at.replace(tzinfo=None)
            assert row["Processing (min)"] == job.processing[index]
            assert (row["Setup (min)"] or 0) == job.setup[index]


def test_lengths_and_lateness_are_elapsed_time_when_the_clocks_go_back(tmp_path):
    book = workbook_of(flowshop.evaluate(clocks_go_back()), tmp_path)
    _, second, third = table_of(book["Oven"])
    assert second["Start"] == second["End"] == datetime(2026, 10, 25, 2, 30)
    assert second["Processing (min)"] == 60
    assert second["Note"] == "Clocks go back: Sun 02:30 CEST to Sun 02:30 CET."
    assert third["Note"].startswith("Pauses Sun 06:00 to Sun 22:00.")
    assert [
        (r["Due"], r["Lateness (min)"], r["Status"]) for r in table_of(book["Completions"])
    ] == [
        (datetime(2026, 10, 24), 150, "Late"),
        (None, None, None),
        (datetime(2026, 10, 26, 8), -570, "On time"),
    ]


def test_names_stay_text(tmp_path):
    book = workbook_of(flowshop.evaluate(hostile_names()), tmp_path)
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}
    assert tuple(sheet["A1"].value for sheet in book.worksheets[2:-1]) == HOSTILE_NAMES
    for key in ("Job", "Family"):
        assert tuple(row[key] for row in table_of(book["Completions"])) == HOSTILE_NAMES


def test_every_machine_gets_a_sheet_that_excel_accepts(tmp_path):
    names = ["summary", "History", "a/b", "a:b", "'", "Joe's", "x" * 40, "x" * 41]
    problem = Problem([Machine(name) for name in names], [Job("A", [1] * len(names))])
    assert workbook_of(flowshop.evaluate(problem), tmp_path).sheetnames[2:] == [
        *("summary (2)", "History (2)", "a-b", "a-b (2)", "Machine", "Joe's"),
        *("x" * 31, "x" * 27 + " (2)"),
    ]


def test_lists_print_on_one_pages_width_under_their_header(tmp_path):
    sheet = workbook_of(flowshop.evaluate(paper_example()), tmp_path)["M1"]
    assert sheet.sheet_properties.pageSetUpPr.fitToPage
    assert (sheet.page_setup.orientation, sheet.page_setup.fitToHeight) == ("landscape", 0)
    assert sheet.print_title_rows == f"$1:${HEADER_ROW}"


def test_the_largest_problem_fits_excels_rows(tmp_path):
    book = workbook_of(flowshop.evaluate(random_line(50, 4)), tmp_path)
    beside_the_jobs = max(sheet.max_row for sheet in book.worksheets[:6]) - 50
    assert beside_the_jobs == HEADER_ROW
    assert MAX_JOBS + beside_the_jobs <= EXCEL_ROWS


def test_a_comparison_lists_its_orders(tmp_path):
    best = Result(flowshop.evaluate(paper_example(), ["J2", "J1", "J3"]), "makespan", 33, 33, 0.0)
    entry = Entry("yha", flowshop.evaluate(paper_example()), 34)
    book = workbook_of(Comparison(best, (entry,)), tmp_path)
    assert [row["Makespan"] for row in table_of(book["Comparison"])] == [34, 33]
    assert table_of(book["Orders"])[0] == {"No.": 1, "yha": "J1", "Best found": "J2"}


def test_a_staged_line_has_a_list_for_each_machine_and_a_sum_for_each_stage(tmp_path):
    book = workbook_of(flowshop.evaluate(saws()), tmp_path)
    assert book.sheetnames[2:] == ["Saw 1", "Saw 2", "Paint", "Pack", "Late jobs"]
    keys = ("No.", "Job", "Start", "End", "Removal end", "Critical path")
    assert [[row[key] for key in keys] for row in table_of(book["Saw 1"])] == [
        [1, "A", 0, 4, 5, "Yes"],
        [2, "B", 5, 8, None, None],
    ]
    assert table_of(book["Pack"])[0].keys() == table_of(book["Saw 1"])[0].keys()
    rows = {row[0]: row[1:] for row in book["Summary"].iter_rows(values_only=True)}
    assert rows["Saw, in all"] == (10, 0, 17, 0, 0, 1, 11 / 28)
    assert rows["Bottleneck"][0] == "Paint"


def test_late_jobs_are_explained_by_machine(tmp_path):
    rows = table_of(workbook_of(flowshop.evaluate(saws()), tmp_path)["Late jobs"])
    keys = ("Job", "Machine", "Queue", "Total", "Earliest to promise", "Late even if first")
    assert [tuple(row[key] for key in keys) for row in rows[:5]] == [
        ("B", "In all", 8, 14, 6, "No"),
        ("B", "Saw 1", 5, 8, None, None),
        ("B", "Paint", 3, 5, None, None),
        ("B", "Pack", 0, 1, None, None),
        ("A", "In all", 0, 12, 12, "Yes"),
    ]


def test_a_replan_lists_what_changed_and_ticks_what_is_done(tmp_path):
    a, b, c = saws().jobs
    problem = replace(saws(), jobs=[a, replace(b, due=15), replace(c, name="D")])
    replan = flowshop.evaluate(
        problem, plan=flowshop.evaluate(saws()), now=6, down=["Paint=11..13"]
    )
    book = workbook_of(replan, tmp_path)
    assert [tuple(row.values()) for row in table_of(book["Changes"])] == [
        ("B", "Now late.", 14, 16, 2),
        ("D", "New.", None, 20, None),
        ("C", "Dropped.", None, None, None),
    ]
    assert [bool(row["Done"]) for row in table_of(book["Saw 1"])] == [True, False]


def test_a_cell_holds_no_more_utf16_units_than_excel_allows(tmp_path):
    name = "\N{WRENCH}" * 20_000
    book = workbook_of(flowshop.evaluate(Problem([Machine("M")], [Job(name, [1])])), tmp_path)
    assert table_of(book["M"])[0]["Job"] == name[: 32_767 // 2]


def test_text_that_looks_like_an_escape_or_has_outer_spaces_is_kept(tmp_path):
    jobs = [Job("a_x0041_", [1]), Job("b  <c> ", [1])]
    problem = Problem([Machine("M")], jobs)
    flowshop.export(flowshop.evaluate(problem), tmp_path / "plan.xlsx")
    rows = CalamineWorkbook.from_path(tmp_path / "plan.xlsx").get_sheet_by_name("M").to_python()
    assert [row[1] for row in rows[HEADER_ROW:]] == [job.name for job in problem.jobs]


def test_endless_decimals_are_kept_but_shown_rounded(tmp_path):
    problem = Problem([Machine("M")], [Job("A", [1128.571429])], start="2027-01-11T06:00")
    flowshop.export(flowshop.evaluate(problem), path := tmp_path / "plan.xlsx")
    cells = [cell for row in openpyxl.load_workbook(path)["Summary"] for cell in row]
    assert cells[0].value == "Makespan 18 h 48 min 34 s"
    assert {cell.number_format for cell in cells if cell.value == 1128.571429} == {"0.0#_W"}
