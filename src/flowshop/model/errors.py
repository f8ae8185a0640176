"""The one exception family."""

from collections.abc import Iterable
from typing import NamedTuple

MAX_FAULTS_SHOWN = 20

Place = tuple[str | int, ...]


class FlowshopError(Exception):
    """Anything that flowshop refuses or cannot do. The message is meant for the user."""


class Fault(NamedTuple):
    """One thing wrong with the input.

    `place` is the path to it in the problem, such as `("jobs", 3, "processing", 1)`, which a
    reader can turn into a cell or a line.
    """

    message: str
    place: Place = ()


class InputError(FlowshopError, ValueError):
    """Bad input: a problem, a file or an option. Holds every fault that was found."""

    def __init__(self, faults: str | Iterable[Fault]) -> None:
        self.faults = (Fault(faults),) if isinstance(faults, str) else tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        lines = [fault.message for fault in self.faults[:MAX_FAULTS_SHOWN]]
        if len(self.faults) > MAX_FAULTS_SHOWN:
            lines.append(f"... and {len(self.faults) - MAX_FAULTS_SHOWN:,} more.")
        return "\n".join(lines)
