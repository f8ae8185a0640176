"""The objectives: what a plan costs, as a whole number."""

from collections.abc import Iterable, Sequence

from flowshop.model.errors import InputError
from flowshop.model.line import NO_JOB, Line
from flowshop.model.timing import Timing, time_order
from flowshop.model.wording import quote, suggestion

OBJECTIVES = ("makespan", "flowtime", "tardiness", "late-jobs", "max-tardiness", "setup")
DUE_DATE_OBJECTIVES = ("tardiness", "late-jobs", "max-tardiness")
# These take the largest of their parts. The others add theirs up.
MAXIMA = ("makespan", "max-tardiness")
# The last goal of a replan, which users never name: operations that follow another job than before.
MOVES = "moves"


def ranking(objective: object) -> tuple[str, ...]:
    """Read ranked goals, given as a list of names or as one text with commas."""
    names = objective.split(",") if isinstance(objective, str) else objective
    if not isinstance(names, Sequence) or not all(isinstance(name, str) for name in names):
        raise InputError(f"the objective is {quote(objective)}. Give a name, or a list of names.")
    goals = tuple(name.strip() for name in names)
    for position, name in enumerate(goals):
        if name not in OBJECTIVES:
            raise InputError(
                f"the objective {quote(name)} is unknown.{suggestion(name, OBJECTIVES)} "
                f"Choose from {', '.join(OBJECTIVES)}."
            )
        if name in goals[:position]:
            raise InputError(f"the objective {quote(name)} is ranked twice. Name it once.")
    return goals


def job_cost(line: Line, job: int, completion: int, objective: str) -> int:
    """Give one job's part in an objective that depends on completions alone."""
    if objective == "flowtime":
        return line.weight[job] * (completion - line.release[job])
    due = line.due[job]
    if due is None or completion <= due:
        return 0
    if objective == "max-tardiness":
        return 0 if job in line.finished else completion - due
    return line.weight[job] * (1 if objective == "late-jobs" else completion - due)


def cost_of(timing: Timing, objective: str) -> int:
    line, lanes = timing.line, timing.lanes
    if objective == "makespan":
        removals = (lane.removal_end[-1] for lane in lanes if lane.jobs)
        return max(max(timing.completions), max(removals, default=0))
    if objective == "setup":
        return sum(lane.setup_total for lane in lanes)
    if objective == MOVES:
        return sum(
            station.followed[job] != previous
            for station, lane in zip(line.stations, lanes, strict=True)
            for previous, job in zip((NO_JOB, *lane.jobs), lane.jobs, strict=False)
        )
    parts = (job_cost(line, job, end, objective) for job, end in enumerate(timing.completions))
    return max(parts) if objective in MAXIMA else sum(parts)


def costs_of(timing: Timing, objectives: Iterable[str]) -> tuple[int, ...]:
    """Give the costs of ranked goals. The better of two plans has the smaller tuple."""
    return tuple(cost_of(timing, objective) for objective in objectives)


def order_cost(line: Line, order: Sequence[int], objective: str = "makespan") -> int:
    """Time an order and give its cost. Jobs that are not in it cost nothing."""
    timing = time_order(line, order)
    if len(order) < line.num_jobs:
        # Completing at 0, or for the flow time at its release, a job adds nothing.
        present = set(order)
        ends = [
            end if job in present or objective == "flowtime" else min(0, line.due[job] or 0)
            for job, end in enumerate(timing.completions)
        ]
        timing = Timing(line, timing.lanes, ends)
    return cost_of(timing, objective)
