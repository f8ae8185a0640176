"""Order the jobs of a production line with setups, shifts and downtime.

The names in `__all__` are the whole public interface. The submodules are private.
"""

from flowshop.model.errors import FlowshopError, InputError
from flowshop.model.parts import Downtime, Job, Machine, Shift
from flowshop.model.problem import Problem
from flowshop.model.schedule import Operation, Schedule
from flowshop.solver.compare import Comparison, Entry, compare
from flowshop.solver.result import Progress, Result
from flowshop.solver.solve import evaluate, solve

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
    "compare",
    "evaluate",
    "solve",
]
