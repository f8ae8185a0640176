"""Turn the rows of an instance into a problem."""

from collections.abc import Sequence
from itertools import repeat
from typing import Any

from flowshop.files.instances.blocks import Numbers
from flowshop.files.instances.fit import Fit
from flowshop.files.instances.layouts import LAYOUTS, Parts, counts_up, cut, take
from flowshop.files.options import Reading
from flowshop.model.checks import check_size
from flowshop.model.errors import Fault, InputError, Place
from flowshop.model.numbers import Number
from flowshop.model.parts import Job, Machine
from flowshop.model.problem import Problem

_NOUNS = {"due": "due dates", "release": "release dates", "weight": "weights"}
_AFTER = ("removal", "transfer")
# The columns under "Reldue", as Ruiz and Stützle wrote them. There, -1 is none.
_RELDUE = {"release": 0, "due": 1, "weight": 3}


def build_problem(fit: Fit, labelled: Parts) -> Reading:
    """Name the jobs J1... and the machines M1... With setups, each job is a family of its own."""
    parts, layout = fit.parts | labelled, LAYOUTS[fit.guess.layout]
    names = [f"J{number}" for number in range(1, fit.num_jobs + 1)]
    _refuse_job_shop([Numbers(row.line, row.values[::2]) for row in parts["times"] if layout.pairs])
    _refuse_job_shop(parts.get("routes", ()))
    counts = _counts(parts.get("counts"), fit)
    stage_of = [stage for stage, count in enumerate(counts) for _ in range(count)]
    setups, matrices = _setups(parts.get("setups", []), fit)
    facts = _job_facts(parts, fit.num_jobs)
    lists = {"processing": parts["times"], "setup": setups}
    lists |= {kind: _like_times(parts[kind], fit, kind) for kind in _AFTER if kind in parts}

    def by_job(rows: Sequence[Numbers], step: int) -> list[list[Number]]:
        values = [row.values[step - 1 :: step] for row in rows]
        jobs = zip(*values, strict=True) if layout.by_machine else values
        return [[times[stage] for stage in stage_of] for times in jobs]

    for kind, rows in lists.items():
        step = 1 + (layout.pairs and kind == "processing")
        for fact, times in zip(facts, by_job(rows, step), strict=False):
            fact[kind] = times
    jobs = [
        Job(name, family=name if matrices else None, **fact)
        for name, fact in zip(names, facts, strict=True)
    ]
    machines = [
        Machine(
            f"M{stage + 1}" + f" {copy + 1}" * (count > 1),
            stage=f"M{stage + 1}" if count > 1 else None,
            changeover=_changeover(matrices[stage], names) if matrices else None,
        )
        for stage, count in enumerate(counts)
        for copy in range(count)
    ]

    def line(place: Place) -> str:
        match place:
            case ("jobs", int(job), str(kind), int(machine)):
                rows = lists[kind]
                return f"line {rows[stage_of[machine] if layout.by_machine else job].line}: "
            case ("jobs", int(job), str(role)) if rows := parts.get(role, parts.get("reldue", [])):
                return f"line {rows[job if len(rows) == len(names) else 0].line}: "
            case ("machines", int(machine), "changeover", str(before), _):
                return f"line {matrices[stage_of[machine]][int(before[1:]) - 1].line}: "
        return ""

    try:
        problem = Problem(machines, jobs)
    except InputError as error:
        raise InputError(Fault(line(at) + text, at) for text, at in error.faults) from None
    also = [noun for role, noun in _NOUNS.items() if role in labelled or "reldue" in labelled]
    also += [f"{kind} times" for kind in _AFTER if kind in labelled]
    also += ["setups"] * ("setups" in labelled and not matrices)
    also += ["setups between jobs (row: the job before)"] * ("setups" in labelled and not setups)
    notes = [f"Also read: {', '.join(also)}."] if also else []
    if "due" in fit.parts and (below := parts["due"][0].line) > parts["times"][-1].line:
        notes.append(f"Took the numbers from line {below} on for due dates.")
    if any(row.values[at] for matrix in matrices for at, row in enumerate(matrix)):
        notes.append(
            "The diagonals of the setup matrices were left out: the first job has no setup."
        )
    return Reading(problem, notes)


def _refuse_job_shop(routes: Sequence[Numbers]) -> None:
    for row in routes:
        if not counts_up(row.values) or row.values[0] != routes[0].values[0]:
            raise InputError(
                f"line {row.line}: the machines are not listed in line order. In a flow shop "
                "every job visits them in the same order; this may be a job shop."
            )


def _listed(rows: Sequence[Numbers], count: int, noun: str) -> list[Number]:
    values = [value for row in rows for value in row.values]
    if len(values) != count:
        raise InputError(f"line {rows[0].line}: there are {len(values):,} {noun}, not {count:,}.")
    return values


def _counts(rows: Sequence[Numbers] | None, fit: Fit) -> list[int]:
    counts = _listed(rows, fit.num_machines, "counts of machines") if rows else []
    if rows and not all(isinstance(count, int) and count > 0 for count in counts):
        raise InputError(f"line {rows[0].line}: a stage has a whole number of machines, 1 or more.")
    check_size(fit.num_jobs, int(sum(counts)) or fit.num_machines)
    return list(map(int, counts)) or [1] * fit.num_machines


def _job_facts(parts: Parts, num_jobs: int) -> list[dict[str, Any]]:
    facts: list[dict[str, Any]] = [{} for _ in range(num_jobs)]
    if "reldue" in parts:
        values = _listed(parts["reldue"], 4 * num_jobs, "numbers")
        for role, column in _RELDUE.items():
            for fact, value in zip(facts, values[column::4], strict=True):
                fact.update({} if value == -1 else {role: value})
    for role in _NOUNS.keys() & parts.keys():
        for fact, value in zip(facts, _listed(parts[role], num_jobs, _NOUNS[role]), strict=True):
            fact[role] = value
    return facts


def _shaped(rows: Sequence[Numbers], height: int, width: int) -> list[Numbers]:
    remaining = iter(cut(rows[0], repeat(width, height)) if len(rows) == 1 else rows)
    parts = take(remaining, repeat(("", width), height), wrapped=True)
    return parts[""] if parts and not any(remaining) else []


def _shape_of_times(fit: Fit, machines: int) -> tuple[int, int]:
    by_machine = LAYOUTS[fit.guess.layout].by_machine
    return (machines, fit.num_jobs) if by_machine else (fit.num_jobs, machines)


def _like_times(rows: Sequence[Numbers], fit: Fit, kind: str) -> list[Numbers]:
    """Give rows laid out like the times. Transfers may leave out the last machine."""
    if found := _shaped(rows, *_shape_of_times(fit, fit.num_machines)):
        return found
    if kind == "transfer" and (found := _shaped(rows, *_shape_of_times(fit, fit.num_machines - 1))):
        if LAYOUTS[fit.guess.layout].by_machine:
            return [*found, Numbers(found[-1].line, [0] * fit.num_jobs)]
        return [Numbers(row.line, [*row.values, 0]) for row in found]
    raise InputError(f"line {rows[0].line}: the {kind} times are not laid out like the others.")


def _setups(rows: Sequence[Numbers], fit: Fit) -> tuple[list[Numbers], list[list[Numbers]]]:
    """Give setups laid out like the times, or else a matrix between the jobs for each machine."""
    jobs, machines = fit.num_jobs, fit.num_machines
    if not rows:
        return [], []
    if each := _shaped(rows, jobs * machines, jobs):
        return [], [each[at : at + jobs] for at in range(0, len(each), jobs)]
    own, shared = _shaped(rows, *_shape_of_times(fit, machines)), _shaped(rows, jobs, jobs)
    if shared and not (own and any(row.values[at] for at, row in enumerate(shared))):
        return [], [shared] * machines
    if not own:
        raise InputError(
            f"line {rows[0].line}: the setups are neither laid out like the times, nor a "
            f"{jobs} x {jobs} matrix for each machine or for all."
        )
    return own, []


def _changeover(matrix: Sequence[Numbers], names: Sequence[str]) -> dict[str, dict[str, Number]]:
    table = {}
    for name, row in zip(names, matrix, strict=True):
        table[name] = dict(zip(names, row.values, strict=True))
        del table[name][name]
    return table
