"""Lower bounds over every plan. Each looks at one job or one stage, and lets all work pause."""

from flowshop.solver.overtaking.bounds.objectives import lower_bounds
from flowshop.solver.overtaking.tables import Tables
from flowshop.solver.running.run import Run


def prove_bounds(run: Run, tables: Tables, horizon: int) -> None:
    """Stops after `horizon` are ignored, and so are the run's caps and its first jobs."""
    for bound in lower_bounds(tables, run.objective, horizon):
        run.prove(bound)
        if run.out_of_time:
            return
