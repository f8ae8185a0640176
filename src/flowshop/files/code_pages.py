"""Guess the code page of text that is not Unicode.

A job table has only a few words outside ASCII, too few for the statistics of charset-normalizer.
So it gets only what these leave open, in order: the page that spells words known from headers,
one whose letters are those of a single language, and one whose words are all in a single script.
"""

import re
from collections.abc import Callable

_WESTERN = ("äöüß", "àâæçéèêëîïôœùûü", "áéíñóúüºª", "áàâãçéêíóôõúºª", "àèéìòù", "åäöé", "æøåé")
_CENTRAL = ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "ăâîşţ", "čćđšž")
_ALPHABETS = {
    "cp1252": _WESTERN,
    "cp1250": _CENTRAL,
    "cp1254": ("çğ\N{LATIN SMALL LETTER DOTLESS I}i\N{COMBINING DOT ABOVE}öşü",),
    "iso8859-2": _CENTRAL,
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž", "äöõüšž"),
    "cp850": _WESTERN,
    "mac-roman": _WESTERN,
}
_SCRIPTS = {
    "cp1251": "[\u0401\u0404-\u0457\u0490\u0491]+",
    "cp1253": "[\u0386-\u03ce]+",
    "cp932": "[A-Za-z\u3000-\u30ff\u4e00-\u9fff\uff01-\uff5e]+",
    "euc-kr": "[A-Za-z\uac00-\ud7a3]+",
    "gb2312": "[A-Za-z\u3000-\u303f\u4e00-\u9fff\uff01-\uff5e]+",
}
_EAST_ASIAN = ["cp932", "gb18030", "cp949", "big5"]
_OTHER_SCRIPTS = [*_EAST_ASIAN, "cp1251", "cp1253", "cp1255", "cp1256", "cp874"]
_HEAD = 1000
_WORD = re.compile(r"[A-Za-z\x80-\U0010ffff]+")
_PUNCTUATION = re.compile("[\xa0€°µ²³®™\xd7\u2013\u2014\u2019\u201c\u201d\u2026]|^[£§Ø]$")


def guess_code_page(sample: bytes, is_known: Callable[[str], bool] | None = None) -> str:
    """Name the likeliest encoding of some bytes. `is_known` tells the words that may be in them."""
    if is_known:
        for encoding in _OTHER_SCRIPTS:
            is_valid = "\ufffd" not in sample.decode(encoding, "replace")[:-1]
            if is_valid and any(map(is_known, _foreign_words(sample[:_HEAD], encoding))):
                return encoding
    for encoding, alphabets in _ALPHABETS.items():
        words = _foreign_words(sample, encoding)
        letters = {letter for word in words for letter in word.lower() if not letter.isascii()}
        spelt = all(map(_is_latin_word, words))
        if spelt and any(letters <= set(alphabet) for alphabet in alphabets):
            return encoding
    if all(map(_is_latin_word, _foreign_words(sample, "cp1252"))):
        return "cp1252"  # names from several languages
    for encoding, common_word in _SCRIPTS.items():
        words = _foreign_words(sample, encoding)
        if all(re.fullmatch(common_word, word) and _is_cased(word) for word in words):
            return encoding
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=_OTHER_SCRIPTS).best()
    return best.encoding if best else "cp1252"


def _foreign_words(sample: bytes, encoding: str) -> list[str]:
    words = set(_WORD.findall(sample.decode(encoding, errors="replace")))
    parts = (part for word in words for part in _PUNCTUATION.split(word))
    return [part for part in parts if not part.isascii()]


def _is_cased(word: str) -> bool:
    return word == word.upper() or word[1:] == word[1:].lower()


def _is_latin_word(word: str) -> bool:
    has_plain_letter = len(word) < 3 or any(letter.isascii() for letter in word)
    odd_capital = re.search(r"[a-z][^\0-\x7f]|[^\0-\x7f][a-z]", word) and any(
        not letter.isascii() and letter.isupper() for letter in word[1:]
    )
    return word.isalpha() and has_plain_letter and not odd_capital
