"""The time that one solve has taken, and whether the user has stopped it."""

import time
from collections.abc import Iterator
from contextlib import contextmanager


class Clock:
    def __init__(self) -> None:
        self.interrupted = False
        self._started_at = time.perf_counter()
        self._stopped_at: float | None = None

    @property
    def elapsed(self) -> float:
        return (self._stopped_at or time.perf_counter()) - self._started_at

    @contextmanager
    def stopped(self) -> Iterator[None]:
        if self._stopped_at is not None:
            yield
            return
        self._stopped_at = began = time.perf_counter()
        try:
            yield
        finally:
            self._started_at += time.perf_counter() - began
            self._stopped_at = None
