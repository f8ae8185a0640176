"""What the label over a block of numbers means."""

import re

from flowshop.files.tables.vocabulary import FIELDS, PROCESSING, SETUP, TRANSFER, phrases, words

SIZES = ("jobs", "machines", "stages")

_FILLER = re.compile(
    r"\b(?:number|num|nb|nr|no|n|of|de|the|total|count|matrix|vector|list|table|int|float|double"
    r"|param|const|var|let|per|each|in|at|on|for|by|i|j|ij|section"
    r"|numero|nombre|anzahl|der|liczba|di|jumlah|数|数量)\b"
)
_OWNER = re.compile(
    r"\b(?:jobs?|machines?|stages?|ops?|operations?|sequence dependent|(?:m )?\d+)\b"
)
_TIME = re.compile(r" (?:times?|dates?)$")


def _meanings(**spellings: str) -> dict[str, str]:
    return {phrase: role for role, listed in spellings.items() for phrase in phrases(listed)}


_OF_ONE_NUMBER = _meanings(
    jobs="n, nj, jobs, job, njobs, nbjobs, numjobs, tasks, orders, trabajos, tareas, tâches, "
    "travaux, tarefas, lavori, aufträge, zadań, 工件, 作业",
    machines="m, nm, machines, machine, mchs, mach, nmachines, nbmachines, nummachines, maquinas, "
    "maschinen, macchine, maszyn, mesin, 机器, 机器数, 机器数量",
    stages="s, stages, stage, nstages, nbstages, etapas, stufen, étages, 阶段",
)
_IN_TABLES = {"times": PROCESSING, "setups": SETUP, "transfer": TRANSFER, **FIELDS}
_OF_A_LIST = {
    phrase: role for role, listed in _IN_TABLES.items() for phrase in listed if role != "family"
} | _meanings(
    times="pij, ptimes, processingtimes, durations, bearbeitungszeiten, tiempos proceso",
    due="d, dd, dj, dues, duedates, deadlines, liefertermine, fechas entrega",
    release="r, rj, releases, arrivals",
    weight="w, wj",
    setups="s, st, ssd, sdst, changeovers, rüstzeiten",
    removal="removal, removals, teardown, cleanup, cleaning, unloading",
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
    forms = (words(label), bare, _TIME.sub("", unowned))
    return next((_OF_A_LIST[form] for form in forms if form in _OF_A_LIST), "")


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
