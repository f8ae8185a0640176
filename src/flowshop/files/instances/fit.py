"""Which readings of the sizes and which layouts fit an instance's rows, or where they fail to."""

from collections.abc import Iterator, Sequence
from itertools import islice, zip_longest
from operator import length_hint
from typing import NamedTuple

from flowshop.files.instances.blocks import Numbers
from flowshop.files.instances.instances import TextInstance
from flowshop.files.instances.layouts import LAYOUTS, Parts, counts_up, cut, is_size, take

# Without --layout, a row with more is times or due dates, and not the machines of each stage.
MOST_MACHINES_IN_A_STAGE = 10
LEAST_SEED = 10**6
_MOST_HEADER_NUMBERS = 5  # Taillard's: jobs, machines, seed, upper and lower bound
_PLAIN = ("machine-rows", "job-rows", "pairs")


class Guess(NamedTuple):
    """One way to read the rows: how many give the sizes, in which order, and what follows."""

    header_rows: int
    machines_first: bool
    layout: str


class Fit(NamedTuple):
    """One problem's rows, as a guess has cut them. `answer` is what stands below them, unread."""

    guess: Guess
    num_jobs: int
    num_machines: int
    parts: Parts
    answer: Sequence[Numbers] = ()


def guesses(instance: TextInstance, rows: Sequence[Numbers], layouts: Sequence[str]) -> list[Guess]:
    """Give the ways to read the rows, the likeliest first."""
    stated = instance.sizes or instance.certain
    heights = [*_header_heights(rows), *([0] if stated and not _are_sizes(rows) else [])]
    orders = [instance.first_size != "jobs"] if instance.first_size else [False, True]
    found = []
    for height in heights:
        # Taillard's files give both sizes on one line, and a row per machine. Others, per job.
        by_machine = height == 1 and len(rows[0].values) > 1 and not instance.delimited
        ranked = sorted(layouts, key=lambda name: (name == "machine-rows") != by_machine)
        is_taillard = by_machine and len(rows[0].values) == _MOST_HEADER_NUMBERS
        for machines_first in orders[:1] if is_taillard or not height else orders:
            found += [Guess(height, machines_first, name) for name in ranked]
    found = [guess for guess in found if _sizes(instance, rows, 0, guess)]
    found.sort(key=lambda guess: guess.layout == "due-dates")  # any row can be due dates
    # Half a file of pairs could pass for rows per machine, so the first rows settle it.
    paired = any(_starts_with_pairs(instance, rows, guess) for guess in found)
    return [guess for guess in found if LAYOUTS[guess.layout].pairs or not paired]


def fitting(
    instance: TextInstance, rows: Sequence[Numbers], guess: Guess, *, wrapped: bool
) -> list[Fit]:
    """Give the problems that follow one another in the rows, or none unless all rows are used."""
    fits: list[Fit] = []
    is_one_row = wrapped and len(rows) == guess.header_rows + 1
    if is_one_row and (sizes := _sizes(instance, rows, 0, guess)):
        rows = [*rows[:-1], *cut(rows[-1], (n for _, n in LAYOUTS[guess.layout].rows(*sizes)))]
    remaining = iter(rows)
    while left := length_hint(remaining):
        at = len(rows) - left
        if (fits and not guess.header_rows) or not (sizes := _sizes(instance, rows, at, guess)):
            return []
        header = [next(remaining) for _ in range(guess.header_rows)]
        parts = take(remaining, LAYOUTS[guess.layout].rows(*sizes), wrapped=wrapped)
        numbers = [row.values[0] for row in (parts or {}).get("numbers", ())]
        if not parts or (numbers and not counts_up(numbers)):
            return []
        fit = Fit(guess, *sizes, parts | {"header": header})
        at = len(rows) - length_hint(remaining)
        if not (fits or wrapped) and _are_due_dates(rows[at:], fit):
            fit.parts["due"] = list(remaining)
        elif height := _answer_height(rows[at : at + 3], fit):
            fit = fit._replace(answer=list(islice(remaining, height)))
        fits.append(fit)
    return fits


def misfit(
    instance: TextInstance, rows: Sequence[Numbers], tried: Sequence[Guess]
) -> tuple[Fit, str]:
    """Give the guess that the rows come nearest to, and say where they first part from it."""
    near = []
    for guess in tried:
        if sizes := _sizes(instance, rows, 0, guess):
            wanted = LAYOUTS[guess.layout].rows(*sizes)
            faults = list(_departures(rows[guess.header_rows :], wanted, rows[-1].line))
            near += [(faults, Fit(guess, *sizes, {}))] if faults else []
    faults, fit = min(near, key=lambda pair: _distance(pair[1].guess, len(pair[0])))
    return fit, "line {}: {}".format(*faults[0])


def _distance(guess: Guess, num_faults: int) -> tuple[bool, int, bool]:
    return guess.machines_first, num_faults, guess.layout not in _PLAIN


def _departures(
    rows: Sequence[Numbers], wanted: Iterator[tuple[str, int]], last_line: int
) -> Iterator[tuple[int, str]]:
    for row, expected in zip_longest(rows, wanted):
        if row is None:
            yield last_line, "the rows end too early"
            return
        if expected is None:
            yield row.line, "there are too many rows"
            return
        role, width = expected
        if len(row.values) != width:
            yield row.line, f"there are {len(row.values)} numbers and not {width}"
        elif role == "counts" and max(row.values) > MOST_MACHINES_IN_A_STAGE:
            yield row.line, "these are too many machines"
        elif role == "numbers" and row is rows[0] and not counts_up(row.values):
            yield row.line, "the jobs' numbers do not count up"


def _header_heights(rows: Sequence[Numbers]) -> Iterator[int]:
    """Give how many rows may hold the sizes, with any seed and bounds on the lines after."""
    count = 0
    for height, row in enumerate(rows[: min(_MOST_HEADER_NUMBERS, len(rows) - 1)], start=1):
        is_small_extra = count >= 2 and row.values[0] <= MOST_MACHINES_IN_A_STAGE
        count += len(row.values)
        if (height > 1 and len(row.values) > 1) or is_small_extra or count > _MOST_HEADER_NUMBERS:
            return
        if count > 1 or len(rows[1].values) > 1:
            yield height


def _sizes(
    instance: TextInstance, rows: Sequence[Numbers], at: int, guess: Guess
) -> tuple[int, int] | None:
    """Give the numbers of jobs and machines. One that is not stated is that of a plain matrix."""
    body, layout = at + guess.header_rows, LAYOUTS[guess.layout]
    header = [value for row in rows[at:body] for value in row.values]
    if body >= len(rows) or len(header) > _MOST_HEADER_NUMBERS:
        return None
    if not all(map(is_size, header[:2])):
        return None
    stated = instance.sizes | {"machines": instance.sizes.get("stages")}
    stated["machines"] = stated["machines"] or instance.sizes.get("machines")
    names = ("machines", "jobs") if guess.machines_first else ("jobs", "machines")
    for name, size in zip(names, header, strict=False):
        if stated.get(name) not in (None, size):
            return None
        stated[name] = int(size)
    jobs, machines = stated.get("jobs"), stated.get("machines")
    if not (jobs and machines):
        height, width = len(rows) - body, len(rows[body].values)
        if guess.layout not in _PLAIN or (layout.pairs and not _are_pairs(rows[body : body + 3])):
            return None
        jobs = jobs or (width if layout.by_machine else height)
        machines = machines or (height if layout.by_machine else width // (1 + layout.pairs))
    return jobs, machines


def _starts_with_pairs(instance: TextInstance, rows: Sequence[Numbers], guess: Guess) -> bool:
    layout, sizes = LAYOUTS[guess.layout], _sizes(instance, rows, 0, guess) or (0, 0)
    first = rows[guess.header_rows + bool(layout.first_row) :][: min(3, sizes[0])]
    return layout.pairs and _are_pairs(first) and len(first[0].values) == 2 * sizes[1]


def _are_pairs(rows: Sequence[Numbers]) -> bool:
    return bool(rows) and all(len(row.values) > 3 and counts_up(row.values[::2]) for row in rows)


def _are_sizes(rows: Sequence[Numbers]) -> bool:
    """Whether rows are the sizes and nothing else, or begin with Taillard's line of them."""
    first = rows[0].values if rows else []
    has_seed = len(first) == _MOST_HEADER_NUMBERS and first[2] >= LEAST_SEED
    return has_seed or (len(rows) == 1 and len(first) == 2)


def _longest(fit: Fit) -> float:
    return max(max(row.values) for row in fit.parts["times"])


def _are_due_dates(rows: Sequence[Numbers], fit: Fit) -> bool:
    """Whether the last rows have a number for each job, far too large for one more row of times."""
    if fit.num_jobs < 3 or len(rows) not in (1, fit.num_jobs) or "due" in fit.parts:
        return False
    values = [value for row in rows for value in row.values]
    is_late = len(values) == fit.num_jobs and sum(values) > 2 * len(values) * _longest(fit)
    return is_late and not counts_up(sorted(values)) and fit.guess.layout != "job-blocks"


def _answer_height(rows: Sequence[Numbers], fit: Fit) -> int:
    """Count the rows below the times that are an end mark such as -1, or a makespan and order."""
    if not rows or min(fit.num_jobs, fit.num_machines) < 2:
        return 0
    first, second = (*(row.values for row in rows), [])[:2]
    if not second and len(first) < min(3, len(fit.parts["times"][0].values)) and max(first) <= 0:
        return 1
    if len(first) > 1 or first[0] < _longest(fit):
        return 0
    if len(second) == fit.num_jobs and counts_up(sorted(second)):
        return 2
    return int(not second or (fit.guess.header_rows == 1 and len(second) == 2 != fit.num_machines))
