"""JSON text to plain values, and a place in those values back to its line."""

import json
import re
from decimal import Decimal, InvalidOperation
from functools import cache
from itertools import accumulate
from typing import Any

from flowshop.model.errors import InputError, Place

MAX_DEPTH = 20
MAX_CONTAINERS = 2_000_000

_STRING = re.compile(rb'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
_GAP = re.compile(r"[\s,:]*")
_STEP = {ord("["): 1, ord("{"): 1, ord("]"): -1, ord("}"): -1}
_NOT_BRACKETS = bytes(set(range(256)) - set(_STEP))
_EXACT_IN_A_FLOAT = 16  # characters, so at most 15 digits


class RepeatedKeys(dict[str, Any]):
    """An object that gave some keys twice. `json` alone would silently keep the last."""

    repeated: list[str]


def parse(text: str, name: str) -> Any:
    """Read JSON, or raise InputError with the line and column of the fault."""
    _check_nesting(text, name)
    try:
        return json.loads(text, object_pairs_hook=_object, parse_float=_decimal)
    except json.JSONDecodeError as error:
        place = f"{name}, line {error.lineno}, column {error.colno}"
        raise InputError(f"{place}: this is not valid JSON: {_explain(error)}.") from None
    except (ValueError, InvalidOperation):
        raise InputError(f"{name}: a number in it is far beyond the limit of 1e+15.") from None


def _check_nesting(text: str, name: str) -> None:
    """Refuse what would overflow the parser's stack or the memory, before it starts."""
    brackets = _STRING.sub(b"", text.encode(errors="replace")).translate(None, _NOT_BRACKETS)
    steps = map(_STEP.__getitem__, brackets[: 2 * MAX_CONTAINERS])
    if max(accumulate(steps), default=0) > MAX_DEPTH:
        raise InputError(f"{name}: its brackets nest deeper than the limit of {MAX_DEPTH}.")
    if len(brackets) > 2 * MAX_CONTAINERS:
        raise InputError(
            f"{name}: it has more than {MAX_CONTAINERS:,} lists and objects, the limit."
        )


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) == len(pairs):
        return fields
    marked, seen = RepeatedKeys(fields), set()
    marked.repeated = []
    for key, _ in pairs:
        if key in seen:
            marked.repeated.append(key)
        seen.add(key)
    return marked


def _decimal(text: str) -> float | Decimal:
    return float(text) if len(text) <= _EXACT_IN_A_FLOAT else Decimal(text)


def _explain(error: json.JSONDecodeError) -> str:
    before, rest = error.doc[: error.pos].rstrip(), error.doc[error.pos :].lstrip()
    if not rest:
        return "the file ends too early. Check that it was saved whole"
    if "trailing comma" in error.msg or (before.endswith(",") and rest[0] in "]}"):
        return "remove the comma before the closing bracket"
    if rest.startswith(("//", "/*", "#")):
        return "remove the comment, which JSON does not allow"
    if rest[0] in "'\N{LEFT DOUBLE QUOTATION MARK}\N{DOUBLE LOW-9 QUOTATION MARK}":
        return 'write text in straight double quotes, as in "J1"'
    if rest.startswith("```"):
        return "remove the lines of backticks around it"
    if rest.startswith(("True", "False", "None")):
        return "write true, false and null in lower case"
    return error.msg[0].lower() + error.msg[1:].removesuffix(" at").removesuffix(" starting")


class Locator:
    """Finds places in a text that is valid JSON. It runs only once there are faults to report."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._decoder = json.JSONDecoder()
        self._children = cache(self._find_children)

    def line(self, place: Place) -> int:
        """Give the line of a place, or of as much of it as the text has."""
        offset = self._past_gap(0)
        for step in place:
            children = self._children(offset)
            if step not in children:
                break
            offset = children[step]
        return self._text.count("\n", 0, offset) + 1

    def _find_children(self, offset: int) -> dict[str | int, int]:
        text, opening = self._text, self._text[offset]
        children: dict[str | int, int] = {}
        if opening not in "[{":
            return children
        offset = self._past_gap(offset + 1)
        while text[offset] not in "]}":
            key: str | int = len(children)
            if opening == "{":
                key, offset = self._skip_value(offset)
            children[key] = offset
            _, offset = self._skip_value(offset)
        return children

    def _skip_value(self, offset: int) -> tuple[Any, int]:
        value, end = self._decoder.raw_decode(self._text, offset)
        return value, self._past_gap(end)

    def _past_gap(self, offset: int) -> int:
        gap = _GAP.match(self._text, offset)
        return gap.end() if gap else offset
