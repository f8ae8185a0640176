"""How users' text appears inside messages."""

from collections.abc import Iterable
from difflib import get_close_matches

_LONGEST_QUOTE = 80
# Spaces and joiners that ordinary French, Japanese or Persian text needs.
_HARMLESS = "\u00a0\u202f\u3000\u200c\u200d"


def printable(text: str) -> str:
    """Spell out control characters, so that a name cannot steer a terminal."""
    if text.isprintable():
        return text
    return "".join(
        letter
        if letter.isprintable() or letter in _HARMLESS
        else letter.encode("unicode_escape").decode()
        for letter in text
    )


def quote(value: object) -> str:
    """Put a name or a value in quotes, cut to a readable length."""
    if isinstance(value, int) and value.bit_length() > 256:
        return "a huge number"
    text = str(value).removesuffix(".0") if isinstance(value, float) else str(value)
    if len(text) > _LONGEST_QUOTE:
        text = text[:_LONGEST_QUOTE] + "..."
    return f'"{printable(text)}"'


def nearest(word: object, known: Iterable[str]) -> str | None:
    """Give the known word that `word` is most likely a slip for, if any."""
    by_folded = {name.casefold(): name for name in known}
    matches = get_close_matches(str(word)[:_LONGEST_QUOTE].casefold(), by_folded, n=1)
    return by_folded[matches[0]] if matches else None


def suggestion(word: object, known: Iterable[str]) -> str:
    """Give ' Did you mean "..."?' for the nearest known word, or nothing if none is near."""
    meant = nearest(word, known)
    return "" if meant is None else f" Did you mean {quote(meant)}?"


def counted(count: int, noun: str) -> str:
    """Write `1 job` or `1,200 jobs`."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
