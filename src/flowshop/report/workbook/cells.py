"""Cells as the XML of a worksheet (ECMA-376, part 1, section 18.3.1.4). Text is always text."""

import re
from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from html import escape

from flowshop.report.clock import MS_PER_DAY, Clock
from flowshop.report.phrases import visible
from flowshop.report.workbook.looks import Look, Tone

Cell = str | float | date | None

_LONGEST_TEXT = 32_767  # in UTF-16 units, of which an emoji takes two
_DAY_0 = date(1899, 12, 30)
_EPOCH_DAY = (date(1970, 1, 1) - _DAY_0).days
_FIRST_DAY = 61  # 1 March 1900. Excel's calendar is wrong before it, and has nothing before 1900
_LIKE_AN_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")


def date_cell(clock: Clock, tick: int) -> float | str:
    """Give the number that a date cell holds, or text for a date too early to have one."""
    days = clock.wall(tick)[0] / MS_PER_DAY + _EPOCH_DAY
    return days if days >= _FIRST_DAY else clock.local(tick)


def column_xml(
    letter: str,
    style: str,
    rows: Iterable[tuple[str, Tone, Cell]],
    look_numbers: Mapping[Look, str],
) -> Iterator[str]:
    """Write the cells of one column, each given with the number and the tone of its row."""
    looks = {tone: number for (name, tone), number in look_numbers.items() if name == style}
    for row, tone, cell in rows:
        if cell is None or cell == "":
            yield f'<c r="{letter}{row}" s="{looks[tone]}"/>'
        elif style == "number" and isinstance(cell, float) and _is_endless(cell):
            yield f'<c r="{letter}{row}" s="{look_numbers["rounded", tone]}"><v>{cell!r}</v></c>'
        elif isinstance(cell, int | float):
            yield f'<c r="{letter}{row}" s="{looks[tone]}"><v>{cell!r}</v></c>'
        elif isinstance(cell, date) and (days := (cell - _DAY_0).days) >= _FIRST_DAY:
            yield f'<c r="{letter}{row}" s="{look_numbers["day", tone]}"><v>{days}</v></c>'
        else:
            text = _text(str(cell))
            yield f'<c r="{letter}{row}" s="{looks[tone]}" t="inlineStr"><is>{text}</is></c>'


def _is_endless(number: float) -> bool:
    """Whether all its decimals would not fit a column, and a few say enough."""
    return abs(number) >= 1 and round(number, 3) != number


def _text(text: str) -> str:
    if text.isalnum() and len(text) <= _LONGEST_TEXT // 2:
        return f"<t>{text}</t>"
    text = visible(text)
    if len(text) > _LONGEST_TEXT // 2:
        text = text.encode("utf-16-le")[: 2 * _LONGEST_TEXT].decode("utf-16-le", "ignore")
    text = _LIKE_AN_ESCAPE.sub("_x005F_", escape(text, quote=False))
    return f'<t xml:space="preserve">{text}</t>'
