"""A plan's rows in any format, and the turn of the jobs in them, however they are sorted."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from flowshop.files.tables.log import Log, listing
from flowshop.files.tables.numbers import rough
from flowshop.files.tables.sheet import Cell
from flowshop.model.earlier import PlannedOperation
from flowshop.model.wording import quote

TIMES = ("setup_start", "setup_end", "start", "end", "removal_end")
FAMILIES = ("family", "from_family")
KEYS = ("job", "machine", *FAMILIES, *TIMES, *(f"{name}_at" for name in TIMES))


class PlanRow(NamedTuple):
    """The filled cells of one operation by their keys, and what messages call its row."""

    place: str
    cells: dict[str, Cell]

    @property
    def subject(self) -> str:
        return f"job {quote(self.cells['job'])} on {quote(self.cells['machine'])}"


def sequences_of(
    entries: Sequence[PlanRow], operations: Sequence[PlannedOperation], log: Log
) -> dict[str, list[str]]:
    """Follow the positions. A row that has none, or the same, follows the row above it."""
    by_machine: dict[str, list[tuple[float, PlannedOperation]]] = {}
    for entry, operation in zip(entries, operations, strict=True):
        own = by_machine.setdefault(operation.machine, [])
        cell = entry.cells.get("position")
        position = rough(cell) if cell is not None else own[-1][0] if own else 0
        if position is None:
            log.fault(entry.place, f"{entry.subject}: the position is {quote(cell)}, not a number")
        own.append((position or 0, operation))
    sequences, doubtful = {}, []
    for machine, own in by_machine.items():
        in_turn = [operation for _, operation in sorted(own, key=lambda pair: pair[0])]
        sequences[machine] = [operation.job for operation in in_turn]
        if in_turn != [operation for _, operation in own] or not _start_in_turn(in_turn):
            doubtful.append(quote(machine))
    if doubtful:
        log.note(
            f"On {listing(doubtful)}, the rows, their numbers and their starts are not all in one "
            "order. Work that has not begun follows the numbers. To move a job, change its number, "
            "or clear them all to follow the rows."
        )
    return sequences


def order_of(
    entries: Sequence[PlanRow], operations: Sequence[PlannedOperation]
) -> list[str] | None:
    """Give the common order, if each job has a position of its own on all its machines.

    The sequences alone leave it open between jobs that share no machine.
    """
    places = {
        (rough(entry.cells.get("position", "")), operation.job)
        for entry, operation in zip(entries, operations, strict=True)
    }
    job_at = {position: job for position, job in places if position is not None}
    is_order = len(set(job_at.values())) == len(places)
    return [job_at[position] for position in sorted(job_at)] if is_order else None


def _start_in_turn(operations: Sequence[PlannedOperation]) -> bool:
    starts = [operation.start for operation in operations if operation.start is not None]
    try:
        return all(before <= after for before, after in pairwise(starts))  # type: ignore[operator]
    except TypeError:  # numbers beside dates
        return True
