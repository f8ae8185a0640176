"""Notice a kernel that loads while a run's clock ticks, in a process that has loaded none."""

from contextlib import contextmanager
from traceback import extract_stack
from unittest.mock import patch

from numba.core import event

import flowshop
from flowshop.solver.running.run import Run

_PACKAGE = flowshop.__path__[0]


class _Watch(event.Listener):
    def __init__(self):
        self.stopped = False
        self.loads = []

    def on_start(self, _):
        ours = [frame for frame in extract_stack() if frame.filename.startswith(_PACKAGE)]
        self.loads.append((ours[-1].name, self.stopped))

    def on_end(self, _):
        pass


def loads_of(problem, **options):
    """Solve, and give each caller that loaded or compiled, with whether the clock was stopped."""
    watch, loading = _Watch(), Run.loading

    @contextmanager
    def watched(run):
        with loading(run), patch.object(watch, "stopped", True):
            yield

    with (
        patch.object(Run, "loading", watched),
        event.install_listener("numba:compiler_lock", watch),
    ):
        flowshop.solve(problem, **options)
    return watch.loads
