"""Pick the code that suits a run. NumPy and Numba are loaded only if it needs them."""

from flowshop.model import timing
from flowshop.solver import two_machine
from flowshop.solver.one_order import small
from flowshop.solver.running.run import Run


def find_best(run: Run) -> None:
    if two_machine.applies(run):
        two_machine.search(run)
    elif small.can_enumerate(run):
        small.enumerate_orders(run)
    else:
        with run.loading():
            from flowshop.solver.one_order import entry
        entry.search(run)


def insert_in_turn(run: Run) -> None:
    if small.can_insert(run):
        small.insert_in_turn(run)
        prove_bound(run)
    else:
        with run.loading():
            from flowshop.solver.one_order import entry
        entry.insert_in_turn(run)


def prove_bound(run: Run) -> None:
    """Bound a plan that a rule has made, with no search to speak of and no compiled code."""
    line = run.line
    if run.proven or not run.best:
        return
    if two_machine.applies(run) and not run.first:
        run.prove(two_machine.lower_bound(line))
        return
    if small.can_enumerate(run):
        exact = Run(line, run.objective, first=run.first)
        small.enumerate_orders(exact)
        run.prove(exact.bound)
        return
    with run.loading():
        from flowshop.solver.one_order.bounds import prove_bounds
        from flowshop.solver.one_order.tables import tables_of
    horizon = timing.cost(line, run.best.order)
    prove_bounds(run, tables_of(line, run.objective, run.first), horizon)
