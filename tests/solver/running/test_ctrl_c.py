"""Ctrl-C waits for a library to load, and is never lost."""

import importlib
import signal
import subprocess
import sys
import time

import pytest

from flowshop.solver.running.ctrl_c import on_ctrl_c

INTERRUPTED_SOLVE = """
import signal, sys, flowshop
from flowshop import Job, Machine, Problem

def press(event, arguments):
    if event == "import" and arguments[0] == sys.argv[1]:
        signal.raise_signal(signal.SIGINT)

sys.addaudithook(press)
jobs = [Job(f"J{n}", [n * step % 17 + 1 for step in (3, 5, 7, 11)]) for n in range(12)]
problem = Problem([Machine(f"M{n}") for n in range(4)], jobs)
print(flowshop.solve(problem, time_limit=600, objective="flowtime", workers=1).interrupted)
print(flowshop.solve(problem, iterations=1, workers=1).interrupted)
"""


def stop():
    raise KeyboardInterrupt


@pytest.mark.parametrize("seconds_after", [0, 60])
def test_an_import_is_finished_first(tmp_path, monkeypatch, seconds_after):
    name = f"pressing_{seconds_after}"
    (tmp_path / f"{name}.py").write_text("import signal\nsignal.raise_signal(2)\nWHOLE = True\n")
    monkeypatch.syspath_prepend(tmp_path)
    waited = 0
    with pytest.raises(KeyboardInterrupt), on_ctrl_c(stop):
        importlib.import_module(name)
        while waited < seconds_after:
            time.sleep(0.01)
            waited += 0.01
    assert sys.modules.pop(name).WHOLE
    assert waited < 60
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_a_block_inside_an_import_is_stopped_at_once(tmp_path, monkeypatch):
    (tmp_path / "solving_on_import.py").write_text(
        "import signal\n"
        "from flowshop.solver.running.ctrl_c import on_ctrl_c\n"
        "steps = []\n"
        "with on_ctrl_c(lambda: steps.append('handled')):\n"
        "    signal.raise_signal(2)\n"
        "    steps.append('went on')\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    assert importlib.import_module("solving_on_import").steps == ["handled", "went on"]


@pytest.mark.xdist_group("plain-16")
@pytest.mark.parametrize("module", ["numpy.linalg", "numba.np.arraymath"])
def test_a_solve_stopped_while_a_library_loads_does_not_spoil_the_next(module):
    line = [sys.executable, "-c", INTERRUPTED_SOLVE, module]
    assert subprocess.check_output(line, text=True).split() == ["True", "False"]
