"""The columns of a job table once their meaning is known, whatever its shape was."""

from collections.abc import Set
from dataclasses import dataclass, field
from typing import NamedTuple

from flowshop.files.tables.headings import read_heading
from flowshop.files.tables.sheet import Column

SIDE_TIMES = ("setup", "removal", "transfer")


class ListedMachine(NamedTuple):
    """A machine that is known to exist, from a list beside the table."""

    name: str
    where: str
    stage: str | None = None
    count: int | None = None  # type: ignore[assignment]


@dataclass
class MachineColumns:
    """One machine's times. `where` is the cell that names it.

    `sides` has its columns of `SIDE_TIMES`, and under "piece" the times or rates a piece that
    stand in for blanks. `absent` are the jobs that have no row for it in a table of operations.
    Where one column stands for a `count` of machines, each is `listed_as` that column's name.
    """

    name: str
    where: str
    processing: Column
    sides: dict[str, Column] = field(default_factory=dict)
    guessed: bool = False
    stage: str | None = None
    absent: Set[int] = frozenset()
    count: int = 1
    listed_as: str = ""

    def __post_init__(self) -> None:
        self.listed_as = self.listed_as or self.name


@dataclass
class JobFields:
    """Columns with a cell for each job. `extras` has family, release, due, weight and quantity."""

    machines: list[MachineColumns]
    names: Column | None
    extras: dict[str, Column] = field(default_factory=dict)

    @property
    def num_jobs(self) -> int:
        return len(self.machines[0].processing.cells)

    @property
    def is_per_piece(self) -> bool:
        return any(read_heading(column.unit_label).is_per_piece for column in self._times())

    @property
    def durations(self) -> list[Column]:
        return [column for column in self._times() if not _is_rate(column)]

    @property
    def numbers(self) -> list[Column]:
        """The columns that may hold numbers, beside the durations."""
        extras = (column for role, column in self.extras.items() if role != "family")
        return [*filter(_is_rate, self._times()), *extras]

    @property
    def moments(self) -> list[Column]:
        return [self.extras[name] for name in ("release", "due") if name in self.extras]

    def _times(self) -> list[Column]:
        every = (col for each in self.machines for col in (each.processing, *each.sides.values()))
        return list({id(column): column for column in every}.values())


def _is_rate(column: Column) -> bool:
    return bool(read_heading(column.unit_label).period)
