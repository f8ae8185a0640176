"""A plan's rows before their cells are read, whichever format they came in."""

from typing import NamedTuple

from flowshop.files.tables.sheet import Cell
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
