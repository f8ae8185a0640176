"""A line with all its rules as arrays, and what one more job does to it and to every goal."""

from typing import NamedTuple

from flowshop.solver.compiled.jit import Array, inline, lean_kernel, subroutine

# The columns of a row of costs. The first two are maxima over the jobs, and the rest are sums.
# HASTE is no goal: it sums the completions that count, and steers a search across plateaus.
MAKESPAN, MAX_TARDINESS, FLOWTIME, TARDINESS, LATE_JOBS, SETUP, MOVES, HASTE, COLUMNS = range(9)
# The fields of an operation. A barred job has a PROCESSING of -1.
OWN_SETUP, PROCESSING, REMOVAL, TRANSFER, FOLLOWED, OPERATION_SIZE = range(6)
# The fields of a job. Jobs of one KIND are alike to the job that comes next on a machine.
RELEASE, DUE, FAMILY, KIND, HASTE_UNTIL = range(5)
# The fields of a machine.
WAITS, PREPARED_JOB, PREPARED_END, PREPARED_LENGTH = range(4)
# The fields of a machine's state. No stop before NEXT_STOP reaches past FREE.
FREE, LAST_JOB, NEXT_STOP, STATE_SIZE = range(4)
# The fields of a stop.
START, END, RESUMABLE = range(3)


class Rules(NamedTuple):
    """What every kernel reads.

    Stops past a horizon are left out, so an order that runs longer is timed too early. Costs are
    floats, which are exact below 2**53.
    """

    operations: Array  # [job, machine, field]
    jobs: Array  # [job, field], and a last row for job -1, which is none
    weight: Array  # [job]
    machines: Array  # [machine, field]
    changeover: Array  # [from family, to family, machine]
    stops: Array  # [stop, field]; each machine's end in one that never comes


class Timed(NamedTuple):
    """An order, timed. Row `k` is for the moment before position `k`."""

    order: Array
    states: Array  # [row, machine, field], and a spare last row
    own: Array  # [position, column] what that job costs, and a spare last row
    before: Array  # [row, column] what the jobs before cost
    after: Array  # [row, column] what the others cost
    completions: Array  # [position]


@inline
def finish(stops: Array, stop: int, ready: int, length: int, pauses: bool) -> tuple[int, int]:
    """Give an activity's end and the next stop. With `pauses`, every stop is resumable."""
    end = ready + length
    while end > stops[stop, START] and length:
        closes = stops[stop, END]
        if closes > ready:
            resumes = pauses or stops[stop, RESUMABLE] != 0
            end = end + closes - max(stops[stop, START], ready) if resumes else closes + length
        stop += 1
    return end, stop


@inline
def combined(column: int, one: float, other: float) -> float:
    return max(one, other) if column <= MAX_TARDINESS else one + other


@inline
def charge(rules: Rules, job: int, completion: int, own: Array, row: int) -> None:
    """Fill in the costs that follow from a job's completion."""
    late, weight = max(0, completion - rules.jobs[job, DUE]), rules.weight[job]
    own[row, MAKESPAN] = completion
    own[row, MAX_TARDINESS] = late
    own[row, FLOWTIME] = weight * (completion - rules.jobs[job, RELEASE])
    own[row, TARDINESS] = weight * late
    own[row, LATE_JOBS] = weight * (late > 0)
    own[row, HASTE] = min(completion, rules.jobs[job, HASTE_UNTIL])


@inline
def advance(
    rules: Rules, states: Array, source: int, target: int, job: int, own: Array, row: int
) -> int:
    """Time a job from one row of states into another. Fills in its costs, gives its completion."""
    operations, stops = rules.operations, rules.stops
    arrival, family = rules.jobs[job, RELEASE], rules.jobs[job, FAMILY]
    latest = setups = moves = 0
    for machine in range(operations.shape[1]):
        free, last = states[source, machine, FREE], states[source, machine, LAST_JOB]
        stop, processing = states[source, machine, NEXT_STOP], operations[job, machine, PROCESSING]
        if processing >= 0:
            if last < 0 and job == rules.machines[machine, PREPARED_JOB]:
                free = max(free, rules.machines[machine, PREPARED_END])
                setups += rules.machines[machine, PREPARED_LENGTH]
            else:
                setup = operations[job, machine, OWN_SETUP]
                setup += rules.changeover[rules.jobs[last, FAMILY], family, machine]
                setups += setup
                free = max(free, arrival * rules.machines[machine, WAITS])
                free, stop = finish(stops, stop, free, setup, False)
            end, stop = finish(stops, stop, max(free, arrival), processing, False)
            free, stop = finish(stops, stop, end, operations[job, machine, REMOVAL], False)
            arrival = end + operations[job, machine, TRANSFER]
            moves += last != operations[job, machine, FOLLOWED]
            latest, last = max(latest, free), job
        states[target, machine, FREE], states[target, machine, LAST_JOB] = free, last
        states[target, machine, NEXT_STOP] = stop
    charge(rules, job, arrival, own, row)
    own[row, MAKESPAN] = max(arrival, latest)
    own[row, SETUP], own[row, MOVES] = setups, moves
    return int(arrival)


@subroutine
def retime(rules: Rules, timed: Timed, since: int, until: int, size: int) -> None:
    """Time the positions from `since` up to `until`, and add up the costs of the first `size`."""
    own, before, after = timed.own, timed.before, timed.after
    for at in range(since, until):
        timed.completions[at] = advance(rules, timed.states, at, at + 1, timed.order[at], own, at)
    for at in range(since, size):
        for column in range(COLUMNS):
            before[at + 1, column] = combined(column, before[at, column], own[at, column])
    for at in range(until - 1, -1, -1):
        for column in range(COLUMNS):
            after[at, column] = combined(column, after[at + 1, column], own[at, column])


@lean_kernel
def time_first(rules: Rules, timed: Timed, since: int, size: int) -> None:
    """Time the first `size` jobs, of which those before `since` are timed already."""
    for column in range(COLUMNS):
        timed.after[size, column] = 0.0
    retime(rules, timed, since, size, size)
