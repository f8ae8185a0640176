"""Write rows a batch at a time, and say how far the writing has come."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import TypeVar

Row = TypeVar("Row")
OnProgress = Callable[[float], object] | None

_BATCH = 2000


class Batcher:
    """Calls `on_progress` after each batch, with the share of all `num_rows` that is done."""

    def __init__(self, num_rows: int, on_progress: OnProgress) -> None:
        self._num_rows, self._on_progress = num_rows, on_progress
        self._done = 0

    def batches(self, rows: Iterable[Row]) -> Iterator[list[Row]]:
        remaining = iter(rows)
        while batch := list(islice(remaining, _BATCH)):
            yield batch
            self._done += len(batch)
            if self._on_progress:
                self._on_progress(self._done / self._num_rows)
