"""The layouts, each known by how many numbers its rows hold."""

from collections.abc import Iterator, Sequence
from itertools import chain, repeat
from typing import NamedTuple

from flowshop.model.numbers import Number


class Numbers(NamedTuple):
    """A row of numbers, and the line of the file that it starts on."""

    line: int
    values: list[Number]


class Layout(NamedTuple):
    """What follows the sizes. Times are in a row per job, unless `by_machine`."""

    description: str
    by_machine: bool = False
    pairs: bool = False
    due_dates: bool = False
    setups: bool = False

    def widths(self, num_jobs: int, num_machines: int) -> Iterator[int]:
        """Give the count of numbers in each row."""
        if self.by_machine:
            return repeat(num_jobs, num_machines)
        return chain(
            repeat(num_jobs, self.due_dates),
            repeat(num_machines * (2 if self.pairs else 1), num_jobs),
            repeat(num_jobs, self.setups * num_jobs * num_machines),
        )


_PAIRS = "a row of machine and time pairs per job"
_SETUPS = ", then a matrix of setups per machine (row: the job before)"

LAYOUTS = {
    "machine-rows": Layout("a row of times per machine", by_machine=True),
    "job-rows": Layout("a row of times per job"),
    "pairs": Layout(_PAIRS, pairs=True),
    "due-dates": Layout("a row of due dates, then a row of times per job", due_dates=True),
    "job-rows-setups": Layout(f"a row of times per job{_SETUPS}", setups=True),
    "pairs-setups": Layout(f"{_PAIRS}{_SETUPS}", pairs=True, setups=True),
}


def regrouped(lines: Sequence[Numbers], widths: Iterator[int]) -> list[Numbers] | None:
    """Give rows of these widths, joining lines where a row was wrapped; None if they don't fit."""
    rows = []
    remaining = iter(lines)
    for width in widths:
        row = next(remaining, None)
        if row is None:
            return None
        if len(row.values) < width:
            row = Numbers(row.line, list(row.values))
            while len(row.values) < width and (more := next(remaining, None)):
                row.values.extend(more.values)
        if len(row.values) != width:
            return None
        rows.append(row)
    return None if next(remaining, None) else rows


def counts_machines(values: Sequence[Number]) -> bool:
    """Whether every other number counts up from 0 or 1, as in a row of machine and time pairs."""
    first = values[0]
    return first in (0, 1) and all(value == first + n for n, value in enumerate(values[::2]))
