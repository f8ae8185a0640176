"""The commands, called in this process."""

import json
import logging
import shutil
import signal
from dataclasses import fields
from importlib.metadata import version
from pathlib import Path

import pytest

import flowshop
from flowshop import Job, Machine, Problem, Progress
from flowshop.cli import main, reading, streams
from flowshop.cli.progress import shown_progress
from flowshop.files.options import ReadOptions

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture
def command(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(EXAMPLES / "paper-example-1.json", "p.json")

    def run(line, *more):
        with pytest.raises(SystemExit) as ending:
            main([*line.split(), *more])
        out, err = capsys.readouterr()
        return ending.value.code, "\n".join(" ".join(row.split()) for row in out.split("\n")), err

    return run


def test_solve_shows_the_order_the_proof_the_gain_and_the_timetable(command):
    status, out, err = command("solve p.json")
    assert (status, err) == (0, "")
    assert out.startswith("Makespan 33, proven optimal\n1 less than the file's order (34)")
    assert "Order: J2, J1, J3\n" in out
    assert "J2 M1 0 5 5 9\n" in out


def test_json_is_all_that_is_printed_and_equals_the_file(command):
    status, out, err = command("solve p.json --json -o plan.json")
    assert (status, err) == (0, "Wrote plan.json\n")
    result = json.loads(out)
    assert result == json.loads(Path("plan.json").read_bytes())
    assert (result["status"], result["value"], result["lower_bound"]) == ("optimal", 33, 33)


@pytest.mark.parametrize(
    ("line", "value"),
    [
        ("solve p.json --first J3", 39),
        ("solve p.json --first J1 --first J3", 38),
        ("solve p.json --iterations 50 --seed 3 --workers 1", 33),
        ("evaluate p.json", 34),
        ("evaluate p.json --order J2,J3,J1", 36),
        ("evaluate p.json --objective flowtime", 13 + 29 + 34),
        ("evaluate p.json --down M2=33..40 --down M2=40..41.5", 42.5),
        ("compare p.json --time-limit 5", 33),
    ],
)
def test_options_reach_the_library(command, line, value):
    assert json.loads(command(line, "--json")[1])["value"] == value


def test_a_rule_states_its_guarantee(command):
    assert "Guarantee: at most 2/3 above the optimum" in command("solve p.json --method h1")[1]


def test_compare_lists_each_candidate_order(command):
    out = command("compare", str(EXAMPLES / "paper-section-3.json"))[1]
    assert "h1: yha 32 +1 (3.2%) J3, J2, J1\n" in out
    assert "h1: q, p first 31 equal to the best J2, J1, J3\n" in out


def test_the_demo_table_is_proven_and_its_timetable_shortened(command):
    _, out, err = command("solve --down Print=1440..1920", str(EXAMPLES / "print-shop.csv"))
    assert ", proven optimal" in out
    assert "... 45 more" in out
    assert "60 jobs" in err


def test_ctrl_c_gives_the_best_plan_so_far_and_writes_it(command, monkeypatch):
    solve, presses = flowshop.solve, [signal.SIGINT]

    def press_once(_):
        if presses:
            signal.raise_signal(presses.pop())

    monkeypatch.setattr(flowshop, "solve", lambda p, **k: solve(p, **k | {"progress": press_once}))
    # Tests that run in the background start out deaf to Ctrl-C.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        line = "solve --down Print=1440..1920 -o plan.json"
        status, out, err = command(line, str(EXAMPLES / "print-shop.csv"))
    finally:
        signal.signal(signal.SIGINT, before)
    assert status == 0
    assert "Interrupted" in err
    assert "not proven optimal: gap" in out
    assert len(json.loads(Path("plan.json").read_bytes())["order"]) == 60


def test_dates_and_late_jobs(command):
    jobs = [Job("A", [90], due="2026-06-01T09:00"), Job("B", [60], due="2026-06-01")]
    flowshop.write(Problem([Machine("Oven")], jobs, start="2026-06-01T08:00"), "dated.json")
    out = command("evaluate dated.json")[1]
    assert "Makespan 2 h 30 min\n" in out
    assert "Late: 1 of 2 jobs with a due date: A by 30 min\n" in out
    assert "B Oven Mon 1 Jun 09:30 Mon 1 Jun 10:30\n" in out


def test_a_due_date_without_a_time_is_shown_as_that_day(command):
    jobs = [Job(f"J{number}", [60], due="2026-06-02") for number in range(41)]
    flowshop.write(Problem([Machine("Oven")], jobs, start="2026-06-01"), "dated.json")
    assert "1 J0 Mon 1 Jun 00:00 Mon 1 Jun 01:00 Tue 2 Jun\n" in command("evaluate dated.json")[1]


@pytest.mark.parametrize("styled", [False, True])
def test_names_stay_text(command, monkeypatch, styled):
    monkeypatch.setattr(streams, "is_terminal", lambda stream: styled)
    jobs = [Job(name, [1], due=0) for name in ("[red]a[/b]", ":smile:", "\x1b]0;x\x07\n")]
    flowshop.write(Problem([Machine("[bold]\r")], jobs), "names.json")
    out = command("evaluate names.json")[1]
    for text in ("[red]a[/b]", ":smile:", r"\x1b]0;x\x07\n", r"[bold]\r"):
        assert text in out
    assert "\x1b]" not in out
    assert styled or "\x1b" not in out


def test_the_order_that_is_shown_can_be_given_back(command):
    names = ["Desk, oak", 'Pipe 2"', '"Best" chair', "7"]
    flowshop.write(Problem([Machine("M")], [Job(name, [1]) for name in names]), "names.json")
    shown = command("evaluate names.json")[1].split("Order: ")[1].split("\n")[0]
    assert json.loads(command("evaluate names.json --json --order", shown)[1])["order"] == names


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("solve missing.json", "missing.json: there is no such file"),
        ("solve broken.json", "broken.json, line 1, column 14"),
        ("solve p.json --down M3=1..2", 'no machine "M3"'),
        ("solve p.json --down M1=9..2", "before it starts"),
        ("solve p.json --first J9", '"J9", which is no job'),
        ("solve p.json --method best", "Choose from auto"),
        ("solve p.json --method h2", "h2"),
        ("solve p.json --objective speed", "Choose from makespan"),
        ("solve p.json --time-limit nan", "0 or more seconds"),
        ("solve p.json --time-limit soon", "Invalid value"),
        ("solve p.json --workers 0", "from 1 up"),
        ("solve p.json --jobs-in sideways", "--jobs-in"),
        ("solve p.json -o plan.docx", "plan.docx"),
        ("solve p.json -o no/plan.json", "folder does not exist"),
        ("solve p.json -o plan.json/", "names a folder"),
        ("solve p.json -o ./p.json", "it is the input"),
        ("convert p.json -o p.json", "it is the input"),
        ("convert p.json -o p.csv", ".json or .xlsx"),
        ("evaluate p.json --order J1,J2", 'leaves out "J3"'),
        ("evaluate p.json --order=", 'leaves out "J1"'),
        ("compare p.json --first J1,J1", "twice"),
    ],
)
def test_bad_input_gets_a_message_and_touches_nothing(command, tmp_path, line, words):
    Path("broken.json").write_text('{"machines": ')
    Path("old.json").write_text("old")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    status, out, err = command(f"{line} -o old.json")
    assert (status, out) == (2, "")
    assert words in err
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_an_output_that_fails_late_costs_neither_the_report_nor_the_others(command, monkeypatch):
    Path("gone").mkdir()
    solve = flowshop.solve
    monkeypatch.setattr(flowshop, "solve", lambda *a, **k: Path("gone").rmdir() or solve(*a, **k))
    status, out, err = command("solve p.json -o gone/a.json -o b.json")
    assert status == 2
    assert "Makespan 33" in out
    assert "gone/a.json: cannot be written" in err
    assert Path("b.json").exists()


def test_convert_goes_to_a_workbook_and_back(command):
    assert command("convert p.json -o p.xlsx")[0] == 0
    assert command("convert p.xlsx -o back.json")[0] == 0
    assert flowshop.read("back.json") == flowshop.read("p.json")


def test_reading_options_reach_the_reader(command):
    Path("t.csv").write_text("job,Saw,Drill,Sand\nDesk,1,2,3\nBed,4,5,6\n")
    assert command("convert t.csv --machines Sand --machines Saw --header-row 1 -o t.json")[0] == 0
    assert flowshop.read("t.json").jobs[0].processing == (3, 1)


def test_the_template_can_be_read_and_never_replaces_a_file(command):
    assert command("template line.xlsx")[0] == 0
    assert command("evaluate line.xlsx")[0] == 0
    status, _, err = command("template line.xlsx")
    assert status == 2
    assert "already exists" in err


def test_version_and_help(command):
    assert command("--version")[:2] == (0, f"flowshop {version('flowshop')}\n")
    declared = {parameter.name for parameter in reading._reading_parameters()}
    assert declared == {field.name for field in fields(ReadOptions)}
    for name in ("solve", "evaluate", "compare", "study", "worst-case", "convert", "template"):
        status, out, _ = command(name, "--help")
        assert status == 0
        assert name in out


def test_a_log_gets_few_lines_of_progress_and_the_librarys_warnings(capsys):
    problem = Problem([Machine("M")], [Job("J", [1])])
    with streams.prepared(), shown_progress(problem) as progress:
        logging.getLogger("flowshop").warning("Compiling")
        for tenths in range(101):
            progress(Progress(tenths / 10, 200, 150))
    out, err = capsys.readouterr()
    assert out == ""
    assert err.splitlines()[:2] == [
        "Compiling",
        "1.0 s: best makespan 200, lower bound 150, gap 25.0%",
    ]
    assert len(err.splitlines()) == 6


def test_a_stop_in_numbers_beside_a_date_for_now_is_explained(command):
    dated = "evaluate p.json --start 2027-01-11T06:00"
    command(f"{dated} -o plan.json")
    *_, err = command(f"{dated} --plan plan.json --now 2027-01-11T09:00 --down M1=900..1200")
    assert "--down M1=900..1200 counts minutes from the start" in err
