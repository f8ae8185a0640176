"""`flowshop worst-case`."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option

from flowshop.cli import streams
from flowshop.cli.ranges import job_counts
from flowshop.files.json.writer import problem_json
from flowshop.files.output import check_writable
from flowshop.files.write import check_problem_extension, write

if TYPE_CHECKING:
    from flowshop.study.worst import WorstCase


def worst_case(
    method: Annotated[str, Option(help="The rule: yha, ratio, h1, h2 or lee.")] = "h1",
    machine: Annotated[
        int | None, Option(help="The machine that stops.", show_default="2 for h2, else 1")
    ] = None,
    jobs: Annotated[str, Option(help="Job counts to try, from 2 to 6.")] = "3-5",
    time_limit: Annotated[
        float | None, Option(metavar="SECONDS", help="When to stop.", show_default="10")
    ] = None,
    iterations: Annotated[
        int | None, Option(help="Stop after this many climbs, so that a seed repeats exactly.")
    ] = None,
    seed: Annotated[int, Option(help="Picks the random starts.")] = 0,
    workers: Annotated[
        int | None, Option(help="Processes on this machine.", show_default="the cores at hand")
    ] = None,
    as_json: Annotated[bool, Option("--json", help="Print the result as JSON.")] = False,
    outputs: Annotated[
        list[Path] | None,
        Option(
            "--output", "-o", metavar="FILE", help="Write the instance (.json .xlsx). Repeatable."
        ),
    ] = None,
) -> None:
    """Search for the instance on which a rule does worst."""
    from flowshop.study import worst

    for path in outputs or []:
        check_problem_extension(path)
        check_writable(path)
    found = worst.worst_case(
        method,
        machine=machine,
        jobs=job_counts(jobs),
        time_limit=time_limit,
        iterations=iterations,
        seed=seed,
        workers=workers,
        progress=lambda error: streams.status(f"Largest error {error:.4f}. Ctrl-C keeps it."),
    )
    streams.status("")
    for path in outputs or []:
        write(found.problem, path)
    streams.show(_as_json(found) if as_json else _as_text(found))


def _as_json(found: "WorstCase") -> str:
    content = {**vars(found), "problem": json.loads(problem_json(found.problem))}
    return json.dumps(content, indent=1) + "\n"


def _as_text(found: "WorstCase") -> str:
    ending = ", then interrupted" if found.interrupted else ""
    return (
        f"Largest error of {found.method}: {found.error:.4f} "
        f"(climbs: {found.iterations:,}{ending})\n"
        f"Rule     makespan {found.value}, order {', '.join(found.order)}\n"
        f"Optimum  makespan {found.optimum}, order {', '.join(found.optimal_order)} "
        "(every order was tried)\n\n"
        f"The instance, as `flowshop solve` reads it:\n{problem_json(found.problem)}"
    )
