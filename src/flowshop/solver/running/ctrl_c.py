"""Catch Ctrl-C for the length of a block, but never in the middle of loading a library."""

import _thread
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from traceback import walk_stack
from types import FrameType

_SECONDS_BETWEEN_TRIES = 0.02


@contextmanager
def on_ctrl_c(handle: Callable[[], None]) -> Iterator[None]:
    """Call `handle` at Ctrl-C, unless the program has a handler of its own or this is a thread.

    NumPy and Numba never recover from an exception while they load, so Ctrl-C waits for that.
    """
    ours = (
        threading.current_thread() is threading.main_thread()
        and signal.getsignal(signal.SIGINT) is signal.default_int_handler
    )
    if not ours:
        yield
        return
    outer_loads = _loads_under_way(sys._getframe())
    retry: threading.Timer | None = None
    owed = leaving = False

    def on_signal(_: int, frame: FrameType | None) -> None:
        nonlocal retry, owed
        owed = True
        if leaving:
            return
        if retry:
            retry.cancel()
        if _loads_under_way(frame) > outer_loads:
            retry = threading.Timer(_SECONDS_BETWEEN_TRIES, _thread.interrupt_main)
            retry.start()
        else:
            owed = False
            handle()

    signal.signal(signal.SIGINT, on_signal)
    try:
        yield
    finally:
        leaving = True
        if retry:
            retry.cancel()
            retry.join()
        signal.signal(signal.SIGINT, signal.default_int_handler)
    if owed:
        handle()


def _loads_under_way(innermost: FrameType | None) -> int:
    """Count the frames that import a module, or in which Numba fills its own tables."""
    places = (
        (str(frame.f_globals.get("__name__")), frame.f_code.co_name)
        for frame, _ in walk_stack(innermost)
    )
    return sum(
        function == "_find_and_load" or (module.startswith("numba.") and function == "refresh")
        for module, function in places
    )
