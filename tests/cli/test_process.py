"""What only a real process shows: its imports and its streams."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import flowshop
from flowshop import Job, Machine, Problem

EXAMPLES = Path(__file__).parents[2] / "examples"
PAPER = EXAMPLES / "paper-example-1.json"
FLOWSHOP = [sys.executable, "-m", "flowshop"]


@pytest.mark.parametrize(
    ("name", "example"), [("solve", PAPER), ("compare", EXAMPLES / "paper-section-3.json")]
)
def test_the_papers_examples_load_no_heavy_library(name, example):
    line = [sys.executable, "-X", "importtime", "-m", "flowshop", name, example]
    done = subprocess.run(line, capture_output=True, text=True, check=True)
    loaded = {row.split("|")[-1].strip() for row in done.stderr.splitlines()}
    assert "typer" in loaded
    assert not loaded & {"numpy", "numba", "matplotlib", "charset_normalizer"}


def test_an_ascii_terminal_gets_escapes(tmp_path):
    flowshop.write(Problem([Machine("Säge")], [Job("印", [1])]), tmp_path / "p.json")
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    out = subprocess.check_output([*FLOWSHOP, "evaluate", tmp_path / "p.json"], env=environment)
    assert rb"\u5370" in out
    assert rb"S\xe4ge" in out


def test_closed_pipes_do_not_stop_the_outputs(tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    line = [*FLOWSHOP, "evaluate", PAPER, "-o", "a.json", "-o", "b.json"]
    status = subprocess.call(line, stdout=writer, stderr=writer, cwd=tmp_path)
    os.close(writer)
    assert status == 0
    assert json.loads((tmp_path / "b.json").read_bytes())["makespan"] == 34


def test_a_missing_file_is_asked_for():
    done = subprocess.run([*FLOWSHOP, "solve"], capture_output=True, text=True, check=False)
    assert (done.returncode, "Missing argument" in done.stderr) == (2, True)
