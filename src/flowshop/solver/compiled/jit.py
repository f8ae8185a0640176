"""The decorators that make kernels.

They reach into Numba. Where it is not as expected, a kernel still compiles and runs: it only
compiles more slowly, or on every start.
"""

import gc
import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, TypeVar, cast

import numba
from numba import types
from numba.core import event
from numba.core.compiler_lock import global_compiler_lock
from numpy.typing import NDArray

from flowshop.solver.compiled.cache import KernelCache

Array = NDArray[Any]
F = TypeVar("F", bound=Callable[..., Any])

_NEWEST_NUMBA_TRIED = (0, 68)
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
if numba.version_info.short <= _NEWEST_NUMBA_TRIED:
    from flowshop.solver.compiled.pipeline import Pipeline

    _OPTIONS["pipeline_class"] = Pipeline

logger = logging.getLogger("flowshop")


def kernel(function: F) -> F:
    """Compile a function that Python calls. It runs without the GIL."""
    return _cached(function, _nrt=True)


def lean_kernel(function: F) -> F:
    """Like `kernel`, for a function that allocates nothing, so need count no references."""
    return _cached(function, _nrt=False)


def subroutine(function: F) -> F:
    """Compile a function that only kernels call. It allocates nothing, so counts no references."""
    return _helper(function, forceinline=False)


def inline(function: F) -> F:
    """Like `subroutine`, for a small function that must melt into its caller's loop."""
    return _helper(function, forceinline=True)


def out_of_line(function: F) -> F:
    """Like `subroutine`, for a function that would crowd the registers of its caller's loop."""
    function.out_of_line = True  # type: ignore[attr-defined]
    return subroutine(function)


def _cached(function: F, **options: bool) -> F:
    compiled = _dispatcher(function, **options)
    # What a closure captures is not in its source, so its code cannot be named.
    if hasattr(compiled, "_cache") and not function.__closure__:
        with suppress(OSError):
            compiled._cache = KernelCache(function)
    return cast(F, compiled)


def _helper(function: F, *, forceinline: bool) -> F:
    compiled = _dispatcher(function, no_cpython_wrapper=True, _nrt=False, forceinline=forceinline)
    # Left alone, Numba compiles a helper again for each constant that it is called with.
    if template := getattr(compiled, "get_call_template", None):
        compiled.get_call_template = lambda args, kws: template([*map(types.unliteral, args)], kws)
    return cast(F, compiled)


def _dispatcher(function: Callable[..., Any], **options: bool) -> Any:
    with _compiling():
        compiled = numba.njit(**options, **_OPTIONS)(function)
    compiled.compile = _compiling()(compiled.compile)
    return compiled


@contextmanager
def _compiling() -> Iterator[None]:
    """Overrule NUMBA_DISABLE_JIT for our kernels alone, as lanes exist only in compiled code.

    The garbage collector rests meanwhile: it would take a tenth of the time.
    """
    with global_compiler_lock:
        disabled, collecting = numba.config.DISABLE_JIT, gc.isenabled()
        try:
            numba.config.DISABLE_JIT = False
            gc.disable()
            yield
        finally:
            numba.config.DISABLE_JIT = disabled
            if collecting:
                gc.enable()


class CompileNotice(event.Listener):  # type: ignore[misc]
    """Says, once, why the first run is slow."""

    said = False

    def on_start(self, compilation: Any) -> None:
        function = compilation.data["dispatcher"].py_func
        if not self.said and str(function.__module__).startswith("flowshop."):
            CompileNotice.said = True
            logger.warning(
                "Compiling the solver for this kind of problem. This happens once.",
                extra={"compiling": True},
            )

    def on_end(self, compilation: Any) -> None:
        pass


event.register("numba:compile", CompileNotice())
