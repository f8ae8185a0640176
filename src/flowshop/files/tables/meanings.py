"""What a table's headers mean: by the user's word, or as the symbols of papers (s1,a,s2,b)."""

import re
import unicodedata
from collections.abc import Sequence

from flowshop.files.options import ReadOptions
from flowshop.files.tables import vocabulary as known
from flowshop.files.tables.fields import SIDE_TIMES
from flowshop.files.tables.headings import Heading, as_side_time, read_heading
from flowshop.files.tables.numbers import rough
from flowshop.files.tables.references import find_columns, stated_meanings
from flowshop.files.tables.sheet import Column, Table, Verbatim
from flowshop.files.tables.side_times import machines_meant

_FIELDS = {"r": "release", "d": "due", "dd": "due", "w": "weight"}
_SHORT_SETUP = re.compile(r"(?i)s(?:_|(?=\d+$))(.+)")

# A symbol with the job's index before or after the machine's number: a_i, s_i^1, p_{2,j}.
_INDEXED = re.compile(r"(?i)([abdprsw]|dd)[_^{(\[]*(?:[ij][_^{},]*(\d*)|(\d+)[_^{},]*[ij])[})\]]?")
_ABBREVIATED = re.compile(r"(?i)([sp])t[ _]?(\d+)")


def meanings_of(
    table: Table, columns: dict[int, Column], options: ReadOptions, declared: Sequence[str]
) -> dict[int, Heading]:
    """Read each header. Then `declared` machines and the options overrule it, in that order."""
    headings = {index: read_heading(table.header[index]) for index in columns}
    if table.header_id is not None:
        headings |= _default_labels(columns)
    for index in columns:
        if table.header[max(0, index - 2) : index + 1] == ["H", "I", "J"]:  # no J for "job"
            headings[index] = Heading("", "J", "J")
    headings |= _declared_machines(columns, headings, declared)
    for index in columns.keys() & find_columns(table, options.machines, "machines"):
        headings[index] = _as_machine(headings[index])
    meanings = {at: read_heading(text) for at, text in stated_meanings(table, options).items()}
    taken = {heading.role for heading in meanings.values()} & {"job", *known.FIELDS}
    headings = {index: head for index, head in headings.items() if head.role not in taken}
    for index in columns.keys() & meanings.keys():
        headings[index] = _as_stated(meanings[index], read_heading(table.header[index]))
    ignored = find_columns(table, options.ignore, "ignore")
    return {index: headings[index] for index in sorted(headings) if index not in ignored}


def _as_stated(meaning: Heading, own: Heading) -> Heading:
    """Take a meaning from `--columns`. A plain "time" leaves the machine its own header."""
    if not meaning.stated and (side := as_side_time(meaning, known.SIDE_TIMES)) and side.stem:
        return side._replace(stated=True)
    if meaning.role == "time" and not meaning.stem and not meaning.is_per_piece:
        return _as_machine(own)
    return meaning._replace(role=meaning.role or "time", stated=True)


def _as_machine(heading: Heading) -> Heading:
    stem = heading.stem if heading.role == "time" else heading.name
    return heading._replace(role="time", stem=stem, stated=True)


def _declared_machines(
    columns: dict[int, Column], headings: dict[int, Heading], declared: Sequence[str]
) -> dict[int, Heading]:
    quoted = {heading.name for heading in headings.values() if isinstance(heading.name, Verbatim)}
    plain = {known.key(str(name)) for name in declared if name not in quoted}
    found = {}
    for index, heading in headings.items():
        title = " ".join(columns[index].title.split())
        owner, _, kind = title.rpartition(" ")
        if isinstance(heading.name, Verbatim):
            continue
        if known.key(title) in plain:
            found[index] = Heading("time", title, title, stated=True)
        elif kind in SIDE_TIMES and known.key(owner) in plain:
            found[index] = Heading(kind, title, owner, stated=True)
        elif heading.role != "setup" and known.key(heading.name) in plain:
            found[index] = _as_machine(heading)
    return found


def _default_labels(columns: dict[int, Column]) -> dict[int, Heading]:
    """Read the labels that a data frame makes up: an index from 0, and columns from 0 or 1."""
    found = {}
    first = next(iter(columns.values()), None)
    is_unnamed = first and known.words(first.title) in ("", "unnamed 0")
    if first and is_unnamed and all(rough(cell) == at for at, cell in enumerate(first.cells)):
        found[first.index] = Heading("other", "", "")
    numbered = {index: col.title for index, col in columns.items() if col.title.isdigit()}
    for start in (0, 1):
        if list(numbered.values()) == [str(start + at) for at in range(len(numbered))]:
            for number, index in enumerate(numbered, 1):
                if not isinstance(numbered[index], Verbatim):
                    found[index] = Heading("time", f"M{number}", f"M{number}")
    return found


def symbol(name: str) -> str | None:
    """Give "s1" for the ways in which papers print it, such as "s_i^1" and "ST1"."""
    text = unicodedata.normalize("NFKC", name) if type(name) is str else ""
    match = _INDEXED.fullmatch(text) or _ABBREVIATED.fullmatch(text)
    return "".join(match.groups("")).lower() if match else None


def with_symbols_read(headings: dict[int, Heading]) -> dict[int, Heading]:
    """Read the symbols that their company makes plain. Alone, S1 and D are machines."""
    for step in (_plain_symbols, _two_machines, _job_fields, _short_setups):
        headings = headings | step({at: head for at, head in headings.items() if not head.stated})
    return headings


def _plain_symbols(headings: dict[int, Heading]) -> dict[int, Heading]:
    symbols = {at: text for at, heading in headings.items() if (text := symbol(heading.name))}
    is_notation = len({text[0] for text in symbols.values()}) > 1 or "p1" in symbols.values()
    return {
        at: read_heading(_FIELDS.get(text, text))
        for at, text in symbols.items()
        if is_notation or text in _FIELDS
    }


def _two_machines(headings: dict[int, Heading]) -> dict[int, Heading]:
    by_key = {known.key(heading.name): index for index, heading in headings.items()}
    if not {"s1", "a", "s2", "b"} <= by_key.keys():
        return {}
    return {
        by_key[letter]: headings[by_key[letter]]._replace(role="time", name=name, stem=name)
        for letter, name in (("a", "M1"), ("b", "M2"))
    }


def _job_fields(headings: dict[int, Heading]) -> dict[int, Heading]:
    """Read r, d and w beside p1, or where no machine is named by a letter."""
    names = [head.name for head in headings.values() if head.role in ("", "time")]
    letters = [name for name in names if name.lower() in _FIELDS]
    lettered = any(len(name) == 1 and name not in letters for name in names)
    plain = not lettered and (len(letters) > 1 or "".join(letters).islower())
    if not (plain or "p1" in map(known.key, names)):
        return {}
    return {
        at: head._replace(role=_FIELDS[head.name.lower()])
        for at, head in headings.items()
        if head.name in letters
    }


def _short_setups(headings: dict[int, Heading]) -> dict[int, Heading]:
    candidates = {at: head for at, head in headings.items() if head.role in ("", "time")}
    matches = {at: _SHORT_SETUP.fullmatch(head.name) for at, head in candidates.items()}
    stems = {at: match[1] for at, match in matches.items() if match}
    rest = [heading for at, heading in candidates.items() if at not in stems]
    if not all(machines_meant(stem, rest) for stem in stems.values()):
        return {}
    return {at: headings[at]._replace(role="setup", stem=stem) for at, stem in stems.items()}
