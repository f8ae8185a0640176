"""The columns of a job table once their meaning is known, whatever its shape was."""

from dataclasses import dataclass, field

from flowshop.files.tables.sheet import Column


@dataclass
class MachineColumns:
    """One machine's times. `where` is the cell that names it."""

    name: str
    where: str
    processing: Column
    setup: Column | None = None
    guessed: bool = False


@dataclass
class JobFields:
    """Columns with one cell for each job. `extras` holds family, release, due and weight."""

    machines: list[MachineColumns]
    names: Column | None
    extras: dict[str, Column] = field(default_factory=dict)

    @property
    def num_jobs(self) -> int:
        return len(self.machines[0].processing.cells)

    @property
    def durations(self) -> list[Column]:
        pairs = ((machine.processing, machine.setup) for machine in self.machines)
        return [column for pair in pairs for column in pair if column]

    @property
    def moments(self) -> list[Column]:
        return [self.extras[name] for name in ("release", "due") if name in self.extras]
