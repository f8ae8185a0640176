"""The file that was opened, and how it is read."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from typing import Any

from flowshop.files.inspection import Inspection, corrected, inspect
from flowshop.files.options import ReadOptions
from flowshop.model.dates import find_zone
from flowshop.model.errors import InputError

# These describe one file, and say nothing of the next with the same headers.
_OF_ONE_FILE = ("start", "skip_rows", "keep_rows", "instance")
_LISTS = ("count", "stage")
_USUAL = asdict(ReadOptions())


@dataclass(frozen=True)
class Source:
    """`options` are keywords of `read`. `zone` is the browser's, for a table that names none."""

    name: str
    data: bytes
    options: Mapping[str, Any] = field(default_factory=dict)
    zone: str | None = None
    remembered: bool = False  # whether the options came from an earlier file

    @cached_property
    def inspection(self) -> Inspection:
        found = inspect(self.data, self.name, ReadOptions(**self.options))
        problem, table, _ = found
        is_dated_table = problem and problem.start and table and not table.states_zone
        if is_dated_table and self.zone not in (None, "UTC") and "timezone" not in self.options:
            return inspect(self.data, self.name, ReadOptions(**self.options, timezone=self.zone))
        return found

    @property
    def headers(self) -> str:
        """Name the table's headers as they are found with no option given, if it has any."""
        table = (replace(self, options={}) if self.options else self).inspection.table
        return table.key if table else ""

    @property
    def lasting_options(self) -> dict[str, Any]:
        return {name: value for name, value in self.options.items() if name not in _OF_ONE_FILE}

    def with_option(self, option: str, text: str | None) -> "Source":
        """Set an option as it was typed, or with None leave it to the reader."""
        if option not in _USUAL:
            raise InputError("there is no such reading option.")
        value: object = text
        if text and option in _LISTS:
            value = [each.strip() for each in text.split(";")]
        elif text and option == "header_row" and text.isdecimal() and len(text) < 10:
            value = int(text)
        elif text and option in ("per_piece", "overtaking"):
            value = text == "true"
        return self._with(ReadOptions(**{**self.options, option: value}))

    def with_role(self, column: int, role: str, machine: str | None) -> "Source":
        table = self.inspection.table
        if not table or all(each.index != column for each in table.columns):
            raise InputError("the file has no such column.")
        return self._with(corrected(ReadOptions(**self.options), table, column, role, machine))

    def _with(self, options: ReadOptions) -> "Source":
        return replace(self, options=given_in(options), remembered=False)


def given_in(options: ReadOptions) -> dict[str, Any]:
    """Give the options that are set, as JSON holds them."""
    given = {name: value for name, value in asdict(options).items() if value != _USUAL[name]}
    return {name: list(each) if isinstance(each, tuple) else each for name, each in given.items()}


def known_zone(name: str | None) -> str | None:
    try:
        return find_zone(name).key
    except ValueError:
        return None
