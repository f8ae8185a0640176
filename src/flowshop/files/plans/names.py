"""Find the problem's names again in cells, which cannot hold every name as it is."""

import re
import unicodedata
from collections.abc import Callable, Iterable

from flowshop.files.tables.log import Log
from flowshop.files.tables.sheet import Cell, as_text
from flowshop.model.wording import quote

# The apostrophe that keeps a spreadsheet from taking a name for a formula.
_GUARD = re.compile(r"""(?:^|(?<=;))'(?=[\s"]*[-+=@\uff0b\uff0d\uff1d\uff20])""")
_SPELLED_OUT = re.compile(r"\\(?:x[0-9a-f]{2}|u[0-9a-f]{4}|U[0-9a-f]{8})")


def restored(cells: Iterable[Cell], known: Iterable[str], log: Log) -> dict[Cell, str]:
    """Give each cell's name: a known one if only one is like it, and otherwise its own text."""
    texts = {cell: _GUARD.sub("", str(as_text(cell))) for cell in cells}
    unmet = set(known)
    names = {cell: text for cell, text in texts.items() if text in unmet}
    fold: Callable[[str], str]
    for fold in (_as_shown, _as_retyped):
        if len(names) == len(texts):
            break
        # "007" and "7" may both be jobs. A slip of the case may stand beside the right spelling.
        taken = set(names.values())
        alike: dict[str, list[str]] = {}
        for name in unmet:
            alike.setdefault(fold(name), []).append(name)
        for cell in [cell for cell in texts if cell not in names]:
            like = alike.get(fold(texts[cell]), [])
            like = [name for name in like if name not in taken] if len(like) > 1 else like
            if len(like) == 1:
                names[cell] = like[0]
                if fold is _as_retyped and len(log.notes) < 10:
                    log.note(f"Took {quote(texts[cell])} in the plan for {quote(like[0])}.")
    return texts | names


def _as_shown(name: str) -> str:
    """Drop what writing a cell spells out, and what reading one trims."""
    spaced = " ".join(_SPELLED_OUT.sub("", _GUARD.sub("", name)).split())
    shown = "".join(filter(str.isprintable, unicodedata.normalize("NFC", spaced)))
    return shown.strip("\"' ")


def _as_retyped(name: str) -> str:
    """Also drop what a spreadsheet or a typist changes: 007 becomes 7, and Saw saw."""
    text = _as_shown(name).casefold()
    is_number = re.fullmatch(r"\+?\d{1,15}([.,]\d+)?(e[-+]?\d\d?)?", text, re.ASCII)
    return repr(float(text.replace(",", "."))) if is_number else text
