"""Names that would not survive in a plain cell stand in double quotes, as in JSON."""

import json
import re
import unicodedata
from contextlib import suppress

from flowshop.files.tables.sheet import Cell, Verbatim

# Workbooks give these a meaning of their own: an escaped character, and rich text.
_MARKUP = re.compile(r"_(?=x[0-9A-Fa-f]{4})|^<(?=r>)")
_INVISIBLE = "\u200b\u200e\u200f\u2060\ufeff\0"


def read_text(text: str) -> Cell:
    """Tidy a cell's text, or take it letter for letter if it stands in quotes."""
    text = text.strip().strip(_INVISIBLE).strip()
    if text.startswith('"') and text.endswith('"'):
        with suppress(ValueError):
            return Verbatim(json.loads(text))
    return unicodedata.normalize("NFC", text)


def survives(name: str) -> bool:
    """Whether a name comes back the same from a plain cell."""
    return name.isprintable() and not _MARKUP.search(name) and read_text(name) == name


def quoted(name: str) -> str:
    text = json.dumps(name, ensure_ascii=not (name.isprintable() and read_text(name) == name))
    return _MARKUP.sub(r"\\u005f", text)


def written(name: str) -> str:
    return name if survives(name) else quoted(name)
