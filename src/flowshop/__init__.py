"""Order the jobs of a production line with setups, shifts and downtime.

The names in `__all__` are the whole public interface. The submodules are private.
"""

from flowshop.model.errors import FlowshopError, InputError
from flowshop.model.parts import Downtime, Job, Machine, Shift
from flowshop.model.problem import Problem
from flowshop.model.schedule import Operation, Schedule
from flowshop.report.study_plots import plot_study
from flowshop.solver.compare import Comparison, Entry, compare
from flowshop.solver.result import Progress, Result
from flowshop.solver.solve import evaluate, solve
from flowshop.study.findings import Study, StudyRow
from flowshop.study.simulation import run_study
from flowshop.study.worst import WorstCase, worst_case

__all__ = [
    "Comparison",
    "Downtime",
    "Entry",
    "FlowshopError",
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
    "plot_study",
    "run_study",
    "solve",
    "worst_case",
]
