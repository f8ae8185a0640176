"""Gather blocks into instances, and tell them from a table."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate

from flowshop.files.instances.blocks import Numbers, TextBlock
from flowshop.files.instances.labels import first_size, instance_name, list_role, size_role
from flowshop.files.instances.layouts import is_size
from flowshop.files.tables.vocabulary import words


@dataclass
class TextInstance:
    """What the labels of one problem say. A layout must explain the blocks in `rest`."""

    name: str = ""
    sizes: dict[str, int] = field(default_factory=dict)
    first_size: str = ""
    labelled: dict[str, list[Numbers]] = field(default_factory=dict)
    rest: list[TextBlock] = field(default_factory=list)
    # Whether its own words show that this is no table.
    certain: bool = False
    delimited: bool = False

    @property
    def has_times(self) -> bool:
        counts = (len(row.values) for block in self.rest for row in block.rows[:9])
        return any(total > 5 for total in accumulate(counts))

    def add(self, block: TextBlock) -> None:
        role = _role(block)
        self.delimited |= block.delimited
        if size := _size(block):
            self.sizes[size] = int(block.rows[0].values[0])
            self.rest.append(TextBlock(rows=block.rows[1:]))
            self.certain |= len(self.sizes) > 1
        elif first := first_size(block.label):
            self.first_size = first
            self.rest.append(TextBlock(rows=block.rows))
            self.certain |= block.marked and "seed" in block.label.lower()
        elif role == "times" or instance_name(block.label):
            self.rest.append(TextBlock(rows=block.rows))
            self.certain |= block.marked and (block.bracketed or bool(self.labelled))
        elif role:
            self.labelled.setdefault(role, []).extend(block.rows)
            self.certain |= block.marked and self.has_times
        elif block.rows:
            self.rest.append(block)


def find_instances(blocks: Sequence[TextBlock]) -> list[TextInstance]:
    """Start an instance at each name, and wherever the sizes are given again."""
    named = [at for at, block in enumerate(blocks) if instance_name(block.label) and block.marked]
    instances = [TextInstance()]
    for block in blocks[named[0] if named else 0 :]:  # past any preface
        last, name = instances[-1], instance_name(block.label)
        if is_title := not (name or (last.name and not last.has_times)) and _is_title(block):
            name = block.label if block.marked or block.label[-1].isdigit() else ""
        sized_again = _size(block) in last.sizes or (first_size(block.label) and block.rows)
        if last.has_times and (name or is_title or sized_again):
            instances.append(last := TextInstance())
        if name and not last.sizes and not any(earlier.rows for earlier in last.rest):
            last.name = name
            last.certain |= bool(named)
            block = TextBlock(rows=block.rows)
        last.add(block)
    filled = [one for one in instances if one.labelled or any(block.rows for block in one.rest)]
    return filled or instances[:1]


def looks_like_table(blocks: Sequence[TextBlock]) -> bool:
    """Whether the rows have names, or stand under a header with a word for each column."""
    if any(instance_name(block.label) for block in blocks):
        return False
    rows = [row for block in blocks for row in block.rows if len(row.values) > 1]
    unknown = [block for block in blocks if block.rows and not _is_known(block)]
    named = sum(bool(row.stray) for row in rows) + sum(
        block.inline and not block.bracketed and len(block.rows[0].values) > 1 for block in unknown
    )
    return (named > 1 and 2 * named >= len(rows)) or any(map(_has_header, unknown))


def _has_header(block: TextBlock) -> bool:
    widths = {len(row.values) for row in block.rows[:3]}
    if block.marked or not block.label or len(widths) > 1 or len(block.rows) * min(widths) < 3:
        return False
    counts = [len(block.label.split(separator)) for separator in (None, ",", ";", "\t", "|")]
    return widths == {1} or any(count > 1 and abs(count - min(widths)) <= 1 for count in counts)


def _is_known(block: TextBlock) -> bool:
    is_header = words(block.label).startswith("job ") and not block.marked  # as in "job time"
    return not is_header and bool(_size(block) or first_size(block.label) or _role(block))


def _is_title(block: TextBlock) -> bool:
    """Whether an unknown label stands over sizes, or is like "set 3" and over nothing."""
    if not block.label or block.inline or _is_known(block):
        return False
    widths = [len(row.values) for row in block.rows[:3]]
    sized = widths[:2] == [1, 1] and max(widths) > 1
    if widths[:1] == [2] and len(widths) > 1:
        sized = max(widths) > 2 or len(block.rows) > block.rows[0].values[0]
    return sized or (not widths and block.label[-1].isdigit())


def _size(block: TextBlock) -> str:
    values = block.rows[0].values if block.rows else []
    return size_role(block.label) if len(values) == 1 and is_size(values[0]) else ""


def _role(block: TextBlock) -> str:
    role = list_role(block.label) if block.rows else ""
    is_matrix = len(block.rows) > 1 and len(block.rows[0].values) > 1
    if is_matrix and block.label.lower() == "d":  # durations, not due dates
        return "times"
    if role == "times" and block.inline and len(block.rows[0].values) == 1 and not block.bracketed:
        return ""  # how long a run took
    return "routes" if is_matrix and role == "counts" else role
