"""One machine's timetable, in ticks."""

from array import array
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from flowshop.model.calendar import TOO_LONG
from flowshop.model.errors import InputError

# The start and end of a job's setup, of its processing and of its removal.
Times = tuple[int, int, int, int, int, int]


@dataclass(frozen=True)
class Lane:
    """Each column follows `jobs`. A removal of no length starts and ends with the processing."""

    jobs: Sequence[int]
    setup_start: Sequence[int]
    setup_end: Sequence[int]
    start: Sequence[int]
    end: Sequence[int]
    removal_start: Sequence[int]
    removal_end: Sequence[int]
    setup_total: int  # the lengths of the setups, without their pauses

    def times(self) -> Iterator[Times]:
        setups, removals = (
            (self.setup_start, self.setup_end),
            (self.removal_start, self.removal_end),
        )
        return zip(*setups, self.start, self.end, *removals, strict=True)


def lane_of(jobs: Sequence[int], flat: list[int], setup_total: int) -> Lane:
    """Make a lane of its jobs' `Times`, laid end to end. Arrays take a fifth of lists' memory."""
    try:
        packed = array("q", flat)
    except OverflowError:
        raise InputError(TOO_LONG) from None
    setup_start, setup_end, start, end, removal_start, removal_end = (
        packed[i::6] for i in range(6)
    )
    return Lane(jobs, setup_start, setup_end, start, end, removal_start, removal_end, setup_total)
