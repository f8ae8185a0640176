import json
import os
import signal
import subprocess
import sys
import time
from contextlib import suppress

import pytest

import flowshop
from flowshop.cli import main


@pytest.fixture
def command(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(line):
        with pytest.raises(SystemExit) as ending:
            main(line.split())
        return ending.value.code, *capsys.readouterr()

    return run


def test_the_default_study_stands_beside_the_papers_in_80_columns(command):
    status, out, _ = command("study")
    assert status == 0 and max(map(len, out.splitlines())) <= 80
    for text in ("77% 2.5% 4.5%", "72% 5.0% 7.5%", "reconstruction", "q, p first", "reproduce"):
        assert text in out


def test_json_has_a_row_for_each_size(command):
    _, out, _ = command("study --machine 1 --jobs 6-7,9 --runs 50 --seed 2 --json")
    rows = flowshop.run_study(machine=1, jobs=[6, 7, 9], runs=50, seed=2).rows
    keys = ["machine", "jobs", "runs", "proven", "optimal_share"]
    keys += ["mean_error", "mean_error_when_missed", "max_error"]
    assert [[row[key] for key in keys] for row in json.loads(out)["rows"]] == [
        [getattr(row, key) for key in keys] for row in rows
    ]


def test_every_output_is_written(command, tmp_path):
    names = ["a.csv", "b.CSV", "a.json", "a.png", "a.svg", "a.pdf"]
    _, out, _ = command("study --machine 2 --jobs 1 --runs 4 --json -o " + " -o ".join(names))
    a, b, figures, png, svg, pdf = ((tmp_path / name).read_bytes() for name in names)
    assert a == b and len(a.splitlines()) == 5 and figures.decode() == out
    assert png.startswith(b"\x89PNG") and b"<svg" in svg and pdf.startswith(b"%PDF")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("study --jobs 12-6", "smaller number first"),
        ("study --jobs six", '--jobs has "six"'),
        ("study --jobs 6,,7", '--jobs has ""'),
        ("study --jobs 0", 'jobs is "0"'),
        ("study --jobs 1-99999999999", "past the limit"),
        ("study --runs 0", 'runs is "0"'),
        ("study --machine 3", 'machine is "3"'),
        ("study --machine 2 --rules h1", "on machine 1, not 2"),
        ("study --rules h3", '"h3" is unknown'),
        ("study --rules lee", "without setups"),
        ("study --times 0-10", 'times is "0"'),
        ("study --times 1.5-3", "whole numbers"),
        ("study --opens 0.5-0.2", "smaller number first"),
        ("study --opens 10-15", "from 0 to 1"),
        ("study --length nan", '--length has "nan"'),
        ("study --seed -1", 'seed is "-1"'),
        ("study --workers 0", 'workers is "0"'),
        ("study --iterations -1", 'iterations is "-1"'),
        ("study -o runs.txt", "End the name in"),
        ("study -o missing/runs.csv", "folder does not exist"),
        ("worst-case --method auto", '"auto" is unknown'),
        ("worst-case --method h2 --machine 1", "on machine 2, not 1"),
        ("worst-case --jobs 7", "from 2 to 6"),
        ("worst-case --time-limit -1", "time limit"),
        ("worst-case --time-limit nan", "time limit"),
        ("worst-case --iterations 0", 'iterations is "0"'),
        ("worst-case -o case.png", "End the name in"),
    ],
)
def test_bad_options_end_with_status_2_and_touch_no_file(command, tmp_path, line, message):
    kept = tmp_path / ("kept.csv" if line.startswith("study") else "kept.json")
    kept.write_text("old")
    status, out, err = command(f"{line} -o {kept.name}")
    assert (status, out) == (2, "") and message in err
    assert list(tmp_path.iterdir()) == [kept] and kept.read_text() == "old"


def test_solve_reads_each_form_of_the_worst_instance(command, tmp_path):
    search = "worst-case --method h2 --jobs 3 --iterations 1"
    found = json.loads(command(f"{search} --json -o written.json")[1])
    text = command(search)[1]
    (tmp_path / "key.json").write_text(json.dumps(found["problem"]))
    (tmp_path / "printed.json").write_text(text[text.index("{") :])
    for name in ("written.json", "key.json", "printed.json"):
        by_rule = json.loads(command(f"solve {name} --method h2 --json")[1])
        assert (by_rule["value"], by_rule["order"]) == (found["value"], found["order"])
        assert json.loads(command(f"solve {name} --json")[1])["value"] == found["optimum"]


def bytes_in(folder):
    with suppress(FileNotFoundError):  # the check that it is writable leaves a file for a moment
        return sum(file.stat().st_size for file in folder.iterdir())
    return 0


@pytest.mark.skipif(os.name != "posix", reason="signals a process group, as a terminal does")
def test_ctrl_c_on_two_workers_reports_and_writes_what_is_finished(tmp_path):
    arguments = ["study", "--runs", "1000000000", "--workers", "2", "--json", "-o", "runs.csv"]
    program = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
    program += "from flowshop.cli import main; main()"
    with subprocess.Popen(
        [sys.executable, "-c", program, *arguments],
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        start_new_session=True,
    ) as process:
        try:
            while process.poll() is None and bytes_in(tmp_path) < 100_000:
                time.sleep(0.05)
            os.killpg(process.pid, signal.SIGINT)
            out, err = process.communicate(timeout=60)
        finally:
            process.kill()
    found = json.loads(out)
    assert process.returncode == 0 and found["interrupted"] and b"Traceback" not in err
    written = len((tmp_path / "runs.csv").read_text().splitlines()) - 1
    assert sum(row["runs"] for row in found["rows"]) == written > 0
