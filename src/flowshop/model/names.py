"""Look up the names in an order or in sequences, and check that they make a plan."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise

from flowshop.model.errors import MAX_FAULTS_SHOWN, Fault, InputError
from flowshop.model.line import Sequences
from flowshop.model.problem import Problem, line_of
from flowshop.model.wording import quote, suggestion


def job_indices(
    problem: Problem, names: Iterable[str], subject: str, *, complete: bool = False
) -> list[int]:
    """Look jobs up by name. Each may be named once, and with `complete` each must be."""
    if isinstance(names, str) or not isinstance(names, Iterable):
        raise InputError(f"{subject} must be a list of job names.")
    index_of = {job.name: index for index, job in enumerate(problem.jobs)}
    found: dict[str, int] = {}
    faults: list[Fault] = []
    for name in names:
        if not isinstance(name, str):
            raise InputError(f"{subject} holds {quote(name)}, which is not a job's name as text.")
        if name in found:
            faults.append(Fault(f"{subject} names job {quote(name)} twice."))
        elif name in index_of:
            found[name] = index_of[name]
        else:
            hint = "" if faults else suggestion(name, index_of)
            faults.append(Fault(f"{subject} names {quote(name)}, which is no job.{hint}"))
    if complete and len(found) < len(index_of):
        missing = [name for name in index_of if name not in found]
        faults.append(Fault(f"{subject} leaves out {listed(missing)}. Name every job once."))
    if faults:
        raise InputError(faults)
    return list(found.values())


def sequence_indices(problem: Problem, sequences: Mapping[str, Iterable[str]]) -> Sequences:
    """Look up each machine's jobs. Every job must be on one machine of each stage it visits."""
    if not isinstance(sequences, Mapping):
        raise InputError("the sequences must map each machine's name to a list of job names.")
    line, names = line_of(problem), [machine.name for machine in problem.machines]
    for name in sequences:
        if name not in names:
            hint = suggestion(name, names)
            raise InputError(f"the sequences name {quote(name)}, which is no machine.{hint}")
    found = [
        job_indices(problem, sequences.get(name, ()), f"the sequence of {quote(name)}")
        for name in names
    ]
    faults = []
    for stage in line.stages:
        machine_of: dict[int, int] = {}
        for machine in stage:
            for job in found[machine]:
                if job in line.stations[machine].barred:
                    faults.append(
                        f"{job_name(problem, job)} cannot run on {quote(names[machine])}."
                    )
                elif machine_of.setdefault(job, machine) != machine:
                    faults.append(
                        f"{job_name(problem, job)} is on both {quote(names[machine_of[job]])} and "
                        f"{quote(names[machine])}, which are alternatives. Keep one."
                    )
        settled = line.skipping(stage).union(*(found[machine] for machine in stage))
        if missing := [job.name for index, job in enumerate(problem.jobs) if index not in settled]:
            where = quote(stage_name(problem, stage))
            faults.append(f"the sequences leave out {listed(missing)} at {where}. Add each once.")
    if faults:
        raise InputError(map(Fault, faults))
    return found


def common_order(
    chains: Iterable[Sequence[int]], preferred: Iterable[int]
) -> tuple[list[int], tuple[int, int] | None]:
    """Order the jobs as every chain does, and otherwise as preferred.

    Where the chains contradict each other, the preference decides, and the first pair of jobs
    that then goes against a chain is given too.
    """
    rank = {job: place for place, job in enumerate(dict.fromkeys(preferred))}
    pairs = sorted({pair for jobs in chains for pair in pairwise(jobs)})
    followers: dict[int, list[int]] = defaultdict(list)
    for before, after in pairs:
        followers[before].append(after)
    waits_for = Counter(after for _, after in pairs)
    free = [(place, job) for job, place in rank.items() if not waits_for[job]]
    order: dict[int, int] = {}
    unplaced = (job for job in rank if job not in order)
    while len(order) < len(rank):
        job = heapq.heappop(free)[1] if free else next(unplaced)
        order[job] = len(order)
        for follower in followers[job]:
            waits_for[follower] -= 1
            if not waits_for[follower] and follower not in order:
                heapq.heappush(free, (rank[follower], follower))
    return list(order), next(((a, b) for a, b in pairs if order[a] > order[b]), None)


def no_common_order(problem: Problem, pair: tuple[int, int]) -> str:
    before, after = (job_name(problem, job) for job in pair)
    return (
        f"{before} is ahead of {after} on one machine and behind it on another, but this line "
        "keeps one order. Give every machine the same order, or allow --overtaking."
    )


def job_name(problem: Problem, job: int) -> str:
    return f"job {quote(problem.jobs[job].name)}"


def stage_name(problem: Problem, stage: range) -> str:
    machine = problem.machines[stage.start]
    return machine.stage or machine.name


def listed(names: Sequence[str]) -> str:
    """Quote the first few names, and count the others."""
    more = len(names) - MAX_FAULTS_SHOWN
    rest = f" and {more:,} more" if more > 0 else ""
    return ", ".join(map(quote, names[:MAX_FAULTS_SHOWN])) + rest
