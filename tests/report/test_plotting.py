import os
import subprocess
import sys
import threading

import matplotlib
from sample_plans import paper_example

import flowshop
from flowshop.report.gantt import figure
from flowshop.report.plotting import own_style

HOST = """
import datetime, os, sys
import flowshop
from flowshop import Job, Machine, Problem

plan = flowshop.evaluate(Problem([Machine("M")], [Job("A", [300])], start="2027-03-01T06:00"))
flowshop.export(plan, sys.argv[1] + "/first.svg")
assert os.environ["MPLBACKEND"] == "not-installed"

import matplotlib.dates

matplotlib.dates.set_epoch("0000-12-31")  # refused once any date has been plotted
matplotlib.rcParams.update({"text.usetex": True, "font.weight": "bold"})
flowshop.export(plan, sys.argv[1] + "/second.svg")
"""


def test_a_hosts_backend_epoch_and_settings_change_no_chart(tmp_path):
    environment = {**os.environ, "MPLBACKEND": "not-installed"}
    subprocess.run([sys.executable, "-c", HOST, tmp_path], env=environment, check=True)
    first, second = ((tmp_path / f"{name}.svg").read_text() for name in ("first", "second"))
    assert first == second
    assert "Mon 1 Mar<" in first


def test_two_threads_leave_the_hosts_settings_as_they_were(tmp_path, monkeypatch):
    """Left alone, the second thread would note the first one's settings, and put them back last."""
    drawing, first_is_done = threading.Event(), threading.Event()
    draw = figure._draw

    def slowly(summary):
        drawing.set()
        first_is_done.wait(10)
        return draw(summary)

    monkeypatch.setattr(figure, "_draw", slowly)
    arguments = (flowshop.evaluate(paper_example()), tmp_path / "plan.svg")
    second = threading.Thread(target=flowshop.export, args=arguments)
    with matplotlib.rc_context({"font.size": 31}):
        with own_style():
            second.start()
            assert not drawing.wait(0.3)
        first_is_done.set()
        second.join()
        assert matplotlib.rcParams["font.size"] == 31
    assert (tmp_path / "plan.svg").exists()
