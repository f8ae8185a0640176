"""Tell a table with one row for each job on each machine, and what its columns hold."""

from collections import Counter

from flowshop.files.options import ReadOptions
from flowshop.files.tables import vocabulary as known
from flowshop.files.tables.headings import as_side_time, rank, read_heading
from flowshop.files.tables.numbers import count_numbers
from flowshop.files.tables.references import find_column, find_columns, stated_meanings
from flowshop.files.tables.sheet import Cell, Table, filled
from flowshop.files.tables.stages import as_count
from flowshop.model.errors import InputError

_SAMPLE = 5000
_MAX_COLUMNS = 200


def operation_columns(table: Table, options: ReadOptions) -> dict[str, int] | None:
    """Find the columns of job, machine and time, and any of stage, step, count, piece and sides."""
    if len(table.header) > _MAX_COLUMNS:
        return None
    forced = options.jobs_in == "operations"
    try:
        labels = operation_labels(table, options)
    except InputError:
        if forced:
            raise
        return None  # the options may name the rows of a table that has yet to be turned
    sample = {index: [row[index] for row in table.rows[:_SAMPLE]] for index in labels}
    free = [index for index in labels if filled(sample[index])]
    headings = {index: read_heading(labels[index]) for index in free}
    found: dict[str, int] = {}

    def take(role: str, candidates: list[int]) -> None:
        index = next((index for index in candidates if index in free), None)
        if index is not None and role not in found:
            free.remove(index)
            found[role] = index

    def by_rank(nouns: dict[str, int]) -> list[int]:
        ranks = {index: rank(labels[index], nouns) for index in free}
        return sorted((at for at in free if ranks[at] is not None), key=lambda at: ranks[at] or 0)

    take("job", by_rank(known.JOB))
    counts = [at for at in free if known.words(labels[at]) in known.MACHINE_COUNT]
    if set(by_rank(known.MACHINE)) - set(counts):
        take("count", [at for at in counts if all(map(as_count, set(sample[at])))])
    take("machine", by_rank(known.MACHINE))
    named = "machine" in found
    take("setup", [index for index in free if headings[index].role == "setup"])
    take("stage", by_rank(known.STAGE))
    take("step", by_rank(known.STEP))
    for role in ("job", "machine"):
        if role not in found:
            unknown = [at for at in free if not headings[at].role]
            take(role, [at for at in unknown if forced or _is_ids(sample[at])])
    if "job" not in found or "machine" not in found:
        return None
    numeric = [at for at in free if count_numbers(sample[at])]
    plain = [at for at in free if headings[at].role == "time" and not headings[at].stem]
    plain = plain or [at for at in free if known.words(labels[at]) == "value"]  # a melted frame
    take("time", sorted(plain, key=lambda at: headings[at].is_per_piece))
    take("piece", [at for at in plain if headings[at].is_per_piece])
    for words in (known.SIDE_TIMES, known.SIDE_TIMES_OR_MACHINES)[: 1 + bool(plain)]:
        for at in numeric:
            if (side := as_side_time(headings[at], words)) and not side.stem:
                take(side.role, [at])
    # A column with no header is a data frame's index.
    numeric = [at for at in numeric if labels[at] != "" or table.header_id is None]
    numeric = [at for at in numeric if at in free and headings[at].role in ("", "time")]
    take("time", numeric if len(numeric) == 1 else [])
    if "time" not in found:
        return None
    jobs, machines = sample[found["job"]], sample[found["machine"]]
    pairs = set(zip(jobs, machines, strict=True))
    repeats = len(set(jobs)) < len(jobs) or "" in jobs
    is_grid = len(pairs) == len(jobs) == len(set(jobs)) * len(set(machines)) > len(set(machines))
    unnamed_grid = repeats and is_grid and not count_numbers(machines)
    is_one_step = bool(plain) and (len(set(machines)) == 1 or "step" in found)
    return found if forced or unnamed_grid or (named and (repeats or is_one_step)) else None


def operation_labels(table: Table, options: ReadOptions) -> dict[int, Cell]:
    """Give the headers as the options have them, with the user's own first."""
    meanings = stated_meanings(table, options)
    if options.job_column and options.job_column.lower() != "none":
        meanings[find_column(table, options.job_column, "job_column")] = "job"
    ignored = find_columns(table, options.ignore, "ignore")
    labels = {at: cell for at, cell in enumerate(table.header) if at not in ignored}
    return {**meanings, **{at: cell for at, cell in labels.items() if at not in meanings}}


def _is_ids(cells: list[Cell]) -> bool:
    """Whether cells are names, or a few numbers that come again and again."""
    if count_numbers(cells) < sum(cell != "" and not known.is_skip(cell) for cell in cells):
        return True
    repeats = set(Counter(cells).values())
    return len(cells) > 5 and len(repeats) == 1 and 1 < min(repeats) < len(cells)
