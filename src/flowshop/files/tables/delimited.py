"""Split text into cells."""

import csv
import io
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from flowshop.files.options import MAX_LINES, ReadOptions
from flowshop.files.tables.numbers import rough
from flowshop.files.tables.sheet import MAX_CELLS, Row, Sheet, trimmed
from flowshop.model.errors import InputError
from flowshop.model.wording import printable, quote

SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", " ": "spaces"}
_BY_NAME = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}
_SAMPLE_LINES = 200
_SAMPLE_CHARACTERS = 200_000
_INVISIBLE = re.compile("[\0\x1a\u200b\u200e\u200f\u2060\ufeff]")
# Markdown's fences and rules, and the box that a database client draws.
_DECORATION = re.compile(r"^(?:```\w*|[|+: ]*[-=]{3}[-=|+: ]*)$", re.MULTILINE)
_LABELLED = re.compile(r"([^:]{0,200}[^:\s]) ?:(?:\s+|$)(.*)")
_NUMBERED = re.compile(r"(?i)((?:job|order|machine|stage) \d+)\s+(\d.*)")
_WORD = re.compile(r'"([^"]*)"|(\S+)')


def split_text(text: str, name: str, options: ReadOptions) -> Sheet:
    """Give the cells of a text, whose separator is found unless the options name it."""
    _refuse_past(name, text.count("\n"), MAX_LINES, "lines")
    text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text))
    if any(mark in text for mark in ("```", "--", "==", "-=", "=-")):
        text = _DECORATION.sub("", text)
    text = _unwrapped(text)
    separator = None
    if declared := re.match(r'"?sep=(.)"?[,;\t]*$', text, re.I | re.MULTILINE):
        separator, text = declared[1], text[declared.end() :]
    if options.separator is not None:
        separator = _BY_NAME.get(options.separator.lower(), options.separator)
    if separator is not None and (len(separator) != 1 or separator in '"\n\r'):
        raise InputError(f'--separator is {quote(separator)}. Give a character, "tab" or "space".')
    separator = separator or _find_separator(text)
    if separator == " ":
        _refuse_past(name, len(re.findall(r"\S(?=\s)", text[: 5 * MAX_CELLS])), MAX_CELLS, "cells")
        rows = _split_on_spaces(text)
        return Sheet(name, rows, separator=separator, lines=range(1, len(rows) + 1))
    _refuse_past(name, text.count(separator), 2 * MAX_CELLS, "cells")
    rows, lines = [], [1]
    try:
        for row, last_line in _records(text, separator):
            if last_line > lines[-1] and _swallows_rows(row, separator):
                raise csv.Error
            rows.append(row)
            lines.append(last_line + 1)
    except csv.Error:
        raise InputError(
            f"{printable(name)}, line {lines[-1]}: a cell opens a quote that it never closes, "
            "or is far too long. Close the quote or remove it."
        ) from None
    return Sheet(name, _with_labels_apart(rows), separator=separator, lines=lines)


def _unwrapped(text: str) -> str:
    """Undo what a spreadsheet adds when it has taken each whole line for one cell."""
    lines = [line for line in text[:_SAMPLE_CHARACTERS].split("\n")[:20] if line]
    if lines and all(re.fullmatch(r"[^;]*,[^;]*;+", line[:1000]) for line in lines):
        if not any(re.fullmatch(r"\d+,\d+;+", line) for line in lines):
            return re.sub(r"(?m)(?<!;);+$", "", text)
    elif len(lines) > 1 and all(
        re.fullmatch(r'"[^"]*"', line) and re.search("[,;]", line) for line in lines
    ):
        return re.sub(r'(?m)^"(.*)"$', lambda line: line[1].replace('""', '"'), text)
    return text


def _with_labels_apart(rows: list[Row]) -> list[Row]:
    """Split the first cells of "M1: 12, 4, 9", if every row has such a label."""
    labelled = []
    for row in rows:
        match = _LABELLED.fullmatch(str(row[0])) if row else None
        if match and rough(match[2]) is not None:
            labelled.append([match[1], match[2], *row[1:]])
        elif len(row) > 1:
            return rows
        else:
            labelled.append(row)
    return labelled


def _refuse_past(name: str, size: int, limit: int, kind: str) -> None:
    if size > limit:
        raise InputError(f"{printable(name)}: there are more {kind} than the limit of {limit:,}.")


def _records(text: str, separator: str) -> Iterator[tuple[Row, int]]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    guarded = '="' in text  # exports write ="007" to keep the zeros
    seen: dict[str, str] = {}  # equal cells share one object, which makes every later pass quicker
    for record in reader:
        if guarded:
            record = [re.sub(r'^="(.*)"$', r"\1", cell) for cell in record]
        yield trimmed(list(map(str.strip, map(seen.setdefault, record, record)))), reader.line_num


def _swallows_rows(row: Row, separator: str) -> bool:
    """Tell a line break inside a note from a stray quote that has eaten the next jobs."""
    later_lines = (line for cell in row for line in str(cell).split("\n")[1:])
    return any(
        sum(rough(part) is not None for part in line.split(separator)[1:]) >= max(1, len(row) // 3)
        for line in later_lines
    )


def _find_separator(text: str) -> str:
    """Choose the separator that frees the most numbers. `csv.Sniffer` falls for decimal commas."""
    lines = text[:_SAMPLE_CHARACTERS].split("\n")
    sample = "\n".join(islice(filter(str.strip, lines), _SAMPLE_LINES))

    def score(separator: str) -> tuple[int, int]:
        try:
            rows = [row for row, _ in _records(sample, separator) if len(row) > 1]
        except csv.Error:
            return 0, 0
        return _count_numbers(rows), len(rows)

    scores = {separator: score(separator) for separator in "\t;|,"}
    best = max(scores, key=lambda separator: (scores[separator][0], scores[separator][1] > 0))
    # Commas that always stand between digits may be decimal marks.
    decimal_commas = best == "," and not re.search(r"(?<!\d),|,(?!\d)|,\d+,", sample)
    if decimal_commas or not scores[best][0]:
        spaced = [row for row in _split_on_spaces(sample) if len(row) > 1]
        if _count_numbers(spaced) > scores[best][0] and (decimal_commas or scores[best][1] < 2):
            return " "
    return best if scores[best][1] else ","


def _count_numbers(rows: list[Row]) -> int:
    return sum(rough(cell) is not None for row in rows for cell in row)


def _split_on_spaces(text: str) -> list[Row]:
    """Split on wide gaps if they alone make the rows even, so that names may hold a space."""
    lines = [line.strip() for line in text.split("\n")]
    sample = [line for line in lines[:_SAMPLE_LINES] if line]

    def unevenness(wide: bool) -> int:
        widths = Counter(len(_split_line(line, wide)) for line in sample)
        return len(sample) - max((rows for width, rows in widths.items() if width > 1), default=0)

    joins_numbers = any(re.search(r"(?:^|  )[\d.,:]+ [\d.,:]+(?: |$)", line) for line in sample)
    wide = not joins_numbers and unevenness(True) <= min(unevenness(False), len(sample) // 2)
    return [_split_line(line, wide) for line in lines]


def _split_line(line: str, wide: bool) -> Row:
    if re.match(r"#(?!\d)|//", line):
        return [line]
    if ":" in line and (labelled := _LABELLED.fullmatch(line)):
        return [labelled[1], *labelled[2].split()]
    if numbered := _NUMBERED.fullmatch(line):
        return [numbered[1], *numbered[2].split()]
    if wide:
        return trimmed(list(re.split(r"\s{2,}|\t", line)))
    if '"' in line:
        return trimmed([quoted.strip() or word for quoted, word in _WORD.findall(line)])
    return list(line.split())
