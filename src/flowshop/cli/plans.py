"""The commands that give a plan: solve, evaluate and compare."""

import sys
from collections.abc import Sequence

from typer import Context

import flowshop
from flowshop.cli import options, streams
from flowshop.cli.progress import shown_progress
from flowshop.cli.reading import File, Source
from flowshop.files.output import check_writable
from flowshop.model.errors import Fault, FlowshopError, InputError
from flowshop.model.timing import check_objective
from flowshop.model.wording import printable
from flowshop.report.as_json import result_json
from flowshop.report.export import check_extension, export
from flowshop.report.summary import summarise

Plan = flowshop.Result | flowshop.Schedule | flowshop.Comparison


def solve(
    context: Context,
    file: File,
    method: options.Method = "auto",
    objective: options.Objective = "makespan",
    time_limit: options.TimeLimit = None,
    iterations: options.Iterations = None,
    seed: options.Seed = 0,
    workers: options.Workers = None,
    down: options.Down = None,
    first: options.First = None,
    as_json: options.AsJson = False,
    outputs: options.Outputs = None,
) -> None:
    """Find the best order, with a lower bound and, where reached, a proof."""
    problem = _prepare(Source(file, context.obj), objective, outputs or ())
    with shown_progress(problem) as progress:
        result = flowshop.solve(
            problem,
            method=method,
            objective=objective,
            time_limit=time_limit,
            iterations=iterations,
            seed=seed,
            workers=workers,
            down=down or (),
            first=options.job_names(first, problem),
            progress=progress,
        )
    _deliver(result, objective, as_json, outputs or ())


def evaluate(
    context: Context,
    file: File,
    order: options.Order = None,
    objective: options.Objective = "makespan",
    down: options.Down = None,
    as_json: options.AsJson = False,
    outputs: options.Outputs = None,
) -> None:
    """Time a given order."""
    problem = _prepare(Source(file, context.obj), objective, outputs or ())
    names = options.job_names(order, problem) if order else None
    _deliver(flowshop.evaluate(problem, names, down=down or ()), objective, as_json, outputs or ())


def compare(
    context: Context,
    file: File,
    objective: options.Objective = "makespan",
    time_limit: options.TimeLimit = None,
    iterations: options.Iterations = None,
    seed: options.Seed = 0,
    workers: options.Workers = None,
    down: options.Down = None,
    first: options.First = None,
    as_json: options.AsJson = False,
    outputs: options.Outputs = None,
) -> None:
    """Set every rule that applies against the solver's best."""
    problem = _prepare(Source(file, context.obj), objective, outputs or (), comparison=True)
    with shown_progress(problem) as progress:
        comparison = flowshop.compare(
            problem,
            objective=objective,
            time_limit=time_limit,
            iterations=iterations,
            seed=seed,
            workers=workers,
            down=down or (),
            first=options.job_names(first, problem),
            progress=progress,
        )
    _deliver(comparison, objective, as_json, outputs or ())


def _prepare(
    source: Source, objective: str, outputs: Sequence[str], comparison: bool = False
) -> flowshop.Problem:
    """Refuse what can be refused before any long work, then read the problem."""
    check_objective(objective)
    for path in outputs:
        check_extension(path, comparison)
        check_writable(path, [source.path])
    problem = source.read()
    if objective == "tardiness" and all(job.due is None for job in problem.jobs):
        streams.tell("No job has a due date, so every order has a tardiness of 0.")
    return problem


def _deliver(plan: Plan, objective: str, as_json: bool, outputs: Sequence[str]) -> None:
    """Print the plan and write each output. One that fails does not cost the user the others."""
    summary = summarise(plan, objective)
    if summary.result and summary.result.interrupted:
        streams.tell("Interrupted: this is the best plan so far.")
    if as_json:
        text = result_json(plan, objective).decode()
    else:
        from flowshop.report.terminal import terminal_report

        text = terminal_report(summary, styled=streams.is_terminal(sys.stdout))
    failures = []
    try:
        streams.show(text)
    except FlowshopError as error:
        failures.append(Fault(str(error)))
    for path in outputs:
        try:
            export(plan, path, objective=objective)
            streams.tell(f"Wrote {printable(path)}")
        except FlowshopError as error:
            failures.append(Fault(str(error)))
    if failures:
        raise InputError(failures)
