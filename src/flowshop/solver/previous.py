"""Take up an earlier plan, in whichever form it is given."""

import json
import logging
import os
from collections.abc import Mapping
from typing import Any

from flowshop.model.earlier import EarlierPlan
from flowshop.model.errors import InputError
from flowshop.model.problem import Problem
from flowshop.model.replan import Replan
from flowshop.model.replanning import lay_on
from flowshop.model.schedule import Schedule, earlier_of
from flowshop.model.wording import quote
from flowshop.solver.result import Result

# A result, its schedule, the path of a written plan, or the data of a JSON one.
Previous = Result | Schedule | str | os.PathLike[str] | Mapping[str, Any] | EarlierPlan

logger = logging.getLogger("flowshop")


def replan_from(
    problem: Problem, previous: Previous | None, now: object, freeze: object, option: str
) -> Replan | None:
    """Lay the plan on the problem, and log the notes. `option` is what gives the plan."""
    if freeze is not None and now is None:
        raise InputError("--freeze counts from --now. Give that too.")
    if previous is None:
        if now is not None:
            raise InputError(f"--now needs an earlier plan with times. Give it with {option}.")
        return None
    replan = lay_on(problem, _written(problem, previous), now, freeze)
    for note in replan.notes:
        logger.warning("%s", note)
    return replan


def _written(problem: Problem, previous: object) -> EarlierPlan:
    if isinstance(previous, Result):
        previous = previous.schedule
    if isinstance(previous, Schedule):
        return earlier_of(previous)
    if isinstance(previous, EarlierPlan):
        return previous
    from flowshop.files.plans import read_plan, read_plan_data

    if isinstance(previous, Mapping):
        plan, notes = read_plan_data(
            json.dumps(previous, default=str).encode(), "the plan", problem
        )
    elif isinstance(previous, str | os.PathLike):
        plan, notes = read_plan(previous, problem)
    else:
        raise InputError(f"{quote(previous)} is no plan. Give a result, a schedule or a path.")
    for note in notes:
        logger.warning("%s", note)
    return plan
