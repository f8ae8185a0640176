"""Compile kernels on two cores. Numba compiles one at a time, so a second process takes some.

That process only fills the cache. Whatever it fails to deliver is compiled here.
"""

import os
import pickle
import subprocess
import sys
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from importlib import import_module
from threading import Thread
from typing import Any

import numba

from flowshop.solver.compiled.cache import KernelCache

Call = partial[Any]
_SERVE = f"from {__name__} import serve; serve()"


def load_together(calls: Sequence[Call], workers: int) -> None:
    """Make tiny calls of kernels, so that they are loaded or compiled.

    This process compiles from the first call on and the other from the last, so kernels with
    helpers in common should be neighbours.
    """
    missing = deque(call for call in calls if _is_missing(call))
    if workers > 1 and len(missing) > 1 and not getattr(sys, "frozen", False):
        with _second_process(missing):
            while call := _take(missing, last=False):
                call()
    for call in calls:
        call()


def serve() -> None:
    """Compile each kernel that is named on the standard input, and answer with a line."""
    with suppress(EOFError):
        while True:
            module, name, signature = pickle.load(sys.stdin.buffer)
            getattr(import_module(module), name).compile(signature)
            print(flush=True)


def _signature(call: Call) -> tuple[Any, ...]:
    return tuple(map(numba.typeof, call.args))


def _is_missing(call: Call) -> bool:
    kernel: Any = call.func
    cache, signature = getattr(kernel, "_cache", None), _signature(call)
    return (
        isinstance(cache, KernelCache)
        and signature not in kernel.overloads
        and not cache.has(signature, kernel.targetctx)
    )


def _take(missing: deque[Call], *, last: bool) -> Call | None:
    with suppress(IndexError):
        return missing.pop() if last else missing.popleft()
    return None


@contextmanager
def _second_process(missing: deque[Call]) -> Iterator[None]:
    environment = os.environ | {
        "PYTHONPATH": os.pathsep.join(map(str, sys.path)),
        "NUMBA_CACHE_DIR": numba.config.CACHE_DIR,
    }
    try:
        process = subprocess.Popen(
            [sys.executable, "-P", "-c", _SERVE],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=environment,
        )
    except (OSError, TypeError):
        yield
        return
    feeder = Thread(target=_feed, args=(process, missing), daemon=True)
    with suppress(BrokenPipeError), process:
        try:
            feeder.start()
            yield
            feeder.join()
        finally:
            process.kill()


def _feed(process: "subprocess.Popen[bytes]", missing: deque[Call]) -> None:
    assert process.stdin and process.stdout
    with suppress(OSError, ValueError, pickle.PicklingError):
        while call := _take(missing, last=True):
            pickle.dump((call.func.__module__, call.func.__name__, _signature(call)), process.stdin)
            process.stdin.flush()
            if not process.stdout.readline():
                return
