"""What a reader has to tell: how it read the file, and what is wrong with it."""

from collections.abc import Iterable, Sequence
from itertools import islice
from typing import NoReturn

from flowshop.files.tables.sheet import Address, Sheet, Spot, Table
from flowshop.model.errors import Fault, InputError, Place

_MAX_FAULTS = 1000
_MAX_LISTED = 12


class Log:
    """Collects notes, and faults so that they are reported together."""

    def __init__(self) -> None:
        self.notes: list[str] = []
        self.faults: list[Fault] = []
        # For showing the reading: the cell that a doubt or a fault is about, the table as far as
        # it was found, and each column's role with its machine.
        self.doubts: set[str] = set()
        self.addresses: dict[str, Address] = {}
        self.sheets: Sequence[str] = ()
        self.sheet: Sheet | None = None
        self.table: Table | None = None
        self.is_operations = False
        self.states_zone = False
        self.roles: dict[int, tuple[str, str | None]] = {}

    def note(self, sentence: str) -> None:
        if sentence not in self.notes:
            self.notes.append(sentence)

    def doubt(self, where: str, sentence: str) -> None:
        """Note a guess that may well be wrong."""
        self.note(sentence)
        self.doubts.add(sentence)
        self._locate(sentence, where)

    def fault(self, where: str, message: str, place: Place = ()) -> None:
        stop = "" if message[-1] in ".?" else "."
        self.faults.append(Fault(f"{where}: {message}{stop}", place))
        self._locate(self.faults[-1].message, where)
        if len(self.faults) >= _MAX_FAULTS:
            self.raise_faults()

    def refuse(self, where: str, message: str) -> NoReturn:
        """Report a fault that leaves nothing to read on with."""
        self.fault(where, message)
        raise InputError(self.faults)

    def raise_faults(self) -> None:
        if self.faults:
            raise InputError(self.faults)

    def _locate(self, message: str, where: str) -> None:
        if isinstance(where, Spot):
            self.addresses.setdefault(message, where.address)


def listing(items: Iterable[str]) -> str:
    """Join the first few items, and count the rest."""
    rest = iter(items)
    shown = ", ".join(islice(rest, _MAX_LISTED))
    more = sum(1 for _ in rest)
    return f"{shown} and {more:,} more" if more else shown
