"""What one header says about its column."""

import json
import re
import unicodedata
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from flowshop.files.tables import vocabulary as known
from flowshop.files.tables.sheet import Cell, Verbatim, as_text
from flowshop.files.tables.vocabulary import words

_BRACKETED = re.compile(r"(.*?)[\s_]*[(\[\uff08\uff3b](?:in )?([^()\[\]]*)[)\]\uff09\uff3d](.*)")
_TRAILING = re.compile(r"(.*?[^\s_,/])(?:[\s_]+in)?[\s_,/]+([^\W\d_]+)\.?")
_QUOTED = re.compile(r'(".*")(.*)')
_PIECE = r"(?:pcs?|pieces?|units?|parts?|items?|ea|each|stk|stück)"
_PERIOD = r"(?:s|min|minute|h|hr|hour|shift|day)"
_PER_PIECE = re.compile(rf"(?i)(?:/|\bper\b) ?{_PIECE}\b|\b{_PIECE} ?(?:/|per\b) ?{_PERIOD}\b")
_COUNT_OF = re.compile(r"(?:no|nr|num|number) of |(?:qty|quantity|anzahl) ")
_EDGE = " _-:.,/\N{EN DASH}"
_LONGEST_HEADER = 200


class Heading(NamedTuple):
    """A header taken apart. "Saw time (h)" has the name "Saw time" and the stem "Saw".

    `role` is job, family, release, due, weight, setup, time (it says that it holds times), other
    (it is known not to), or "" if the header does not tell.
    """

    role: str
    name: str
    stem: str
    seconds: float | None = None
    clock: str | None = None


@lru_cache(maxsize=1024, typed=True)
def read_heading(cell: Cell) -> Heading:
    text = as_text(cell)
    if isinstance(cell, Verbatim):
        return Heading("time", cell, cell)
    if quoted := _QUOTED.fullmatch(text):
        with suppress(ValueError):
            exact, rest = Verbatim(json.loads(quoted[1])), read_heading(quoted[2].strip())
            if not rest.stem:
                role = "setup" if rest.role == "setup" else "time"
                return rest._replace(role=role, name=exact, stem=exact)
    text = " ".join(text.split())
    if len(text) > _LONGEST_HEADER:
        return Heading("", text, text)
    if is_per_piece(text):
        return Heading("other", text, text)
    name, unit = _split_unit(text)
    if unit in known.OTHER_UNITS:
        return Heading("other", name, name)
    role, stem = _role(name, has_unit=bool(unit))
    return Heading(role, name, stem, known.UNITS.get(unit), known.CLOCKS.get(unit))


def is_per_piece(title: str) -> bool:
    """Whether a header gives a time for one piece, or pieces for a time."""
    return bool(_PER_PIECE.search(title[:_LONGEST_HEADER].replace("_", " ")))


def is_unit(cell: Cell) -> bool:
    return bool(_as_unit(re.sub(r"^in ", "", as_text(cell).strip("()[] "))))


def rank(cell: Cell, nouns: tuple[str, ...]) -> int | None:
    """Find a header such as "Order no." among some nouns, and give its place in their list."""
    text = words(cell)
    head, _, last = text.rpartition(" ")
    first, _, tail = text.partition(" ")
    forms = (text, head * (last in known.IDENTIFIER), tail * (first in known.IDENTIFIER))
    return next((nouns.index(form) for form in forms if form in nouns), None)


def _as_unit(text: str) -> str:
    symbol = unicodedata.normalize("NFKC", text).strip().casefold()
    if symbol in known.OTHER_UNITS:
        return symbol
    folded = words(text)
    return folded if folded in known.UNITS or folded in known.CLOCKS else ""


def _split_unit(text: str) -> tuple[str, str]:
    if (match := _BRACKETED.fullmatch(text)) and (unit := _as_unit(match[2])):
        return (match[1] + match[3]).strip(), unit
    # "Press H" and "Line D" are machines, but "press_h" is in hours. A "due day" is no unit.
    if (match := _TRAILING.fullmatch(text)) and (unit := _as_unit(match[2])) not in ("", "day"):
        short_unit = match[2] in ("h", "s") and not re.search(r"(?i)(machine|line|^m)$", match[1])
        if len(unit) > 1 or short_unit:
            return match[1], unit
    if words(text) in ("seconds", "minutes", "hours", "mins", "hrs"):
        return "", words(text)
    return text, ""


def _role(name: str, *, has_unit: bool) -> tuple[str, str]:
    text = words(name)
    parts = text.split()
    if field := _field(parts) or (parts and parts[0] in known.FIELD_OWNERS and _field(parts[1:])):
        return field, name
    is_total = parts and (parts[0] in known.TOTAL or parts[-1] in known.TOTAL)
    if is_total or {"due", "deadline"} & set(parts) or name.endswith(tuple("%€$£")):
        return "other", name
    if (stem := _without(name, known.SETUP)) is not None:
        is_time = parts[-1] not in known.NO_MACHINE_ENDING and words(stem) not in ("start", "end")
        return ("setup", stem) if is_time else ("other", name)
    if rank(re.split(r"[\\/]", name)[0], known.JOB) is not None and not has_unit:
        return "job", name
    stem = _without(name, known.PROCESSING)
    parts = words(name if stem is None else stem).split()
    about = [part for part in parts if not part.isdigit()]
    if about and all(part in known.NO_MACHINE for part in about):
        numbered = len(about) < len(parts) and about[0] not in ("unnamed", "level")
        if not numbered:
            return "other", name
    if stem is not None or has_unit:
        return "time", name if stem is None else stem
    is_other = parts and (parts[-1] in known.NO_MACHINE_ENDING or _COUNT_OF.match(text))
    return ("other" if is_other else ""), name


def _field(parts: list[str]) -> str:
    """Tell family, release, due or weight from words such as "due date"."""
    for field, names in known.FIELDS.items():
        for cut in range(len(parts), 0, -1):
            ending = " ".join(parts[cut:])
            if " ".join(parts[:cut]) in names and (not ending or ending in known.FIELD_ENDINGS):
                return field
    return ""


def _without(name: str, affixes: tuple[str, ...]) -> str | None:
    """Take one of some words off either end of a name, or give None if none is there."""
    text = words(name)
    if text in affixes:
        return ""
    for affix in affixes:
        if text.startswith(affix + " "):
            rest = text[len(affix) + 1 :]
            stems = (name[cut:] for cut in range(1, len(name)))
        elif text.endswith(" " + affix) and len(affix) > 1:
            rest = text[: -len(affix) - 1]
            stems = (name[:cut] for cut in range(len(name) - 1, 0, -1))
        else:
            continue
        stem = next((stem for stem in stems if words(stem) == rest), rest).strip(_EDGE)
        stem = re.sub(r"(?i)^(?:on|for|at)[ _]+|\s*[(\[]$", "", stem)
        return re.sub(r"^[(\[](.*)[)\]]$|^[)\]]\s*", r"\1", stem)
    return None
