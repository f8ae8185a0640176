"""Read a plain-text file: pick the instance, and the layout that fits its numbers."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from flowshop.files.instances.blocks import Numbers, TextBlock, read_blocks
from flowshop.files.instances.build import build_problem
from flowshop.files.instances.fit import (
    LEAST_SEED,
    MOST_MACHINES_IN_A_STAGE,
    Fit,
    fitting,
    guesses,
    misfit,
)
from flowshop.files.instances.instances import TextInstance, find_instances, looks_like_table
from flowshop.files.instances.labels import SIZES
from flowshop.files.instances.layouts import LAYOUTS, counts_up, cut
from flowshop.files.options import Reading, ReadOptions
from flowshop.files.tables.log import listing
from flowshop.model.checks import check_size
from flowshop.model.errors import MAX_FAULTS_SHOWN, Fault, InputError
from flowshop.model.wording import counted, printable, quote, suggestion

TABLE = "table"

_FOR_TABLES_TOO = (None, "job-rows", "machine-rows")
_SAMPLE = 50_000
_CLOCK = re.compile(r"[,;|\t][^,;|\t]{0,30}\d:[0-5]\d\b")
_MOST_BLOCKS_TRIED = 12
_MAX_NAMES_SHOWN = 40


class _Readings(NamedTuple):
    """The problems in an instance's rows, under each guess that fits, the likeliest first."""

    readings: list[list[Fit]]
    rows: list[Numbers]
    left_out: list[TextBlock]
    wrapped: bool = False


def read_layout(text: str, name: str, options: ReadOptions) -> Reading | None:
    """Read an instance, or give None if the text is a table."""
    if options.layout not in (None, TABLE, *LAYOUTS):
        choices = ", ".join((*LAYOUTS, TABLE))
        raise InputError(f"--layout is {quote(options.layout)}. Choose from {choices}.")
    insist = options.layout not in _FOR_TABLES_TOO
    if options.layout == TABLE or (not insist and _is_table(text[:_SAMPLE])):
        return None
    try:
        return _read(find_instances(read_blocks(text)), options, insist)
    except InputError as error:
        raise InputError(
            Fault(f"{name}{', ' if message.startswith('line ') else ': '}{message}", place)
            for message, place in error.faults
        ) from None


def _is_table(sample: str) -> bool:
    # In rows with clock times, all that stands before a colon would pass for a label.
    lines = sample.strip().split("\n")
    has_clocks = 2 * sum(bool(_CLOCK.search(line)) for line in lines) >= len(lines) > 1
    return has_clocks or looks_like_table(read_blocks(sample))


def _read(instances: list[TextInstance], options: ReadOptions, insist: bool) -> Reading | None:
    names = [one.name or str(number) for number, one in enumerate(instances, start=1)]
    several = len(instances) > 1
    if several and not any(one.certain or _find(one, options).readings for one in instances[:3]):
        return None
    chosen = _choose(names, options.instance) if several else 0
    instance = instances[chosen]
    found = _find(instance, options)
    certain = insist or several or instance.certain
    if not (insist or several or instance.labelled) and _has_job_numbers(instance, found.rows):
        return None
    may_be_table = not certain and _may_be_table(found.rows)
    if not found.readings or _strays(instance, found.rows):
        has_sizes_alone = instance.sizes and not found.rows
        is_doubtful = may_be_table or found.left_out or instance.delimited
        if not has_sizes_alone and (certain or not is_doubtful):
            _refuse(instance, found.rows, options, certain)
        return None
    if may_be_table and _is_chance(instance, found):
        return None
    if not several:
        names = names if len(found.readings[0]) == 1 else []
        names = names or [str(number + 1) for number in range(len(found.readings[0]))]
        chosen = _choose(names, options.instance)
    fit, *others = (fits[0 if several else min(chosen, len(fits) - 1)] for fits in found.readings)
    stages, machines = (instance.sizes.get(size) for size in ("stages", "machines"))
    if stages and machines not in (None, stages) and "counts" not in fit.parts | instance.labelled:
        raise InputError(f"it has {stages} stages and {machines} machines. List how many each has.")
    problem, notes = build_problem(fit, instance.labelled)
    which = f"instance {quote(names[chosen])} of {len(names)}: " if len(names) > 1 else ""
    size = _size(fit, len(problem.machines))
    summary = f"Read {which}{size}, from {LAYOUTS[fit.guess.layout].description}."
    doubts = [] if options.layout else _doubts(fit, others)
    if doubts and fit.num_jobs > fit.num_machines and all(o.guess.machines_first for o in others):
        summary, doubts = " ".join([summary, *doubts]), []  # the usual case, and no warning
    if may_be_table and fit.guess.header_rows and not options.layout:
        doubts.append(
            "Its first numbers were taken as sizes. If they are times, give --layout table."
        )
    return Reading(problem, [summary, *doubts, *notes, *_left_out(fit, found.left_out)])


def _choose(names: Sequence[str], wanted: object) -> int:
    if wanted is None and len(names) == 1:
        return 0
    listed = printable(", ".join(names[:_MAX_NAMES_SHOWN]))
    listed += ", ..." if len(names) > _MAX_NAMES_SHOWN else ""
    if wanted is None:
        raise InputError(f"it holds {len(names):,} instances. Choose with --instance: {listed}.")
    for index, name in enumerate(names):
        if name.casefold() == str(wanted).strip().casefold():
            return index
    hint = suggestion(wanted, names)
    raise InputError(f"it has no instance {quote(wanted)}.{hint} It holds {listed}.")


def _layouts(options: ReadOptions) -> list[str]:
    if options.layout:
        return [options.layout]
    unwanted = {"rows": True, "columns": False}.get(options.jobs_in or "")
    return [name for name, layout in LAYOUTS.items() if layout.by_machine != unwanted]


def _find(instance: TextInstance, options: ReadOptions) -> _Readings:
    """Fit the rows, with as few of the blocks under unknown labels as will do."""
    unknown = [block for block in instance.rest if block.label]
    lists = [block for block in unknown if not block.inline or len(block.rows[0].values) > 1]
    for count in sorted({*range(min(len(lists), _MOST_BLOCKS_TRIED)), len(lists)}):
        used = set(map(id, lists[:count]))
        rows = [r for b in instance.rest if not b.label or id(b) in used for r in b.rows]
        rows = _with_sizes_apart(rows)
        tried = guesses(instance, rows, _layouts(options))
        left_out = [block for block in unknown if id(block) not in used]
        for wrapped in (False, True):
            readings = [fitting(instance, rows, guess, wrapped=wrapped) for guess in tried]
            if readings := [f for f in readings if f and (options.layout or _is_likely(f[0]))]:
                return _Readings(readings, rows, left_out, wrapped)
    if len(rows) > 2 and [len(row.values) for row in rows[:2]] == [1, 2] and not instance.sizes:
        rest = _find(replace(instance, rest=[TextBlock(rows=rows[1:])]), options)
        if rest.readings and [len(rest.readings[0])] == rows[0].values:  # the count of instances
            return rest
    return _Readings([], rows, unknown)


def _with_sizes_apart(rows: list[Numbers]) -> list[Numbers]:
    """Give the sizes a row of their own, where counts of machines or all the times follow them."""
    values = rows[0].values if rows else []
    if len(values) <= 3:
        return rows
    if len(rows) == 1:
        is_joined = min(values[:2]) > 1 and len(values) - 2 == values[0] * values[1] > 8
    else:
        is_joined = len(values) - 2 == values[1] != len(rows[1].values) - 2
        is_joined &= all(0 < count <= MOST_MACHINES_IN_A_STAGE for count in values[2:])
    return [*cut(rows[0], [2]), *rows[1:]] if is_joined else rows


def _is_likely(fit: Fit) -> bool:
    counts = [count for row in fit.parts.get("counts", ()) for count in row.values]
    return all(count in range(1, MOST_MACHINES_IN_A_STAGE + 1) for count in counts)


def _may_be_table(rows: Sequence[Numbers]) -> bool:
    """Whether the supposed sizes are as wide as the rows under them, so may be a job's times."""
    first, widths = rows[0].values if rows else [], [len(row.values) for row in rows[1:100]]
    if len(first) > 2:
        return first[2] < LEAST_SEED
    return widths.count(len(first)) > len(widths) / 2 if len(first) == 2 else set(widths) <= {1}


def _is_chance(instance: TextInstance, found: _Readings) -> bool:
    """Whether a fit is too loose to show that what may be a job's times are sizes."""
    fit, *more = found.readings[0]
    width = len(found.rows[0].values)
    as_wide = fit.guess.header_rows and width == len(found.rows[1].values)
    is_usual = width <= 2 or (width == 5 and not instance.delimited)
    is_column = all(len(row.values) == 1 for row in found.rows)
    if is_column and min(fit.num_jobs, fit.num_machines) > 2 and fit.guess.layout.endswith("-rows"):
        return bool(more or fit.answer)
    return bool(found.wrapped or fit.answer or (as_wide and (more or not is_usual)))


def _has_job_numbers(instance: TextInstance, rows: Sequence[Numbers]) -> bool:
    """Whether this is a table whose first column numbers the jobs, under counts of the rest."""
    body = [row.values for row in rows if len(row.values) == len(rows[-1].values) > 1]
    labels = [values[0] for values in body]
    if not body or labels != sorted(set(labels)):
        return False
    sizes: list[float] = [instance.sizes[name] for name in SIZES if name in instance.sizes]
    sizes += [value for row in rows[: len(rows) - len(body)] for value in row.values]
    is_counted = sizes == [len(body), len(body[0]) - 1]
    return is_counted or (counts_up(labels) and sizes in ([len(body)], [1, 2]))


def _strays(instance: TextInstance, rows: Sequence[Numbers]) -> list[Fault]:
    every = (row for listed in (rows, *instance.labelled.values()) for row in listed)
    strays = [row for row in every if row.stray][:MAX_FAULTS_SHOWN]
    return [Fault(f"line {row.line}: {quote(row.stray)} is not a number.") for row in strays]


def _refuse(
    instance: TextInstance, rows: Sequence[Numbers], options: ReadOptions, certain: bool
) -> None:
    """Say why nothing fits, if the rows start with both sizes or are `certain` to be no table."""
    tried = guesses(instance, rows, _layouts(options))
    if not certain and not any(
        sum(len(r.values) for r in rows[: g.header_rows]) > 1 for g in tried
    ):
        return
    if strays := _strays(instance, rows):
        raise InputError(strays)
    if not tried:
        where = f"line {rows[0].line}: " if rows else ""
        raise InputError(f"{where}the numbers of jobs and machines are missing, as in 20 5.")
    fit, fault = misfit(instance, rows, tried)
    check_size(fit.num_jobs, fit.num_machines)
    raise InputError(
        f"{fault} for {_size(fit)} with {LAYOUTS[fit.guess.layout].description}. Mend the file, "
        "name its layout with --layout, or give --layout table if it is a table of jobs."
    )


def _size(fit: Fit, num_machines: int = 0) -> str:
    jobs = counted(fit.num_jobs, "job")
    if num_machines > fit.num_machines:
        return f"{jobs} and {num_machines} machines in {counted(fit.num_machines, 'stage')}"
    noun = "stage" if LAYOUTS[fit.guess.layout].first_row == "counts" else "machine"
    return f"{jobs} and {counted(fit.num_machines, noun)}"


def _doubts(fit: Fit, others: Sequence[Fit]) -> list[str]:
    doubts: dict[str, str] = {}
    for other in others:
        layout = other.guess.layout
        size = "" if _size(other) == _size(fit) else f"{_size(other)}, from "
        if layout != fit.guess.layout and (size or min(fit.num_jobs, fit.num_machines) > 1):
            description = LAYOUTS[layout].description
            doubts.setdefault(
                layout, f"It could also be {size}{description}: for that, give --layout {layout}."
            )
    return list(doubts.values())


def _left_out(fit: Fit, blocks: Sequence[TextBlock]) -> list[str]:
    places = [f"under {quote(block.label)}" for block in blocks]
    places += [f"on line {row.line}" for row in fit.answer]
    extras = [value for row in fit.parts["header"] for value in row.values][2:]
    places += ["after the sizes"] * (bool(extras) and extras[0] < LEAST_SEED)
    return [f"Left out the numbers {listing(places)}."] if places else []
