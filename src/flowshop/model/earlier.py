"""A plan as it was written down, and perhaps edited since. Nothing in it is checked yet."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from flowshop.model.dates import Moment


class PlannedOperation(NamedTuple):
    """One row of a plan. A blank time is None.

    `from_family` is the machine's family before the setup, where that was not the family of the
    job before. `place` names the row in messages, as in "plan.xlsx, sheet Plan, row 7".
    """

    job: str
    machine: str
    setup_start: Moment | None = None
    setup_end: Moment | None = None
    start: Moment | None = None
    end: Moment | None = None
    removal_end: Moment | None = None
    family: str | None = None
    from_family: str | None = None
    place: str = ""


@dataclass(frozen=True)
class EarlierPlan:
    """Any of rows, sequences and an order.

    The machines' turns come from `sequences`, else from the rows' times, else from `order`.
    Numbers count `unit` from `start`, or where those are None as the problem's own do.
    """

    operations: Sequence[PlannedOperation] = ()
    sequences: Mapping[str, Sequence[str]] | None = None
    order: Sequence[str] | None = None
    start: datetime | None = None
    unit: str | None = None
