"""Read each row's times. Where a time is both a number and a date, the two must agree."""

from collections.abc import Iterator, Sequence
from datetime import UTC, date, datetime, timedelta
from typing import NamedTuple
from zoneinfo import ZoneInfo

from flowshop.files.options import ReadOptions
from flowshop.files.plans.entries import TIMES, PlanRow
from flowshop.files.plans.spellings import Spellings
from flowshop.files.tables.log import Log
from flowshop.files.tables.vocabulary import words
from flowshop.model.dates import SECONDS_PER_UNIT, Moment, find_zone
from flowshop.model.numbers import Number, plain
from flowshop.model.problem import Problem, line_of
from flowshop.model.wording import quote

_TWINS = [(name, f"{name}_at") for name in TIMES]
_SAMPLE = 200
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)

_Value = Number | datetime | None


class Zero(NamedTuple):
    """What a plan's numbers count, and from when, in seconds since 1970."""

    timestamp: float
    unit: str

    @property
    def start(self) -> datetime:
        return _EPOCH + timedelta(seconds=self.timestamp)


class Times:
    """The times of all rows, and the `zero` of those that are numbers, if the plan tells it."""

    def __init__(
        self, entries: Sequence[PlanRow], problem: Problem, options: ReadOptions, log: Log
    ) -> None:
        self.log, self.line, self.zone = log, line_of(problem), find_zone(problem.timezone)
        origin = self.line.origin
        own = Zero(origin.timestamp, problem.unit) if origin else None
        cells = {e.cells[key] for e in entries for twin in _TWINS for key in twin if key in e.cells}
        self.spellings = Spellings(cells, own and own.start, options, log)
        # A dispatch list has dates alone. A number among them is a date that lost its format.
        self.all_dates = 2 * sum(isinstance(cell, date) for cell in cells) > len(cells) and not any(
            "start_at" in entry.cells for entry in entries
        )
        values = [list(self._values(entry)) for entry in entries]
        dates = [v for row in values for twin in row for v in twin if isinstance(v, datetime)]
        # A spreadsheet saves a date as it shows it, which is mostly without the seconds.
        self.slack = 1 if any(moment.second or moment.microsecond for moment in dates) else 60
        self.zero = self._fitted_zero(values, own)
        if self.zero and own and self.zero != own:
            log.note(
                f"Placed the plan by its dates: its numbers count {self.zero.unit} from "
                f"{self.zero.start.astimezone(self.zone):%Y-%m-%d %H:%M}."
            )
        self.rows = [self._settled(*row) for row in zip(entries, values, strict=True)]

    def _values(self, entry: PlanRow) -> Iterator[tuple[_Value, _Value]]:
        for name, twin in _TWINS:
            yield self._value(entry, name, self.all_dates), self._value(entry, twin, True)

    def _value(self, entry: PlanRow, key: str, is_date: bool) -> _Value:
        if key not in entry.cells:
            return None
        try:
            return self.spellings.read(entry.cells[key], is_date)
        except ValueError as error:
            self.log.fault(entry.place, f"{entry.subject}: {key} {error}")
            return None

    def _fitted_zero(
        self, values: Sequence[Sequence[tuple[_Value, _Value]]], own: Zero | None
    ) -> Zero | None:
        """Give the zero that most numbers and dates agree on."""
        pairs = [
            (number, moment)
            for row in values[:: 1 + len(values) // _SAMPLE]
            for number, moment in row
            if isinstance(number, int | float) and isinstance(moment, datetime)
        ]
        units = sorted(SECONDS_PER_UNIT, key=lambda unit: unit != (own and own.unit))
        zeros = dict.fromkeys(
            Zero(round(second), unit)
            for unit in units
            for number, moment in pairs[:: 1 + len(pairs) // 20]
            if abs(second := _seconds(moment, self.zone) - number * SECONDS_PER_UNIT[unit]) < 1e11
            and second > -1e10
        )
        return max(
            [own, *zeros] if own and pairs else zeros,
            key=lambda zero: sum(self._agree(*pair, zero) for pair in pairs),
            default=None,
        )

    def _agree(self, number: Number, moment: datetime, zero: Zero | None) -> bool:
        counted = zero.timestamp + number * SECONDS_PER_UNIT[zero.unit] if zero else None
        # In the hour that the clocks repeat, a local time is either of two moments.
        return counted is not None and any(
            abs(_seconds(moment.replace(fold=fold), self.zone) - counted) < self.slack
            for fold in (0, 1)
        )

    def _same(self, first: _Value, second: _Value) -> bool:
        if isinstance(first, int | float) and isinstance(second, datetime):
            return self._agree(first, second, self.zero)
        return first == second

    def _settled(self, entry: PlanRow, row: Sequence[tuple[_Value, _Value]]) -> list[Moment | None]:
        times: list[Moment | None] = []
        repeated = False
        for (name, twin), (first, second) in zip(_TWINS, row, strict=True):
            if first is not None and second is not None and not self._same(first, second):
                self.log.fault(
                    entry.place,
                    f"{entry.subject}: {name} is {quote(entry.cells[name])}, but {twin} is "
                    f"{quote(entry.cells[twin])}, another time. Clear the one that is wrong",
                )
            value: Moment | None = second if first is None else first
            if isinstance(value, datetime):
                repeated = repeated or self._is_repeated(value, name, entry)
                value = self._exact(value.replace(fold=repeated))
            times.append(value)
        return times

    def _is_repeated(self, moment: datetime, name: str, entry: PlanRow) -> bool:
        """Whether the row says that a time is in the second pass of the hour that repeats."""
        if words(name) in map(words, str(entry.cells.get("repeated_hour", "")).split(",")):
            return True
        # The first release says it only in a note: "Clocks go back: 02:30 CEST to 02:30 CET."
        since, _, until = str(entry.cells.get("note", "")).partition("go back")[2].partition(" to ")
        later = moment.replace(tzinfo=self.zone, fold=1)
        is_twice = later.utcoffset() != later.replace(fold=0).utcoffset()
        return is_twice and f"{later:%H:%M %Z}" in (until if name == "end" else since)

    def _exact(self, moment: datetime) -> Moment:
        """Give a date in a form that keeps its pass of a repeated hour, and parts of a second."""
        origin, ticks = self.line.origin, self.line.ticks_per_unit
        seconds = _seconds(moment, self.zone)
        if moment.microsecond and origin and not self.zero:
            count = round((seconds - origin.timestamp) * ticks / origin.seconds_per_unit)
            if abs(origin.timestamp + count * origin.seconds_per_unit / ticks - seconds) < 0.002:
                return plain(count, ticks)
        if moment.microsecond or moment.fold:
            return _EPOCH + timedelta(seconds=round(seconds))
        return moment


def _seconds(moment: datetime, zone: ZoneInfo) -> float:
    return (moment.replace(tzinfo=moment.tzinfo or zone) - _EPOCH).total_seconds()
