"""Point out the columns that were taken for machines, but are unlike their neighbours."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from itertools import pairwise
from statistics import median, median_high, median_low
from typing import NamedTuple

from flowshop.files.tables import vocabulary as known
from flowshop.files.tables.fields import MachineColumns
from flowshop.files.tables.headings import is_numbered_machine, read_heading
from flowshop.files.tables.log import Log
from flowshop.files.tables.numbers import rough
from flowshop.model.wording import quote

_SAMPLE = 200
# Times on one line are seldom this many times apart, and quantities or priorities mostly are.
_FAR = 4
# Fewer numbers than these show a pattern, or rise, too often by chance.
_PATTERN, _RISE = 4, 6
_SUSPECT_WORDS = known.MEASURE.union(known.QUANTITY, known.TRANSFER, *known.FIELDS.values())


class _Sample(NamedTuple):
    """What is compared of a column."""

    title: str
    numbers: list[float]
    middle: float


def doubt_machines(machines: Sequence[MachineColumns], log: Log) -> None:
    """Give the first reason to doubt each machine that nothing but its numbers vouches for."""
    samples = list(map(_sample, machines))
    for machine, own in zip(machines, samples, strict=True):
        if not machine.guessed or is_numbered_machine(own.title):
            continue
        others = [other for other in samples if other is not own]
        if reason := next((text for text, holds in _REASONS if holds(own, others)), None):
            name = quote(machine.processing.reference)
            log.doubt(
                machine.where,
                f"Took {name} for a machine, though {reason} (--ignore {name} leaves it out, "
                "and --columns gives it another meaning).",
            )


def _sample(machine: MachineColumns) -> _Sample:
    numbers = [rough(cell) or 0 for cell in machine.processing.cells[:_SAMPLE]]
    return _Sample(machine.processing.title, numbers, median([*filter(None, numbers)] or [0]))


def _has_suspect_word(own: _Sample, others: list[_Sample]) -> bool:
    return known.mentions(own.title, _SUSPECT_WORDS)


def _lacks_their_label(own: _Sample, others: list[_Sample]) -> bool:
    labelled = (is_numbered_machine(o.title) or read_heading(o.title).role for o in others)
    return 2 * sum(map(bool, labelled)) > len(others)


def _is_lone_symbol(own: _Sample, others: list[_Sample]) -> bool:
    def is_symbol(sample: _Sample) -> bool:
        return bool(re.fullmatch(r"[a-z](?: ?[ij])?", known.words(sample.title)))

    return is_symbol(own) and 2 * sum(map(is_symbol, others)) < len(others)


def _is_in_another_script(own: _Sample, others: list[_Sample]) -> bool:
    def is_latin(sample: _Sample) -> bool:
        return "LATIN" in unicodedata.name(next(filter(str.isalpha, sample.title), "a"), "")

    return len(others) > 1 and all(is_latin(other) != is_latin(own) for other in others)


def _is_far_larger(own: _Sample, others: list[_Sample]) -> bool:
    return bool(others) and own.middle >= _FAR * median_high(o.middle for o in others) > 0


def _is_far_smaller(own: _Sample, others: list[_Sample]) -> bool:
    return len(others) > 1 and 0 < _FAR * own.middle <= median_low(o.middle for o in others)


def _exceeds_their_sum(own: _Sample, others: list[_Sample]) -> bool:
    rows = zip(own.numbers, *(other.numbers for other in others), strict=True)
    enough = len(others) > 1 and len(own.numbers) >= _PATTERN
    return enough and all(first >= sum(rest) for first, *rest in rows)


def _alone(
    test: Callable[[list[float]], bool], least: int = _PATTERN
) -> Callable[[_Sample, list[_Sample]], bool]:
    """Make a reason of a pattern that only this column shows."""

    def holds(own: _Sample, others: list[_Sample]) -> bool:
        shown = bool(others and own.middle) and len(own.numbers) >= least and test(own.numbers)
        return shown and not any(test(other.numbers) for other in others)

    return holds


_REASONS = (
    ("its header has a word for something else", _has_suspect_word),
    ("its header is unlike the other machines'", _lacks_their_label),
    ("its header is a symbol among names", _is_lone_symbol),
    ("its header is in another script", _is_in_another_script),
    ("its numbers are far larger than the others'", _is_far_larger),
    ("its numbers are far smaller than the others'", _is_far_smaller),
    ("it exceeds the sum of the other times, as due dates do", _exceeds_their_sum),
    ("it is the same for every job", _alone(lambda numbers: len(set(numbers)) == 1)),
    ("it has only round numbers", _alone(lambda numbers: not any(n % 10 for n in numbers))),
    ("it only rises", _alone(lambda numbers: all(a <= b for a, b in pairwise(numbers)), _RISE)),
)
