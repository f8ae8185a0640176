"""Bytes to text, in whatever encoding they were saved."""

import codecs
import re
from collections.abc import Callable

from flowshop.files.code_pages import guess_code_page
from flowshop.files.options import ReadOptions
from flowshop.model.errors import InputError
from flowshop.model.wording import printable, quote

# UTF-32's marks begin with UTF-16's, so they come first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 65_536
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")


def decoded(
    data: bytes, name: str, options: ReadOptions, is_known: Callable[[str], bool] | None = None
) -> tuple[str, str | None]:
    """Give a file's text with plain line ends, and a note if its encoding had to be guessed."""
    try:
        text, note = _decoded(data, options, is_known)
    except InputError as error:
        raise InputError(f"{printable(name)}: {error}") from None
    return text.replace("\r\n", "\n").replace("\r", "\n"), note


def _decoded(
    data: bytes, options: ReadOptions, is_known: Callable[[str], bool] | None
) -> tuple[str, str | None]:
    if encoding := options.encoding or _wide_encoding(data):
        return _strictly(data, encoding), None
    sample = data[:_SAMPLE].rstrip(b"\0")
    if len(_CONTROL.findall(sample)) > 2 + len(sample) // 20:
        raise InputError("this is not a text file. Save it as CSV, JSON or .xlsx.")
    data = data.removeprefix(codecs.BOM_UTF8)
    try:
        return data.decode(), None
    except UnicodeDecodeError as error:
        sample = data[max(0, error.start - 100) :][:_SAMPLE]
    if _is_mostly_utf8(data[:_SAMPLE] + sample):
        encoding = "UTF-8 mixed with cp1252"
        text = _STRAY_BYTE.sub(_as_cp1252, data.decode(errors="surrogateescape"))
    else:
        encoding = guess_code_page(sample, is_known)
        text = data.decode(encoding, errors="replace")
    word = re.search(r"\w{0,20}[^\x00-\x7f]\w{0,20}", text)
    example = f", which gives {quote(word[0])}" if word else ""
    return text, f"The text is not UTF-8. Read it as {encoding}{example} (--encoding sets another)."


def _wide_encoding(data: bytes) -> str | None:
    """Tell UTF-16 and UTF-32 by their mark, or by the zeros in their digits and separators."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    sample = data[:_SAMPLE]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) > max(1, len(sample) // 5) and min(even, odd) * 10 < max(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _strictly(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding).removeprefix("\ufeff")
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(
            f"line {line} is not valid {quote(encoding)}. "
            "Name the right encoding with --encoding, or save the file as UTF-8."
        ) from None
    except (LookupError, ValueError):
        raise InputError(
            f"--encoding {quote(encoding)} is unknown. Give one such as utf-8 or cp1252."
        ) from None


def _is_mostly_utf8(sample: bytes) -> bool:
    text = sample.decode(errors="surrogateescape")
    stray = len(_STRAY_BYTE.findall(text))
    valid = sum(not letter.isascii() for letter in text) - stray
    return valid >= stray and not re.search("[^\0-\x7f][\udc80-\udcff]", text)


def _as_cp1252(stray: re.Match[str]) -> str:
    return stray[0].encode(errors="surrogateescape").decode("cp1252", errors="replace")
