"""What the label over a block of numbers means."""

import re

from flowshop.files.tables.vocabulary import phrases, words

SIZES = ("jobs", "machines", "stages")

_FILLER = re.compile(
    r"\b(?:number|num|nb|nr|no|n|of|de|the|total|count|matrix|vector|list|table|int|float|double"
    r"|param|const|var|let|per|each|in|at|on|for|by|i|j|ij)\b"
)
_OWNER = re.compile(r"\b(?:jobs?|machines?|stages?|ops?|operations?|sequence dependent)\b")
_TIME = re.compile(r" (?:times?|dates?)$")


def _meanings(**spellings: str) -> dict[str, str]:
    return {phrase: role for role, listed in spellings.items() for phrase in phrases(listed)}


_OF_ONE_NUMBER = _meanings(
    jobs="n, nj, jobs, job, njobs, nbjobs, numjobs, tasks, orders, trabajos, tareas, tâches",
    machines="m, nm, machines, machine, mchs, mach, nmachines, nbmachines, nummachines, maquinas",
    stages="s, stages, stage, nstages, nbstages, etapas",
)
_OF_A_LIST = _meanings(
    times="p, pt, pij, t, time, times, ptimes, proc, process, processing, processingtimes, "
    "duration, durations",
    due="d, dd, dj, due, dues, duedate, duedates, deadline, deadlines",
    release="r, rj, release, releases, ready, arrival, arrivals",
    weight="w, wj, weight, weights",
    setups="s, st, ssd, sdst, setup, setups, set up, changeover, changeovers",
    counts="machines, machines stage, parallel machines, parallel machines stage, stage machines, "
    "machine counts",
    reldue="reldue",
)


def size_role(label: str) -> str:
    """Give "jobs" for a label such as "nbJobs" or "Number of jobs", or "" if it is no size."""
    return _OF_ONE_NUMBER.get(words(label)) or _OF_ONE_NUMBER.get(_bare(label), "")


def list_role(label: str) -> str:
    """Give "due" for a label such as "due_dates" or "int d[5]", or "" if it is unknown."""
    bare = _bare(label)
    unowned = " ".join(_OWNER.sub("", bare).split())
    return _OF_A_LIST.get(bare) or _OF_A_LIST.get(_TIME.sub("", unowned), "")


def first_size(label: str) -> str:
    """Give the size that a caption of both sizes names first, as "machines" in "m n"."""
    roles = [_OF_ONE_NUMBER[word] for word in words(label).split() if word in _OF_ONE_NUMBER]
    is_caption = len(roles) == 2 and roles.count("jobs") == 1 and not re.search(r"\d", label)
    return roles[0] if is_caption else ""


def instance_name(label: str) -> str:
    """Give "car1" for "instance car1"."""
    match = re.fullmatch(r"(?i)(?:instance|problem)[ :#=]+(\S+)", label)
    return match[1] if match else ""


def _bare(label: str) -> str:
    without_brackets = re.sub(r"[\[(].*", "", re.sub(r"^\w+(\[\])+|^\[", "", label))
    return " ".join(_FILLER.sub("", words(without_brackets)).split())
