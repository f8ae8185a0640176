"""Turn the rows of an instance into a problem."""

from collections.abc import Sequence
from itertools import repeat
from typing import Any

from flowshop.files.instances.blocks import Numbers
from flowshop.files.instances.fit import Fit
from flowshop.files.instances.layouts import LAYOUTS, Parts, counts_up, take
from flowshop.files.options import Reading
from flowshop.model.checks import check_size
from flowshop.model.errors import Fault, InputError, Place
from flowshop.model.numbers import Number
from flowshop.model.parts import Job, Machine
from flowshop.model.problem import Problem

_NOUNS = {"due": "due dates", "release": "release dates", "weight": "weights"}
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

    def by_job(rows: Sequence[Numbers], step: int = 1) -> list[list[Number]]:
        values = [row.values[step - 1 :: step] for row in rows]
        jobs = zip(*values, strict=True) if layout.by_machine else values
        return [[times[stage] for stage in stage_of] for times in jobs]

    times = zip(
        by_job(parts["times"], 1 + layout.pairs), by_job(setups) or repeat(()), strict=False
    )
    jobs = [
        Job(name, *pair, family=name if matrices else None, **fact)
        for name, pair, fact in zip(names, times, facts, strict=True)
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
            case ("jobs", int(job), "processing" | "setup" as kind, int(machine)):
                rows = setups if kind == "setup" else parts["times"]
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
    also += ["setups"] * ("setups" in labelled and not matrices)
    also += ["setups between jobs (row: the job before)"] * ("setups" in labelled and not setups)
    notes = [f"Also read: {', '.join(also)}."] if also else []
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


def _setups(rows: Sequence[Numbers], fit: Fit) -> tuple[list[Numbers], list[list[Numbers]]]:
    """Give setups laid out like the times, or else a matrix between the jobs for each machine."""
    jobs, machines = fit.num_jobs, fit.num_machines

    def shaped(height: int, width: int) -> list[Numbers]:
        remaining = iter(rows)
        parts = take(remaining, repeat(("", width), height), wrapped=True)
        return parts[""] if parts and not any(remaining) else []

    if not rows:
        return [], []
    if each := shaped(jobs * machines, jobs):
        return [], [each[at : at + jobs] for at in range(0, len(each), jobs)]
    by_machine = LAYOUTS[fit.guess.layout].by_machine
    own, shared = shaped(*(machines, jobs)[:: 1 if by_machine else -1]), shaped(jobs, jobs)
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
