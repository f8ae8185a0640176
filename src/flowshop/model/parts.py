"""The parts that a problem is made of. `Problem` checks them and keeps tidied copies."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from datetime import date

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
    """One machine of the line. Those with the same `stage` are alternatives.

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
    stage: str | None = None


@dataclass(frozen=True, slots=True)
class Job:
    """One piece of work. Its lists of times follow the machines' order.

    A `processing` time of None bars the job from that machine. A `removal` holds the machine
    after the processing, and a `transfer` holds the job.
    """

    name: str
    processing: Sequence[Number | None]
    setup: Sequence[Number] = ()
    _: KW_ONLY
    family: str | None = None
    release: Moment | str = 0
    due: Moment | str | None = None
    weight: Number = 1
    removal: Sequence[Number] = ()
    transfer: Sequence[Number] = ()


@dataclass(frozen=True)
class Statement:
    """The fields of a `Problem`, whether checked or not."""

    machines: Sequence[Machine]
    jobs: Sequence[Job]
    _: KW_ONLY
    downtime: Sequence[Downtime] = ()
    start: date | str | None = None
    timezone: str = "UTC"
    unit: str = "minutes"
    overtaking: bool | None = None
    objective: str | Sequence[str] = ()
