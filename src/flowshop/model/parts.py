"""The parts that a problem is made of. `Problem` checks them and keeps tidied copies."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass

from flowshop.model.dates import Moment
from flowshop.model.numbers import Number


@dataclass(frozen=True, slots=True)
class Downtime:
    """The window [start, end). Work pauses over it if `resumable`, and otherwise waits for it."""

    start: Moment | str
    end: Moment | str
    resumable: bool = True


@dataclass(frozen=True, slots=True)
class Shift:
    """Weekly working hours, such as `Shift("Mon-Fri", "22:00", "06:00")`."""

    days: str
    start: str
    end: str


@dataclass(frozen=True, slots=True)
class Machine:
    """One stage of the line.

    `anticipatory` lets a setup start before its job arrives. `changeover[a][b]` is the extra
    setup from family `a` to family `b`. With `shifts` the machine works only in them, and
    `resumable` says whether work may pause between two.
    """

    name: str
    downtime: Sequence[Downtime] = ()
    _: KW_ONLY
    anticipatory: bool = True
    changeover: Mapping[str, Mapping[str, Number]] | None = None
    initial_family: str | None = None
    shifts: Sequence[Shift] = ()
    resumable: bool = True


@dataclass(frozen=True, slots=True)
class Job:
    """One piece of work. `processing` and `setup` follow the machines' order."""

    name: str
    processing: Sequence[Number]
    setup: Sequence[Number] = ()
    _: KW_ONLY
    family: str | None = None
    release: Moment | str = 0
    due: Moment | str | None = None
    weight: Number = 1
