"""Cut a text into blocks: each a label, and the rows of numbers under or beside it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from flowshop.files.instances.labels import first_size, instance_name, list_role, size_role
from flowshop.model.numbers import Number

_LONG_COMMENT = re.compile(r"/\*.*?(?:\*/|\Z)", re.DOTALL)
_COMMENT = re.compile(r"#|//|%|^\s*[-=+*~_]{3}|\x1a")
_CAPTION = re.compile(r"(?i)(?:[mj]|(?:machine|stage|job) ?)\d+ ?:?|end|eof")
_ASSIGNED = re.compile(r"(?<!\w)([^\W\d][^:=]{0,200})(?::=|[:=])")
_UNMARKED = re.compile(r"(\D{1,60}?)[\s,;]+(\d[\d\s,;.]*)")
_SIZE_FIRST = re.compile(r"(?i)(?<!\d)(\d+) (jobs|machines|stages)")
_IN_BRACKETS = re.compile(r"(?m)^\[(\w+) ?=(.*)\]|^ *- (?=\[)")  # [PT=1,2;3,4], and YAML's rows
_ARRAY = re.compile(r"array\dd\([^\[]{0,99}|(?:np\.)?array")
_SEPARATORS = str.maketrans(dict.fromkeys(",;|[({<", " "))
_NUMBER = re.compile(r"[-+]?(?:\d{1,99}\.?\d{0,99}|\.\d{1,99})(?:[eE][-+]?\d{1,3})?", re.ASCII)
# Commas beside another separator are decimal marks, which the table reader knows about.
_DECIMAL_COMMA = re.compile(r"\d,\d+[ \t;]+\d|\d[ \t;]+\d+,\d")


class Numbers(NamedTuple):
    """Numbers, the line that they start on, and the first word among them that is none."""

    line: int
    values: list[Number]
    stray: str = ""


@dataclass
class TextBlock:
    """`marked` says that ":" or "=" follows the label, and `inline` that its numbers do too."""

    label: str = ""
    marked: bool = False
    inline: bool = False
    bracketed: bool = False
    delimited: bool = False  # by commas or semicolons
    rows: list[Numbers] = field(default_factory=list)


def read_blocks(text: str) -> list[TextBlock]:
    """Give the blocks of a text. Comments and banners count only if they are a known label."""
    blocks, depth = [TextBlock()], 0
    text = _LONG_COMMENT.sub(lambda comment: "\n" * comment[0].count("\n"), text)
    text = _IN_BRACKETS.sub(lambda match: match.expand(r"\1=[\2]") if match[1] else "", text)
    for number, line in enumerate(text.split("\n"), start=1):
        if values := _whole_numbers(line):
            blocks[-1].rows.append(Numbers(number, values))
            continue
        for label, marked, rest in _statements(line):
            if label:
                blocks.append(TextBlock(label, marked))
                depth = 0
            opened = depth + sum(map(rest.count, "[{"))
            depth = max(0, opened - sum(map(rest.count, "]}")))
            rows = list(_rows(number, rest, in_brackets=opened > 0))
            block = blocks[-1]
            block.rows += rows
            block.inline |= bool(label and rows)
            block.bracketed |= opened > 0
            block.delimited |= bool(rows) and ("," in rest or ";" in rest)
            if label and not depth and [len(row.values) for row in rows] == [1]:
                blocks.append(TextBlock())  # "seed = 7" says nothing about the rows below
    return [block for block in blocks if block.label or block.rows]


def _whole_numbers(line: str) -> list[Number]:
    """Read the usual line quickly."""
    try:
        return [] if "_" in line else list(map(int, line.split()))  # int() takes 1_0 for 10
    except ValueError:
        return []


def _statements(line: str) -> Iterator[tuple[str, bool, str]]:
    """Give each label on a line, whether it is marked, and the text of its numbers."""
    line, *comment = map(str.strip, _COMMENT.split(line, maxsplit=1))
    remark = "".join(comment).strip("-=+*~_#: \t")
    sizes = _SIZE_FIRST.findall(line)
    if not line:
        if any(means(remark) for means in (instance_name, first_size, size_role, list_role)):
            yield remark, False, ""
    elif line.isdigit() and size_role(remark):
        yield remark, True, line
    elif instance_name(line.rstrip(":")):
        yield line.rstrip(":"), True, ""
    elif _CAPTION.fullmatch(line):
        return
    elif len(sizes) > 1 or _SIZE_FIRST.fullmatch(line.strip(" ,;")):
        yield from ((name, True, count) for count, name in sizes)
    elif (":" in line or "=" in line) and len(parts := _ASSIGNED.split(line)) > 1:
        yield "", False, parts[0]
        for label, rest in zip(parts[1::2], parts[2::2], strict=True):
            yield label.strip(), True, _ARRAY.sub("", rest)
    elif (match := _UNMARKED.fullmatch(line)) and (size_role(match[1]) or list_role(match[1])):
        yield match[1], False, match[2]
    elif re.search(r"\w", line) and not any(_rows(0, line, in_brackets=True)):
        yield line, False, ""
    else:
        yield "", False, line


def _rows(line: int, text: str, *, in_brackets: bool) -> Iterator[Numbers]:
    """Give the rows in a text, leaving out what is more words than numbers."""
    if not in_brackets and "," in text and _DECIMAL_COMMA.search(text):
        yield Numbers(line, [0] * len(text.replace(";", " ").split()), text)
        return
    for part in re.split(r"[\])}>;|]" if in_brackets else r"[\])}>]", text):
        words = part.translate(_SEPARATORS).split()
        values = _whole_numbers(" ".join(words))
        strays = [] if values else [word for word in words if not _NUMBER.fullmatch(word)]
        if 2 * len(strays) < len(words) + (len(words) > 1 and strays[:1] != words[:1]):
            values = values or [float(word) if _NUMBER.fullmatch(word) else 0 for word in words]
            yield Numbers(line, values, strays[0] if strays else "")
