"""`flowshop prepare`: compile every kernel ahead of the first solve."""

import tempfile
import warnings
from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import Annotated

import typer

from flowshop.cli import streams
from flowshop.model.errors import FlowshopError
from flowshop.solver.limits import available_cores

_SOLVERS = ("overtaking.entry", "one_order.goals.entry", "one_order.entry", "two_machine")


def prepare(
    workers: Annotated[
        int | None, typer.Option(min=1, help="Processes to compile on. By default, one a core.")
    ] = None,
) -> None:
    """Compile the solver for every kind of problem now, as for a server or an image."""
    from flowshop.study.pools import in_order, local_pool, stop_on_ctrl_c

    # Compiled code stays in memory, which the pool takes for a leak. Its new worker goes on.
    warnings.filterwarnings("ignore", "A worker (was restarted|stopped)")
    folder, tasks, done = _writable_cache(), _tasks(), 0
    streams.tell("Compiling the solver. This takes a few minutes; what is compiled already stays.")
    with (
        stop_on_ctrl_c() as stop,
        local_pool(min(workers or available_cores(), len(tasks))) as pool,
    ):
        for done, _ in enumerate(in_order(pool, _quietly, tasks, stop), 1):
            streams.status(f"{done} of {len(tasks)} kinds of problem")
    streams.status("")
    if done < len(tasks):
        raise typer.Abort
    streams.show(f"The solver is compiled for this processor, in {folder}\n")


def _tasks() -> list[Callable[[], object]]:
    from flowshop.solver.two_machine import optimum

    solvers = (import_module(f"flowshop.solver.{name}") for name in _SOLVERS)
    study = partial(optimum, [(1, 1, 1, 1)], 1, 0, 1)
    return [*(task for solver in solvers for task in solver.preparations()), study]


def _writable_cache() -> str:
    from flowshop.solver.compiled.cache import cache_folder

    try:
        folder = cache_folder()
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except (OSError, RuntimeError) as error:
        raise FlowshopError(
            f"the compiled solver cannot be kept ({error}). "
            "Set NUMBA_CACHE_DIR to a folder that can be written."
        ) from None
    return str(folder)


def _quietly(task: Callable[[], object]) -> None:
    from flowshop.solver.compiled.jit import CompileNotice

    CompileNotice.said = True
    task()
