"""What one header says about its column."""

import json
import re
from collections.abc import Container, Mapping
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from flowshop.files.tables import vocabulary as known
from flowshop.files.tables.heading_units import PieceUnit, split_piece_unit, split_unit
from flowshop.files.tables.sheet import Cell, Verbatim, as_text
from flowshop.files.tables.vocabulary import spans, words

_QUOTED = re.compile(r'(".*")(.*)')
_NUMBERED = re.compile(r"(\D+) (?:\d+|[a-z])")
_EDGE = " _-:.,/\N{EN DASH}"
_LONGEST_HEADER = 200


class Heading(NamedTuple):
    """A header taken apart. "Saw time (h)" has the name "Saw time" and the stem "Saw".

    `role` is job, family, release, due, weight, setup, time (it says that it holds times), other
    (it is known not to), or "" if the header does not tell. No guess overrules a `stated` role.
    Beside its neighbours it may turn out to be removal, transfer, or piece: a second way to a
    machine's time. A time is for so many `pieces`, and a rate counts them in a `period` of seconds.
    """

    role: str
    name: str
    stem: str
    seconds: float | None = None
    clock: str | None = None
    stated: bool = False
    pieces: int = 0
    period: float | None = None

    @property
    def is_per_piece(self) -> bool:
        return bool(self.pieces or self.period)

    @property
    def is_bare(self) -> bool:
        """Whether it names no machine. A data frame renames its repeats to "setup.1"."""
        return not self.stem or (self.stem.isdigit() and self.name.endswith(f".{self.stem}"))


@lru_cache(maxsize=1024, typed=True)
def read_heading(cell: Cell) -> Heading:
    text = as_text(cell)
    if isinstance(cell, Verbatim):
        return Heading("time", cell, cell, stated=True)
    if quoted := _QUOTED.fullmatch(text):
        with suppress(ValueError):
            exact, rest = Verbatim(json.loads(quoted[1])), read_heading(quoted[2].strip())
            rest = as_side_time(rest, known.SIDE_TIMES) or rest
            if not rest.stem:
                role = rest.role if rest.role in ("setup", *known.SIDE_TIMES) else "time"
                return rest._replace(role=role, name=exact, stem=exact, stated=True)
    text = " ".join(text.split())
    if len(text) > _LONGEST_HEADER:
        return Heading("", text, text)
    by_piece = split_piece_unit(text)
    return _per_piece(text, by_piece) if by_piece else _whole(text)


def as_side_time(heading: Heading, kinds: Mapping[str, Container[str]]) -> Heading | None:
    """Read a header as a removal or a transfer, if it has one of these words at either end."""
    for kind, phrases in kinds.items():
        if (stem := _without(heading.name, phrases)) is not None:
            return heading._replace(role=kind, stem=stem)
    return None


def _per_piece(text: str, by_piece: PieceUnit) -> Heading:
    rest, unit, pieces, period = by_piece
    if period and (machine := _without(rest, known.RATE)) is not None:
        rest = machine
    heading = _whole(rest)
    if heading.role == "job":  # Order/Unit
        return _whole(text)
    is_time = heading.role in ("", "time", "setup") or _without(rest, known.TRANSFER) == ""
    if not is_time or not (pieces or period):
        return Heading("other", text, text)
    if heading.role != "setup":
        heading = heading._replace(role="time", name=heading.stem or heading.name)
    seconds = None if period else known.UNITS.get(unit, heading.seconds)
    return heading._replace(seconds=seconds, pieces=pieces, period=period)


def _whole(text: str) -> Heading:
    name, unit = split_unit(text)
    if unit in known.OTHER_UNITS:
        return Heading("other", name, name)
    heading = Heading(
        "time" * bool(unit), name, name, known.UNITS.get(unit), known.CLOCKS.get(unit)
    )
    parts = words(name).split()
    return next(filter(None, (rule(heading, parts) for rule in _RULES if parts)), heading)


def rank(cell: Cell, nouns: Mapping[str, int]) -> int | None:
    """Find a header such as "Order no." among some nouns, and give its rank."""
    text = words(cell)
    head, _, last = text.rpartition(" ")
    first, _, tail = text.partition(" ")
    forms = (text, head * (last in known.IDENTIFIER), tail * (first in known.IDENTIFIER))
    return next((nouns[form] for form in forms if form in nouns), None)


def numbered_noun(label: Cell) -> str:
    """Give "station" for "Station 2" or "Station B", and nothing for a label with no number."""
    match = _NUMBERED.fullmatch(words(label))
    return match[1] if match else ""


def is_numbered_machine(label: Cell) -> bool:
    return (noun := numbered_noun(label)) in known.MACHINE or noun in ("m", "mc", "mach")


def _job_field(heading: Heading, parts: list[str]) -> Heading | None:
    """Due date, Customer due date."""
    own = parts[1:] if parts[0] in known.FIELD_OWNERS else []
    for text in (parts, own):
        for field, names in known.FIELDS.items():
            for start, end in spans(text, names):
                if not start and (end == len(text) or " ".join(text[end:]) in known.FIELD_ENDINGS):
                    return heading._replace(role=field)
    return None


def _never_a_time(heading: Heading, parts: list[str]) -> Heading | None:
    """Total time, Due week, Waste %, Daily capacity."""
    is_other = (
        _begins(parts, known.TOTAL)
        or _ends(parts, known.TOTAL)
        or {"due", "deadline"} & set(parts)
        or heading.name.endswith(tuple("%€$£"))
        or any(spans(parts, known.ABOUT_MACHINES))
        or _without(heading.name, known.TRANSFER) == ""
    )
    return heading._replace(role="other") if is_other else None


def _setup(heading: Heading, parts: list[str]) -> Heading | None:
    """Saw setup, Setup time on Saw; but not Setup cost or Setup start."""
    if (stem := _without(heading.name, known.SETUP)) is None:
        return None
    if _ends_in_a_measure(parts) or words(stem) in ("start", "end"):
        return heading._replace(role="other")
    return heading._replace(role="setup", stem=stem)


def _job_name(heading: Heading, parts: list[str]) -> Heading | None:
    """Order no., Job/Machine."""
    is_job = not heading.role and rank(re.split(r"[\\/]", heading.name)[0], known.JOB) is not None
    return heading._replace(role="job") if is_job else None


def _only_other_words(heading: Heading, parts: list[str]) -> Heading | None:
    """Customer type, Lead time, n_items; but not Unit 2."""
    stem = _without(heading.name, known.PROCESSING)
    parts = parts if stem is None else words(stem).split()
    parts = parts[1:] if parts[1:] and parts[0] == "n" else parts
    about = [part for part in parts if not part.isdigit()]
    covered = {at for start, end in spans(about, known.NO_MACHINE) for at in range(start, end)}
    if not about or len(covered) < len(about):
        return None
    numbered = len(about) < len(parts) and about[0] not in ("unnamed", "level")
    return None if numbered else heading._replace(role="other")


def _said_time(heading: Heading, parts: list[str]) -> Heading | None:
    """Saw time, p_Saw, Saw (min)."""
    if (stem := _without(heading.name, known.PROCESSING)) is not None:
        return heading._replace(role="time", stem=stem)
    return heading if heading.role else None


def _measure(heading: Heading, parts: list[str]) -> Heading | None:
    """Paint cost, Number of doors."""
    is_other = _ends_in_a_measure(parts) or _begins(parts, known.LEADING)
    return heading._replace(role="other") if is_other else None


# The first rule that knows a header decides.
_RULES = (_job_field, _never_a_time, _setup, _job_name, _only_other_words, _said_time, _measure)


def _begins(parts: list[str], phrases: Container[str]) -> bool:
    return any(start == 0 for start, _ in spans(parts, phrases))


def _ends(parts: list[str], phrases: Container[str]) -> bool:
    return any(end == len(parts) for _, end in spans(parts, phrases))


def _ends_in_a_measure(parts: list[str]) -> bool:
    # In Chinese the word for "no." follows a machine's number.
    identifies = parts[-1] in known.IDENTIFIER - {"key"} and not "".join(parts[-2:-1]).isdigit()
    return identifies or _ends(parts, known.MEASURE) or parts[-1].endswith(known.COMPOUND_ENDINGS)


def _without(name: str, phrases: Container[str]) -> str | None:
    """Take a phrase, with any "time" or "on", off either end of a name. None if none is there."""

    def is_phrase(run: list[str]) -> bool:
        linked = [word for word in run if word not in known.LINKS]
        bare = [word for word in linked if word not in known.TIME_WORDS]
        forms = (run, linked, bare) if run[0] not in known.LINKS else ()
        return any(" ".join(form) in phrases for form in forms)

    parts = words(name).split()
    if parts and is_phrase(parts):
        return ""
    for size in range(min(len(parts) - 1, 6), 0, -1):
        if is_phrase(parts[:size]):
            rest, stems = parts[size:], (name[cut:] for cut in range(1, len(name)))
        elif is_phrase(parts[-size:]) and (size > 1 or len(parts[-1]) > 1):
            rest, stems = parts[:-size], (name[:cut] for cut in range(len(name) - 1, 0, -1))
        else:
            continue
        stem = next((stem for stem in stems if words(stem).split() == rest), " ".join(rest))
        return re.sub(r"^[(\[](.*)[)\]]$|^[)\]]\s*|\s*[(\[]$", r"\1", stem.strip(_EDGE))
    return None
