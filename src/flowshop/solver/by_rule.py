"""Run a published rule on a line: whether it fits, what it gives, and what is proved of that."""

from flowshop.model.errors import InputError
from flowshop.model.goals import order_cost
from flowshop.model.line import Line
from flowshop.rules.heuristics import RULES, WINDOW_MACHINE
from flowshop.rules.orders import with_removals
from flowshop.rules.two_machines import NO_WINDOW, Window, jobs_of, makespan
from flowshop.solver.running.run import Candidate, Run

_SORTS = ("yha", "ratio")
_OPTIMAL = "optimal, as no machine stops"


def apply_rule(run: Run, method: str) -> str | None:
    """Offer the rule's order to the run, and give its guarantee in words if one holds."""
    if reason := misfit(run.line, method):
        raise InputError(f'the rule "{method}" does not fit: {reason}. Use the method "auto".')
    best = min(candidate_plans(run, method).values(), key=lambda plan: plan.cost)
    run.offer(best.order, best.cost)
    promise = guarantee(run, method)
    if promise == _OPTIMAL:
        run.prove(best.cost)
    return promise


def misfit(line: Line, method: str) -> str | None:
    """Say why the rule's steps cannot be followed on this line, if they cannot."""
    if reason := _beyond_the_paper(line, method):
        return reason
    if line.num_machines != 2:
        return f"it is for two machines, and this line has {line.num_machines}"
    if method in _SORTS:
        return None
    if any(station.calendar.roster for station in line.stations):
        return "it is for one window of downtime, and this line works in shifts"
    windows = _windows(line)
    if len(windows) > 1:
        return f"it is for one window of downtime, and this line has {len(windows):,}"
    if windows and WINDOW_MACHINE.get(method, windows[0].machine) != windows[0].machine:
        needed, found, other = (
            ("first", "second", "h2") if method == "h1" else ("second", "first", "h1")
        )
        return f'it is for downtime on the {needed} machine ("{other}" is for the {found})'
    if method == "lee" and any(any(station.setup) for station in line.stations):
        return "it is for jobs without setups, and these have some"
    return None


def _beyond_the_paper(line: Line, method: str) -> str | None:
    if len(line.stages) < line.num_machines:
        return "it is for one machine at each step, and this line has stages of parallel machines"
    if not line.visits_all:
        return "it is for jobs that visit every machine, and some of these skip one"
    if line.overtaking:
        return "it is for one common order, and this line allows overtaking"
    if line.has_transfers:
        return "it is for jobs without transfer times, and these have some"
    if line.has_removals and method != "yha":
        return 'it is for jobs without removals, and these have some ("yha" takes them)'
    if any(station.ready or station.prepared for station in line.stations):
        return "it is for machines that are free from the start, and this is a replan"
    return None


def candidate_plans(run: Run, method: str) -> dict[str, Candidate]:
    """Give the candidate orders of a rule that fits. It orders the jobs that follow `run.first`."""
    line, started = run.line, set(run.first)
    jobs, window = jobs_of(line), next(iter(_windows(line)), NO_WINDOW)
    head = [jobs[job] for job in run.first]
    rest = [job for job in jobs if job.index not in started]
    spent = sum(job.work1 for job in head)
    ahead = window._replace(start=window.start - spent, end=window.end - spent)
    if line.has_removals:
        orders = {method: with_removals(rest, *(station.removal for station in line.stations))}
    else:
        orders = RULES[method](rest, ahead, run.seed) if rest else {method: []}
    quick = _is_papers_problem(run) and not line.has_removals
    plans = {}
    for name, order in orders.items():
        indices = run.first + [job.index for job in order]
        value = (
            makespan(head + order, window) if quick else order_cost(line, indices, run.objective)
        )
        plans[name] = Candidate(indices, value)
    return plans


def guarantee(run: Run, method: str) -> str | None:
    """Say what is proved of a rule that fits. docs/rules.md has the proofs and their limits."""
    if run.first or method == "ratio" or not _is_papers_problem(run):
        return None
    windows = _windows(run.line)
    if not windows:
        return _OPTIMAL
    if method == "h1":
        return "at most 2/3 above the optimum"
    if method == "lee" and windows[0].machine == 1:
        return "at most 1/2 above the optimum"
    if method == "lee" and all(all(station.processing) for station in run.line.stations):
        return "at most 1/3 above the optimum"
    return None


def _windows(line: Line) -> list[Window]:
    return [
        Window(machine, stop.start, stop.end)
        for machine, station in enumerate(line.stations, 1)
        for stop in station.calendar.windows
    ]


def _is_papers_problem(run: Run) -> bool:
    line, second = run.line, run.line.stations[1]
    return (
        run.objective == "makespan"
        and len(_windows(line)) <= 1
        and all(
            station.calendar.resumable and not station.calendar.roster for station in line.stations
        )
        and not any(any(row) for station in line.stations for row in station.changeover or ())
        and not any(line.release)
        and (second.anticipatory or not any(second.setup))
    )
