"""A problem that arrives as a part of a request."""

import json
import re

from flowshop.files.json.reader import read_json
from flowshop.model.errors import Fault, InputError
from flowshop.model.problem import Problem

_NAME = "problem"
_WHERE = re.compile(rf'^{_NAME}(, line \d+, (?:[^ "]|"(?:[^"\\]|\\.)*")*)?: ')


def problem_from(document: object) -> Problem:
    """Read it as a file would be read. Each fault has its place, so its line is left out."""
    try:
        return read_json(json.dumps(document), _NAME, {})
    except InputError as error:
        faults = (Fault(_WHERE.sub("", text), (_NAME, *place)) for text, place in error.faults)
        raise InputError(faults) from None
