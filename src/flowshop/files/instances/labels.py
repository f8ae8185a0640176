"""What the label over a block of numbers means."""

import re

from flowshop.files.tables import vocabulary as known
from flowshop.files.tables.vocabulary import FIELDS, PROCESSING, SETUP, TRANSFER, words

SIZES = ("jobs", "machines", "stages")

_LABELS = known.data_file("instances/labels.toml")
_FILLER = re.compile(rf"\b(?:{'|'.join(known.phrases(_LABELS['filler']))})\b")
_OWNER = re.compile(
    r"\b(?:jobs?|machines?|stages?|ops?|operations?|sequence dependent|(?:m )?\d+)\b"
)
_TIME = re.compile(r" (?:times?|dates?)$")
_OF_ONE_NUMBER = known.meanings(_LABELS["one_number"])
_IN_TABLES = {"times": PROCESSING, "setups": SETUP, "transfer": TRANSFER, **FIELDS}
_OF_A_LIST = {
    phrase: role for role, listed in _IN_TABLES.items() for phrase in listed if role != "family"
} | known.meanings(_LABELS["list"])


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
