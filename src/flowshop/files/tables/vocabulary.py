"""The words that tables use, from `words/`, and how labels are folded to compare with them."""

import re
import tomllib
import unicodedata
from collections.abc import Container, Iterator, Mapping, Sequence
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

from flowshop.files.tables.sheet import Cell, Verbatim

_LONGEST_LABEL = 200
_LONGEST_PHRASE = 4
# The vowel signs of the scripts from India to Thailand belong to a word, but are no letters.
_WORD = re.compile(r"\d+|(?:[^\W\d_]|[\u0900-\u0e4e](?<!\d))+")
# Thai, Japanese, Chinese and Korean, which join their words.
_UNSPACED = re.compile(r"[\u0e00-\u0e7f\u3040-\u9fff\uac00-\ud7a3]{2,}")
_DASHES = re.compile("[-\u2010-\u2015\u2212\u30fc\ufe58\ufe63\uff0d]+|[\xd7\u2715\u2717]")
_PACKAGE = files("flowshop.files")


def data_file(path: str) -> dict[str, Any]:
    """Load a TOML file by its path in `flowshop.files`."""
    return tomllib.loads((_PACKAGE / path).read_text(encoding="utf-8"))


_LANGUAGES: list[dict[str, str]] = [
    data_file(f"tables/words/{file.name}")
    for file in (_PACKAGE / "tables/words").iterdir()
    if file.name.endswith(".toml")
]


def words(cell: Cell) -> str:
    """Fold a label for comparison: "Due_Date", "dueDate" and "DUE DATE:" are all "due date"."""
    return _spaced(cell[:_LONGEST_LABEL]) if type(cell) is str else ""


def key(name: str) -> str:
    """Fold a name so that any spelling of it finds it."""
    folded = "" if isinstance(name, Verbatim) else words(name).replace(" ", "")
    return folded or name


def phrases(text: str) -> tuple[str, ...]:
    """Fold a list of phrases with commas between them."""
    return tuple(map(_fold, text.split(",")))


def meanings(spellings: Mapping[str, str]) -> dict[str, str]:
    """Turn lists of spellings by their meaning into the meaning of each spelling."""
    return {phrase: meaning for meaning, text in spellings.items() for phrase in phrases(text)}


def spans(parts: Sequence[str], known: Container[str]) -> Iterator[tuple[int, int]]:
    """Give the start and end of each run of words that is a known phrase."""
    for start in range(len(parts)):
        for end in range(start + 1, min(start + _LONGEST_PHRASE, len(parts)) + 1):
            if " ".join(parts[start:end]) in known:
                yield start, end


def mentions(label: Cell, known: Container[str]) -> bool:
    return any(spans(words(label).split(), known))


def is_foreign_keyword(word: str) -> bool:
    """Whether a word outside ASCII holds one that headers use, which garbled text seldom does."""
    parts = [part for part in words(word).split() if len(part) > 1 and not part.isascii()]
    return any(part in NO_MACHINE or part in MACHINE or part in PROCESSING for part in parts)


def is_skip(cell: Cell) -> bool:
    """Whether a cell says that a job does not use a machine."""
    if type(cell) is not str or cell.isdigit():
        return False
    return bool(_DASHES.fullmatch(cell)) or (words(cell) in SKIP and "?" not in cell)


def is_nothing(cell: Cell) -> bool:
    return is_skip(cell) or is_blank(cell)


def is_blank(cell: Cell) -> bool:
    """Whether a cell is empty, or has what an export writes for an empty one."""
    return isinstance(cell, str) and cell.lower() in NOTHING and not is_skip(cell)


@lru_cache(maxsize=4096)
def _spaced(text: str) -> str:
    """Fold a text, and set the known words apart in a script that has no spaces."""
    text = _fold(text)
    if text.isascii() or not _UNSPACED.search(text):
        return text
    return " ".join(_unspaced_words().sub(r" \g<0> ", text).split())


def _fold(text: str) -> str:
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", text)
        text = "".join(letter for letter in letters if not unicodedata.combining(letter))
        text = unicodedata.normalize("NFC", text)
    if not text.islower():
        text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text)
    return " ".join(_WORD.findall(text.replace("#", " no ").casefold()))


@cache
def _unspaced_words() -> re.Pattern[str]:
    text = _fold(" ".join(entry for language in _LANGUAGES for entry in language.values()))
    return re.compile("|".join(sorted(set(_UNSPACED.findall(text)), key=len, reverse=True)))


def _listed(*keys: str) -> frozenset[str]:
    entries = (language[name] for language in _LANGUAGES for name in keys if name in language)
    return frozenset(phrase for entry in entries for phrase in phrases(entry))


def _ranked(*keys: str) -> dict[str, int]:
    return {word: at for at, name in reversed(list(enumerate(keys))) for word in _listed(name)}


IDENTIFIER = _listed("identifier")
JOB = _ranked("job", "order", "task", "name", "lot", "item", "row_number")
MACHINE = _ranked("machine", "work_centre", "machine_group", "stage", "operation")
STAGE = _ranked("stage", "machine_group")
STEP = _ranked("step", "operation", "stage", "position", "task")
QUANTITY = _ranked("quantity", "lot_size")
PIECE_COUNT, QUANTITY_OWNERS = _listed("quantity"), _listed("field_owner", "order", "job")
FIELDS = {name: _listed(name) for name in ("family", "release", "due", "weight")}
FIELD_ENDINGS, FIELD_OWNERS = _listed("field_ending"), _listed("field_owner")

TIME_WORDS = frozenset(word for phrase in _listed("time") for word in phrase.split())
LINKS = _listed("link")
PROCESSING = _listed("processing", "time")
SETUP = _listed("setup")
SIDE_TIMES = {kind: _listed(kind) for kind in ("removal", "transfer")}
SIDE_TIMES_OR_MACHINES = {kind: _listed(f"{kind}_or_machine") for kind in SIDE_TIMES}
TRANSFER, ORIGIN, DESTINATION = map(_listed, ("transfer", "origin", "destination"))
PER, PIECE, RATE = _listed("per"), _listed("piece", "bulk"), _listed("rate")
PIECE_TIME, HOURLY_RATE = _listed("piece_time"), _listed("hourly_rate")
SKIP, MACHINE_COUNT = _listed("skip"), _listed("machine_count")

TOTAL, STATISTIC, REMARK = map(_listed, ("total", "statistic", "remark"))
ABOUT_MACHINES = _listed("about_machines")
MEASURE, LEADING = _listed("measure"), _listed("leading")
COMPOUND_ENDINGS = tuple(_listed("compound_ending"))
NO_MACHINE = (
    _listed("other").union(MEASURE, LEADING, IDENTIFIER, TOTAL, STATISTIC, REMARK, JOB, QUANTITY)
) - {"load", "j", "key"}

_SECONDS = {"milliseconds": 0.001, "seconds": 1, "minutes": 60, "hours": 3600, "days": 86400}
_SECONDS["weeks"] = 7 * 86400
UNITS = {word: seconds for unit, seconds in _SECONDS.items() for word in _listed(unit)}
AMBIGUOUS_UNITS = _listed("ambiguous_unit")
CLOCKS = dict.fromkeys(phrases("h:mm, hh:mm, h:mm:ss, hh:mm:ss, h:min, h:m"), "h:mm") | (
    dict.fromkeys(phrases("m:ss, mm:ss, min:sec, min:s, m:s"), "m:ss")
)
OTHER_UNITS = frozenset(
    re.findall(r"\S+", "kg g t lb lbs mm cm m2 m3 l ml pcs pc pieces stk units % € $ £ eur usd gbp")
)
_YEARS = (phrases(language["months"]) for language in _LANGUAGES if "months" in language)
MONTHS = [" ".join(names).split() for names in zip(*_YEARS, strict=True)]

# What exports write for "nothing here", and what people write for "not known yet".
NOTHING = frozenset(
    {"", "-", "--", "\u2013", "\u2014", "na", "n/a", "nan", "nat", "<na>", "none", "null", "\\n"}
)
UNKNOWN = frozenset({"tbd", "tbc", "tba", "todo", "?", "??", "???", "inf", "-inf", "infinity"})
