"""The options of solve, evaluate and compare. The library checks their values."""

import csv
from collections.abc import Sequence
from typing import Annotated

from typer import Option

from flowshop.model.errors import InputError
from flowshop.model.goals import OBJECTIVES
from flowshop.model.problem import Problem
from flowshop.report.export import EXTENSIONS
from flowshop.solver.limits import DEFAULT_TIME_LIMIT
from flowshop.solver.solve import METHODS

Method = Annotated[str, Option(metavar="NAME", help=f"One of {', '.join(METHODS)}.")]
Objective = Annotated[
    str | None,
    Option(
        metavar="GOALS",
        help=f"One of {', '.join(OBJECTIVES)}; or several, ranked, as in tardiness,setup. "
        "By default the file's, else makespan.",
    ),
]
Gap = Annotated[
    str | None, Option(metavar="1%", help="Stop once the plan is proven to be this close.")
]
TimeLimit = Annotated[
    float | None,
    Option(
        metavar="SECONDS",
        help=f"How long to search, unless a proof comes first. By default {DEFAULT_TIME_LIMIT:g}.",
    ),
]
Iterations = Annotated[
    int | None,
    Option(metavar="N", help="A limit on work in place of the clock, so that a run repeats."),
]
Seed = Annotated[int, Option(metavar="N", help="The seed of the random choices.")]
Workers = Annotated[int | None, Option(metavar="N", help="How many cores to use. By default all.")]
Down = Annotated[
    list[str] | None,
    Option(metavar="M1=10..15", help="Add downtime, in numbers or ISO dates. Repeatable."),
]
First = Annotated[
    list[str] | None,
    Option(metavar="JOBS", help="Jobs that are under way and stay first, as in J4,J2."),
]
Order = Annotated[
    list[str] | None,
    Option(metavar="JOBS", help="Every job once, as in J2,J1,J3. By default the file's order."),
]
_REPLANNING = "Planning again"
Previous = Annotated[
    str | None,
    Option(
        "--from",
        metavar="FILE",
        help="Start from this plan (.json .csv .xlsx), and report what changed.",
        rich_help_panel=_REPLANNING,
    ),
]
WrittenPlan = Annotated[
    str | None,
    Option(
        metavar="FILE",
        help="Time this plan (.json .csv .xlsx), perhaps edited since.",
        rich_help_panel=_REPLANNING,
    ),
]
Now = Annotated[
    str | None,
    Option(
        metavar="MOMENT",
        help='What has begun by then stays. A number, an ISO date and time, or "now".',
        rich_help_panel=_REPLANNING,
    ),
]
Freeze = Annotated[
    str | None,
    Option(
        metavar="DURATION",
        help="So does what would begin this soon after, as in 90 or 2h.",
        rich_help_panel=_REPLANNING,
    ),
]
Cluster = Annotated[
    str | None,
    Option(metavar="ADDRESS", help='Search on this Dask scheduler\'s workers; "local" starts one.'),
]
Checkpoint = Annotated[
    str | None,
    Option(metavar="FILE", help="Keep the search in this file, and go on from it if it exists."),
]
AsJson = Annotated[
    bool, Option("--json", metavar="", help="Print the result as JSON, and nothing else.")
]
Outputs = Annotated[
    list[str] | None,
    Option("--output", "-o", metavar="FILE", help=f"Write {' '.join(EXTENSIONS)}. Repeatable."),
]


def job_names(lists: Sequence[str] | None, problem: Problem) -> list[str]:
    """Split lists such as `J4, J2`. A name with a comma goes in double quotes, or by itself."""
    known = {job.name for job in problem.jobs}
    names = []
    for text in lists or ():
        words = [text] if text in known else _split(text)
        names += [word if word in known else word.strip() for word in words if word.strip()]
    return names


def _split(text: str) -> list[str]:
    try:
        rows = csv.reader(text.splitlines(keepends=True), skipinitialspace=True)
        return [word for row in rows for word in row]
    except csv.Error as error:
        raise InputError(f"the list of jobs cannot be read: {error}.") from None
