"""The exact solver for the makespan of two machines. docs/two-machines.md has the arguments."""

from flowshop.solver.two_machine.exact_search import applies, lower_bound, preparations, search
from flowshop.solver.two_machine.one_window import Optimum, optimum

__all__ = ["Optimum", "applies", "lower_bound", "optimum", "preparations", "search"]
