"""The unit in a header, as in "Saw (h)" or "saw_seconds"."""

import re
import unicodedata

from flowshop.files.tables import vocabulary as known
from flowshop.files.tables.sheet import Cell, as_text
from flowshop.files.tables.vocabulary import words

_BRACKETED = re.compile(r"(.*?)[\s_]*[(\[\uff08\uff3b](?:in )?([^()\[\]]*)[)\]\uff09\uff3d](.*)")
_TRAILING = re.compile(r"(.*?[^\s_,/])(?:[\s_]+in)?[\s_,/]+([^\W\d_]+)\.?")
_PIECE = r"(?:pcs?|pieces?|units?|parts?|items?|ea|each|stk|stück)"
_PERIOD = r"(?:s|min|minute|h|hr|hour|shift|day)"
_PER_PIECE = re.compile(rf"(?i)(?:/|\bper\b) ?{_PIECE}\b|\b{_PIECE} ?(?:/|per\b) ?{_PERIOD}\b")


def is_per_piece(title: str) -> bool:
    """Whether a header gives a time for one piece, or pieces for a time."""
    return bool(_PER_PIECE.search(title[:200].replace("_", " ")))


def is_unit(cell: Cell) -> bool:
    text = as_text(cell)
    is_word_for_time = text.isalpha() and words(text) in known.TIME_WORDS
    return not is_word_for_time and bool(_as_unit(re.sub(r"^in ", "", text.strip("()[] "))))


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
    return folded if folded in known.UNITS or folded in known.CLOCKS else ""
