"""The layouts, each known by what its rows hold and how long they are."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice, repeat
from typing import NamedTuple

from flowshop.files.instances.blocks import Numbers
from flowshop.model.numbers import Number

# The rows of an instance by what they hold: "times", "due", "setups" and so on.
Parts = dict[str, list[Numbers]]


class RowLayout(NamedTuple):
    """What follows the sizes. Times are in a row per job, unless `by_machine`."""

    description: str
    by_machine: bool = False
    pairs: bool = False
    first_row: str = ""
    before_each: tuple[str, ...] = ()
    setups: bool = False

    def rows(self, num_jobs: int, num_machines: int) -> Iterator[tuple[str, int]]:
        """Give what each row holds, and its count of numbers."""
        if self.first_row:
            yield self.first_row, num_jobs if self.first_row == "due" else num_machines
        if self.by_machine:
            yield from repeat(("times", num_jobs), num_machines)
        else:
            job = [*zip(self.before_each, repeat(1)), ("times", num_machines * (1 + self.pairs))]
            yield from chain.from_iterable(repeat(job, num_jobs))
        yield from repeat(("setups", num_jobs), self.setups * num_jobs * num_machines)


_JOBS = "a row of times per job"
_MACHINES = "a row of times per machine"
_PAIRS = "a row of machine and time pairs per job"
_COUNTS = "the count of machines in each stage, then "
_SETUPS = ", then a matrix of setups per machine (row: the job before)"

LAYOUTS = {
    "machine-rows": RowLayout(_MACHINES, by_machine=True),
    "job-rows": RowLayout(_JOBS),
    "pairs": RowLayout(_PAIRS, pairs=True),
    "hybrid": RowLayout(_COUNTS + _JOBS, first_row="counts"),
    "hybrid-stage-rows": RowLayout(
        f"{_COUNTS}a row of times per stage", by_machine=True, first_row="counts"
    ),
    "hybrid-pairs": RowLayout(_COUNTS + _PAIRS, pairs=True, first_row="counts"),
    "due-dates": RowLayout(f"a row of due dates, then {_JOBS}", first_row="due"),
    "job-blocks": RowLayout(
        "each job's number, due date and times", before_each=("numbers", "due")
    ),
    "machine-rows-setups": RowLayout(_MACHINES + _SETUPS, by_machine=True, setups=True),
    "job-rows-setups": RowLayout(_JOBS + _SETUPS, setups=True),
    "pairs-setups": RowLayout(_PAIRS + _SETUPS, pairs=True, setups=True),
}


def cut(row: Numbers, widths: Iterable[int]) -> Iterator[Numbers]:
    """Cut one long row into rows of these widths, and one of whatever is left."""
    values = iter(row.values)
    for width in chain(widths, [len(row.values)]):
        if not (part := list(islice(values, width))):
            return
        yield row._replace(values=part)


def take(
    rows: Iterator[Numbers], wanted: Iterable[tuple[str, int]], *, wrapped: bool
) -> Parts | None:
    """Take the wanted rows, or give None. A `wrapped` row may go on over several lines."""
    parts: Parts = {}
    for role, width in wanted:
        if (row := next(rows, None)) is None:
            return None
        if wrapped and len(row.values) < width:
            row = Numbers(row.line, list(row.values))
            while len(row.values) < width and (more := next(rows, None)):
                row.values.extend(more.values)
        if len(row.values) != width:
            return None
        parts.setdefault(role, []).append(row)
    return parts


def is_size(value: Number) -> bool:
    return isinstance(value, int) and 0 < value < 10**9


def counts_up(values: Sequence[Number]) -> bool:
    """Whether numbers go 0, 1, 2... or 1, 2, 3..."""
    return values[0] in (0, 1) and all(value == values[0] + n for n, value in enumerate(values))
