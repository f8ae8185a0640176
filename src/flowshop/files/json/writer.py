"""Write a problem as JSON, a line for each machine and job, leaving out what is default."""

import json
from dataclasses import fields
from datetime import date
from typing import Any

from flowshop.model.parts import Job
from flowshop.model.problem import Problem


def problem_json(problem: Problem) -> str:
    """Give the text that `read_json` turns into an equal problem."""
    document = {"version": version_needed(problem), **_stated(problem)}
    if problem.start:
        document |= {"timezone": problem.timezone, "unit": problem.unit}
    lists = {key: document.pop(key) for key in ("downtime", "machines", "jobs") if key in document}
    encode = json.JSONEncoder(ensure_ascii=False, default=_plain).encode
    entries = [f'  "{key}": {encode(value)}' for key, value in document.items()]
    for key, parts in lists.items():
        lines = ",\n".join(f"    {encode(part)}" for part in parts)
        entries.append(f'  "{key}": [\n{lines}\n  ]')
    return "{\n" + ",\n".join(entries) + "\n}\n"


def version_needed(problem: Problem) -> int:
    """Give the earliest version of the format that can state a problem, for older releases."""
    needs_two = (
        problem.overtaking is not None
        or problem.objective
        or any(machine.stage for machine in problem.machines)
        or any(job.removal or job.transfer or None in job.processing for job in problem.jobs)
    )
    return 2 if needs_two else 1


def _plain(value: Any) -> object:
    return value.isoformat() if isinstance(value, date) else _stated(value)


def _stated(part: Any) -> dict[str, Any]:
    stated = {
        field.name: value
        for field in fields(part)
        if field.init and (value := getattr(part, field.name)) != field.default
    }
    if isinstance(part, Job) and not any(part.setup):
        del stated["setup"]
    return stated
