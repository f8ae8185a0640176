"""Fonts that can show the names, and labels that fit their bars. Sizes are in points."""

from collections.abc import Iterable, Iterator
from functools import cache
from textwrap import wrap
from typing import NamedTuple

from matplotlib import font_manager
from matplotlib.ft2font import FT2Font

from flowshop.report.phrases import shortened

_FONT = "DejaVu Sans"  # comes with Matplotlib
_SIZES = (10.0, 9.0, 8.0, 7.0, 6.0)
_FEWEST_LETTERS, _MOST_LETTERS = 6, 60


class Label(NamedTuple):
    text: str
    size: float
    rotation: int


def font_families(names: Iterable[str]) -> list[str]:
    """Give the usual font, and installed ones for the letters it lacks, such as Chinese."""
    missing = {ord(letter) for letter in set("".join(names))} - _usual_font().get_charmap().keys()
    families = [_FONT]
    for font in sorted(font_manager.fontManager.ttflist, key=lambda font: font.name):
        if not missing:
            break
        if (font.style, font.weight) != ("normal", 400) or font.name.startswith("Last Resort"):
            continue
        try:
            face = FT2Font(font.fname)
        except (OSError, RuntimeError):
            continue
        if face.scalable and (found := missing & face.get_charmap().keys()):
            families.append(font.name)
            missing -= found
    return [*families, "sans-serif"]


def text_width(text: str, size: float) -> float:
    return size * sum(map(_letter_width, text))


def fitted(name: str, width: float, height: float, largest: float) -> Label | None:
    """Fit a name in a box: lying or standing, whole if it can be, or not at all."""
    if width < _SIZES[-1]:
        return None
    sizes = [size for size in _SIZES if size <= largest]
    for lines in _wordings(name):
        length = max(text_width(line, 1) for line in lines)
        for size in sizes if lines == [name] else sizes[-2:]:
            for rotation, along, across in ((0, width, height), (90, height, width)):
                if length * size + 3 <= along and (1.4 * len(lines) - 0.4) * size <= across:
                    return Label("\n".join(lines), size, rotation)
    return None


def _wordings(name: str) -> Iterator[list[str]]:
    """Give a name's lines: whole, then broken between words, and then ever shorter."""
    if len(name) <= _MOST_LETTERS:
        yield [name]
        for most in (24, 16, 10) if " " in name.strip() else ():
            yield wrap(name, most, break_long_words=False, break_on_hyphens=False)
    for most in range(min(len(name) - 1, _MOST_LETTERS), _FEWEST_LETTERS - 1, -1):
        yield [shortened(name, most)]


@cache
def _usual_font() -> FT2Font:
    font = FT2Font(font_manager.findfont(_FONT))
    font.set_size(100, 72)
    return font


@cache
def _letter_width(letter: str) -> float:
    font = _usual_font()
    if not font.get_char_index(ord(letter)):
        return 1.0
    return font.load_char(ord(letter)).linearHoriAdvance / 65536 / 100
