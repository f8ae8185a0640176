"""The commands that give a plan: solve, evaluate and compare."""

import re
import sys
from collections.abc import Sequence
from functools import partial

from typer import Context

import flowshop
from flowshop.cli import options, streams
from flowshop.cli.progress import shown_progress
from flowshop.cli.reading import File, Source
from flowshop.files.options import ReadOptions
from flowshop.files.output import check_writable
from flowshop.model.earlier import EarlierPlan
from flowshop.model.errors import Fault, FlowshopError, InputError
from flowshop.model.goals import DUE_DATE_OBJECTIVES, ranking
from flowshop.model.problem import line_of
from flowshop.model.schedule import timing_of
from flowshop.model.wording import printable
from flowshop.report.as_json import result_json
from flowshop.report.export import check_extension, export_summary
from flowshop.report.summary import summarise
from flowshop.solver.solve import goals_of

Plan = flowshop.Result | flowshop.Schedule | flowshop.Comparison


def solve(
    context: Context,
    file: File,
    method: options.Method = "auto",
    objective: options.Objective = None,
    time_limit: options.TimeLimit = None,
    iterations: options.Iterations = None,
    gap: options.Gap = None,
    seed: options.Seed = 0,
    workers: options.Workers = None,
    down: options.Down = None,
    first: options.First = None,
    previous: options.Previous = None,
    now: options.Now = None,
    freeze: options.Freeze = None,
    cluster: options.Cluster = None,
    checkpoint: options.Checkpoint = None,
    as_json: options.AsJson = False,
    outputs: options.Outputs = None,
) -> None:
    """Find the best plan, with a lower bound and, where reached, a proof."""
    problem = _prepare(Source(file, context.obj), objective, outputs or (), previous)
    _mention_numbered_stops(problem, down or (), now)
    with shown_progress(problem) as progress:
        result = flowshop.solve(
            problem,
            method=method,
            objective=objective,
            time_limit=time_limit,
            iterations=iterations,
            gap=gap,
            seed=seed,
            workers=workers,
            down=down or (),
            first=options.job_names(first, problem),
            previous=_written_plan(previous, problem, context.obj),
            now=now,
            freeze=freeze,
            cluster=cluster,
            checkpoint=checkpoint,
            progress=progress,
        )
    if objective is None and not problem.objective:
        _mention_due_dates(result.schedule)
    _deliver(result, objective, as_json, outputs or ())


def evaluate(
    context: Context,
    file: File,
    order: options.Order = None,
    plan: options.WrittenPlan = None,
    now: options.Now = None,
    freeze: options.Freeze = None,
    objective: options.Objective = None,
    down: options.Down = None,
    as_json: options.AsJson = False,
    outputs: options.Outputs = None,
) -> None:
    """Time a given order, or a plan that was written before."""
    problem = _prepare(Source(file, context.obj), objective, outputs or (), plan)
    _mention_numbered_stops(problem, down or (), now)
    names = options.job_names(order, problem) if order else None
    written = _written_plan(plan, problem, context.obj)
    schedule = flowshop.evaluate(
        problem, names, plan=written, now=now, freeze=freeze, down=down or ()
    )
    _deliver(schedule, objective, as_json, outputs or ())


def compare(
    context: Context,
    file: File,
    objective: options.Objective = None,
    time_limit: options.TimeLimit = None,
    iterations: options.Iterations = None,
    gap: options.Gap = None,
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
            gap=gap,
            seed=seed,
            workers=workers,
            down=down or (),
            first=options.job_names(first, problem),
            progress=progress,
        )
    _deliver(comparison, objective, as_json, outputs or ())


def _prepare(
    source: Source,
    objective: str | None,
    outputs: Sequence[str],
    plan: str | None = None,
    *,
    comparison: bool = False,
) -> flowshop.Problem:
    """Refuse what can be refused before any long work, then read the problem."""
    ranking(objective or ())
    for path in outputs:
        check_extension(path, comparison)
        check_writable(path, [source.path, plan] if plan else [source.path])
    streams.status(f"Reading {printable(source.path)}")
    problem = source.read()
    streams.status("")
    leading = goals_of(problem, objective)[0]
    if objective and leading in DUE_DATE_OBJECTIVES and set(line_of(problem).due) == {None}:
        streams.tell(f"No job has a due date, so every plan has a {leading} of 0.")
    return problem


def _written_plan(
    path: str | None, problem: flowshop.Problem, how: ReadOptions
) -> EarlierPlan | None:
    """Read a plan. Its dates are likely to be written as the problem's are."""
    if path is None:
        return None
    from flowshop.files.plans import read_plan

    plan, notes = read_plan(path, problem, date_order=how.date_order)
    for note in notes:
        streams.tell(note)
    return plan


def _mention_numbered_stops(
    problem: flowshop.Problem, down: Sequence[str], now: str | None
) -> None:
    """Beside a date for now, 9..12 is likely to be meant as hours of the day."""
    if problem.start and now and not re.fullmatch(r"[\d.]+", now):
        for text in down:
            if re.fullmatch(r"[\d. ]+", text.rpartition("=")[2]):
                streams.tell(
                    f"--down {printable(text)} counts {problem.unit} from the start. For times "
                    "of day, give dates as in 2027-03-02T09:00..2027-03-02T12:00."
                )


def _mention_due_dates(schedule: flowshop.Schedule) -> None:
    timing = timing_of(schedule)
    dated = [
        (end, due)
        for end, due in zip(timing.completions, timing.line.due, strict=True)
        if due is not None
    ]
    if dated:
        late = sum(end > due for end, due in dated)
        streams.tell(
            f"This plan is for the makespan alone, and {late:,} of {len(dated):,} jobs with a due "
            f"date {'is' if late == 1 else 'are'} late. To put due dates first, add "
            "--objective tardiness,makespan."
        )


def _deliver(plan: Plan, objective: str | None, as_json: bool, outputs: Sequence[str]) -> None:
    """Print the plan and write each output. One that fails does not cost the user the others."""
    summary = summarise(plan, objective)
    if summary.result and summary.result.interrupted:
        streams.tell("Interrupted: this is the best plan so far.")
    if as_json:
        text = result_json(plan, objective).decode()
    else:
        from flowshop.report.terminal import terminal_report

        text = terminal_report(summary, styled=streams.takes_colour(sys.stdout))
    failures = []
    try:
        streams.show(text)
    except FlowshopError as error:
        failures.append(Fault(str(error)))
    for path in outputs:
        try:
            _show_writing(path, 0)
            export_summary(summary, path, partial(_show_writing, path))
            streams.tell(f"Wrote {printable(path)}")
        except FlowshopError as error:
            failures.append(Fault(str(error)))
    if failures:
        raise InputError(failures)


def _show_writing(path: str, share: float) -> None:
    streams.status(f"Writing {printable(path)}" + (f": {share:.0%}" if share else ""))
