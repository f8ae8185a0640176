"""Use Matplotlib inside a host program, without taking its settings or leaving ours behind."""

import os
import sys
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import Any

# Matplotlib's settings and Python's warning filters belong to the whole process.
_TURN = threading.RLock()


def load_matplotlib() -> None:
    """Import Matplotlib even if MPLBACKEND names a backend that is not installed.

    A notebook hands its own backend down to every command that it starts. Files need none.
    """
    with _TURN:
        backend = None if "matplotlib" in sys.modules else os.environ.pop("MPLBACKEND", None)
        try:
            matplotlib = import_module("matplotlib")
        finally:
            if backend is not None:
                os.environ["MPLBACKEND"] = backend
        if backend:
            with suppress(ValueError):
                matplotlib.rcParams["backend"] = backend


@contextmanager
def own_style(settings: dict[str, Any] | None = None) -> Iterator[None]:
    """Draw and save with Matplotlib's defaults and `settings`, one thread at a time."""
    load_matplotlib()
    from matplotlib import style

    with _TURN, style.context(["default", settings or {}]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield
