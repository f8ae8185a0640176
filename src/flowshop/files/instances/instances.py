"""Recognise a benchmark file, and cut it into instances: each a size and lines of numbers."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

_NAMED = re.compile(r"^[ \t]*instance[ \t]+\S++[ \t]*+\n\s*+\+{3}", re.IGNORECASE | re.MULTILINE)
_TAILLARD = re.compile(r"\s*number of jobs, *number of machines, *initial seed", re.IGNORECASE)
_DECORATION = re.compile(r"#|\+{3}|processing times\s*:?$|SSD$|M\d+$|\x1a$", re.IGNORECASE)
_COUNT = re.compile(r"[1-9]\d{0,8}", re.ASCII)
_NUMBER = re.compile(r"[-+]?\d+(\.\d*)?", re.ASCII)
_LINE = re.compile(r"^.*$", re.MULTILINE)


class Row(NamedTuple):
    """A line's number in the file, and its text."""

    line: int
    text: str


@dataclass
class Instance:
    """The lines of one problem. `labelled` says that the file's own words mark it as one."""

    name: str
    rows: list[Row] = field(default_factory=list)
    labelled: bool = False


class Header(NamedTuple):
    """The size that an instance states, and how many lines it takes to do so."""

    num_jobs: int
    num_machines: int
    num_lines: int


def find_instances(text: str, *, insist: bool = False) -> list[Instance]:
    """Give the instances of a benchmark file, or none if the text does not start as one does."""
    if _NAMED.search(text):
        return _named_instances(text)
    if _TAILLARD.match(text):
        return _taillard_instances(text)
    if insist or _starts_with_sizes(list(islice(_rows(text), 4))):
        return [Instance("1", list(_rows(text)))]
    return []


def header_of(rows: Sequence[Row]) -> Header | None:
    """Read `n m`, `n` over `m`, or Taillard's `n m seed upper lower`."""
    first, second = ([*(row.text.split(None, 5) for row in rows[:2]), [], []])[:2]
    if len(first) == len(second) == 1:
        words, num_lines = first + second, 2
    elif len(first) in (2, 5) and all(word.isdecimal() for word in first):
        words, num_lines = first[:2], 1
    else:
        return None
    if not all(map(_COUNT.fullmatch, words)):
        return None
    return Header(int(words[0]), int(words[1]), num_lines)


def _starts_with_sizes(rows: Sequence[Row]) -> bool:
    header = header_of(rows)
    if header is None or len(rows) <= header.num_lines:
        return False
    # Under a row of counts, a table goes on with its header or with a job's name.
    numeric = [bool(_NUMBER.fullmatch(row.text.split(None, 1)[0])) for row in rows]
    first_row = rows[header.num_lines].text.split(None, 2)
    mistyped = numeric[-1] and len(first_row) > 1 and bool(_NUMBER.fullmatch(first_row[1]))
    return numeric[header.num_lines] or mistyped


def _rows(text: str) -> Iterator[Row]:
    for number, match in enumerate(_LINE.finditer(text), start=1):
        line = match[0].strip()
        if line and not _DECORATION.match(line):
            yield Row(number, line.partition("#")[0])


def _taillard_instances(text: str) -> list[Instance]:
    instances: list[Instance] = []
    for row in _rows(text):
        if _TAILLARD.match(row.text):
            instances.append(Instance(str(len(instances) + 1), labelled=True))
        elif instances:
            instances[-1].rows.append(row)
    return instances


def _named_instances(text: str) -> list[Instance]:
    """Cut up an OR-Library file: a preface, then each instance's name, description and numbers."""
    instances: list[Instance] = []
    for row in _rows(text):
        words = row.text.split(None, 2)
        if len(words) == 2 and words[0].lower() == "instance":
            instances.append(Instance(words[1], labelled=True))
        elif instances and (instances[-1].rows or header_of([row])):
            instances[-1].rows.append(row)
    return instances
