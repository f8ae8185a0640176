"""The headers of the literature: s1,a,s2,b and s1,p1,s2,p2,r,d,w."""

import re
import unicodedata

from flowshop.files.tables import vocabulary as known
from flowshop.files.tables.headings import Heading, read_heading
from flowshop.files.tables.side_times import machines_meant

_FIELDS = {"r": "release", "d": "due", "dd": "due", "w": "weight"}
_SHORT_SETUP = re.compile(r"(?i)s(?:_|(?=\d+$))(.+)")

# A symbol with the job's index before or after the machine's number: a_i, s_i^1, p_{2,j}.
_INDEXED = re.compile(r"(?i)([abdprsw]|dd)[_^{(\[]*(?:[ij][_^{},]*(\d*)|(\d+)[_^{},]*[ij])[})\]]?")
_ABBREVIATED = re.compile(r"(?i)([sp])t[ _]?(\d+)")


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
