"""Compile kernels once, and keep them in a cache that cannot go stale."""

import hashlib
import logging
import os
import re
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs
from numba import types
from numba.core import event
from numpy.typing import NDArray

Array = NDArray[Any]
F = TypeVar("F", bound=Callable[..., Any])

_SOLVER = Path(__file__).parents[1]
_KERNEL_IMPORT = re.compile(r"^from flowshop\.solver\.([\w.]+) import", re.MULTILINE)
_OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}

logger = logging.getLogger("flowshop")


def kernel(function: F) -> F:
    """Compile a function that Python calls. It runs without the GIL."""
    return _cached(function, _nrt=True)


def lean_kernel(function: F) -> F:
    """Like `kernel`, for a function that allocates nothing, so need count no references."""
    return _cached(function, _nrt=False)


def _cached(function: F, **options: bool) -> F:
    folder = _cache_folder(Path(function.__code__.co_filename))
    users_folder = numba.config.CACHE_DIR
    # Numba picks a function's folder when it is decorated, so other code keeps its own.
    numba.config.CACHE_DIR = folder or users_folder
    try:
        return cast(F, numba.njit(cache=folder is not None, **options, **_OPTIONS)(function))
    finally:
        numba.config.CACHE_DIR = users_folder


def subroutine(function: F) -> F:
    """Compile a function that only kernels call. It allocates nothing, so counts no references."""
    return _helper(function, forceinline=False)


def inline(function: F) -> F:
    """Like `subroutine`, for a small function that must melt into its caller's loop."""
    return _helper(function, forceinline=True)


def _helper(function: F, *, forceinline: bool) -> F:
    options = {"no_cpython_wrapper": True, "_nrt": False, "forceinline": forceinline, **_OPTIONS}
    compiled = numba.njit(**options)(function)
    # Left alone, Numba compiles a helper again for each constant that it is called with.
    template = compiled.get_call_template
    compiled.get_call_template = lambda args, kws: template([*map(types.unliteral, args)], kws)
    return cast(F, compiled)


def _sources(path: Path) -> str:
    text = path.read_text(encoding="utf-8")
    used = (_SOLVER / f"{name.replace('.', '/')}.py" for name in _KERNEL_IMPORT.findall(text))
    return text + "".join(map(_sources, used))


@cache
def _cache_folder(path: Path) -> str | None:
    """Name a folder for all the source that a file's kernels use, or None if none can be made.

    Numba itself notices neither a change in another file nor a change of bounds checking.
    """
    key = hashlib.sha256(f"{numba.config.BOUNDSCHECK}{_sources(path)}".encode()).hexdigest()
    try:
        root = Path(numba.config.CACHE_DIR or platformdirs.user_cache_dir("flowshop"))
        folder = root / f"{path.stem}-{key[:16]}"
        folder.mkdir(parents=True, exist_ok=True)
    except (OSError, RuntimeError):
        return None
    return str(folder) if os.access(folder, os.W_OK) else None


class _CompileNotice(event.Listener):  # type: ignore[misc]
    """Says, once, why the first run is slow."""

    said = False

    def on_start(self, compilation: Any) -> None:
        function = compilation.data["dispatcher"].py_func
        if not self.said and str(function.__module__).startswith("flowshop."):
            self.said = True
            kept = _cache_folder(Path(function.__code__.co_filename)) is not None
            logger.warning(
                "Compiling the solver for this kind of problem. %s",
                "This happens once." if kept else "Set NUMBA_CACHE_DIR to keep the result.",
            )

    def on_end(self, compilation: Any) -> None:
        pass


event.register("numba:compile", _CompileNotice())
