"""Order the jobs of a production line with setups, shifts and downtime.

The names in `__all__` are the whole public interface. The submodules are private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from flowshop.files.read import read
from flowshop.files.write import write
from flowshop.model.errors import FlowshopError, InputError
from flowshop.model.parts import Downtime, Job, Machine, Shift
from flowshop.model.problem import Problem
from flowshop.model.schedule import Operation, Schedule
from flowshop.report.export import export
from flowshop.solver.compare import Comparison, Entry, compare
from flowshop.solver.evaluate import evaluate
from flowshop.solver.result import Goal, Progress, Result
from flowshop.solver.solve import solve

if TYPE_CHECKING:
    from flowshop.study.findings import Study, StudyRow
    from flowshop.study.plots import plot_study
    from flowshop.study.simulation import run_study
    from flowshop.study.worst import WorstCase, worst_case

__all__ = [
    "Comparison",
    "Downtime",
    "Entry",
    "FlowshopError",
    "Goal",
    "InputError",
    "Job",
    "Machine",
    "Operation",
    "Problem",
    "Progress",
    "Result",
    "Schedule",
    "Shift",
    "Study",
    "StudyRow",
    "WorstCase",
    "compare",
    "evaluate",
    "export",
    "plot_study",
    "read",
    "run_study",
    "solve",
    "worst_case",
    "write",
]

# The study is loaded when first used, so that a solve does not wait for it.
_LAZY = {
    "Study": "study.findings",
    "StudyRow": "study.findings",
    "WorstCase": "study.worst",
    "plot_study": "study.plots",
    "run_study": "study.simulation",
    "worst_case": "study.worst",
}

if not TYPE_CHECKING:

    def __getattr__(name):
        if name not in _LAZY:
            raise AttributeError(f"module 'flowshop' has no attribute {name!r}")
        return getattr(import_module(f"flowshop.{_LAZY[name]}"), name)

    def __dir__():
        return sorted({*globals(), *_LAZY})
