"""The unit in a header, as in "Saw (h)", "saw_seconds", or "Saw (pcs/h)"."""

import re
import unicodedata
from itertools import takewhile
from typing import NamedTuple

from flowshop.files.tables import vocabulary as known
from flowshop.files.tables.sheet import Cell, as_text
from flowshop.files.tables.vocabulary import words

_BRACKETED = re.compile(r"(.*?)[\s_]*[(\[\uff08\uff3b](?:in )?([^()\[\]]*)[)\]\uff09\uff3d](.*)")
_TRAILING = re.compile(r"(.*?[^\s_,/])(?:[\s_]+in)?[\s_,/]+([^\W\d_]+)\.?")
_EDGE = " _-:,."
# After a slash, "Fold/Box" may be a machine's name, but "Fold/pc" is not.
_SURE_PIECES = ("pc", "pcs", "piece", "unit", "ea", "each", "stk", "stuck")


class PieceUnit(NamedTuple):
    """A header without its "min/pc" or "pcs/h", and what that says.

    A time in `unit` is for so many `pieces`, and a rate counts the pieces in a `period` of
    seconds. With neither, the header is about pieces but gives no time, as "kg/pc" is.
    """

    rest: str
    unit: str = ""
    pieces: int = 0
    period: float | None = None


def split_piece_unit(text: str) -> PieceUnit | None:
    """Find "min/pc", "time per 100 units", "pcs/h" or "unit time" in a header."""
    if re.search(r"(?i)\bs/u\b", text):  # short for setup
        return None
    parts = _parts(text)
    for at in (at for at, part in enumerate(parts[:-1]) if part in known.PER):
        digits = list(takewhile(str.isdecimal, parts[at + 1 : -1]))
        end = at + len(digits) + 2
        count, before, after = int("".join(digits) or 1), parts[at - 1] * (at > 0), parts[end - 1]
        is_spelt = "/" not in text
        # A shift or a working day has no one length.
        period = known.UNITS[after] * count if 0 < known.UNITS.get(after, 0) <= 3600 else None
        if after in known.PIECE and before in known.UNITS:
            return PieceUnit(_cut(text, at - 1, end), before, pieces=count)
        if after in (*known.PIECE, *known.UNITS, "shift") and before in known.PIECE:
            return PieceUnit(_cut(text, at - 1, end), period=period)
        if after in (*known.UNITS, "shift") and before in known.UNITS:
            return PieceUnit(text)  # hours a day
        if after in known.PIECE and (
            is_spelt or after in _SURE_PIECES or before in known.TIME_WORDS
        ):
            return PieceUnit(_cut(text, at, end), pieces=count)
        if period and (is_spelt or before in known.RATE):
            return PieceUnit(_cut(text, at, end), period=period)
    for start, end in known.spans(parts, known.PIECE_TIME):
        return PieceUnit(_cut(text, start, end), pieces=1)
    for start, end in known.spans(parts, known.HOURLY_RATE):
        return PieceUnit(_cut(text, start, end), period=3600)
    return None


def _parts(text: str) -> list[str]:
    return words(re.sub("[/\uff0f]", " per ", text)).split()


def _cut(text: str, start: int, end: int) -> str:
    """Take some of its words out of a text, and keep the spelling of the others."""
    parts, cuts = _parts(text), range(len(text) + 1)
    head = next((text[:at] for at in reversed(cuts) if _parts(text[:at]) == parts[:start]), "")
    tail = next((text[at:] for at in cuts if _parts(text[at:]) == parts[end:]), "")
    head, tail = head.rstrip(_EDGE + "([\uff08"), tail.lstrip(_EDGE + ")]\uff09")
    return f"{head} {tail}".strip()


def is_unit(cell: Cell) -> bool:
    text = as_text(cell)
    is_word_for_time = text.isalpha() and words(text) in known.TIME_WORDS
    text = re.sub(r"^in ", "", text.strip("()[] "))
    if "/" in text and (by_piece := split_piece_unit(text[:200])):
        return not by_piece.rest
    return not is_word_for_time and bool(_as_unit(text))


def split_unit(text: str) -> tuple[str, str]:
    """Give a header without its unit, and that unit as the vocabulary spells it."""
    if (match := _BRACKETED.fullmatch(text)) and (unit := _as_unit(match[2])):
        return (match[1] + match[3]).strip(), unit
    # "Press H" and "Line D" are machines, but "press_h" is in hours.
    if (match := _TRAILING.fullmatch(text)) and (unit := _as_unit(match[2])):
        short_unit = match[2] in ("h", "s") and not re.search(r"(?i)(machine|line|^m)$", match[1])
        if unit not in known.AMBIGUOUS_UNITS and (len(unit) > 1 or short_unit):
            return match[1], unit
    if words(text) in ("seconds", "minutes", "hours", "mins", "hrs"):
        return "", words(text)
    return text, ""


def _as_unit(text: str) -> str:
    symbol = unicodedata.normalize("NFKC", text).strip().casefold()
    if symbol in known.OTHER_UNITS:
        return symbol
    folded = words(text)
    if folded in known.UNITS or folded in known.CLOCKS:
        return folded
    return "pcs" if folded in known.PIECE and not folded.isascii() else ""
