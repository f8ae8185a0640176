"""Work through ranked goals: a run for each, among the plans that keep the goals before it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from flowshop.model.goals import MOVES, cost_of
from flowshop.model.line import Line
from flowshop.model.schedule import Schedule
from flowshop.model.schedule import cost_of as whole_cost
from flowshop.model.timing import time_plan
from flowshop.solver.limits import Limits
from flowshop.solver.result import Goal, Progress
from flowshop.solver.running.clock import Clock
from flowshop.solver.running.run import Candidate, Run, Settled
from flowshop.solver.scope import Scope, sequences_of

Method = Callable[[Run], object]

# Of the time that is left, for a goal that has others after it.
_GOAL_SHARE = 0.7
# Of the whole time, for the one-order solver where overtaking is allowed but not needed.
_ONE_ORDER_SHARE = 0.8
# For undoing needless moves: a share of the whole time, or if there is time to spare these seconds.
_MOVES_SHARE, _MOVES_SECONDS = 0.1, 1.0


@dataclass(frozen=True)
class _Bound:
    cost: int  # of the whole plan
    caps: Sequence[int]  # it holds for the plans that cost at most these on the goals before


class Ranking:
    def __init__(
        self,
        scope: Scope,
        goals: Sequence[str],
        limits: Limits,
        progress: Callable[[Progress], object] | None,
    ) -> None:
        self.scope, self.goals, self.limits, self.progress = scope, goals, limits, progress
        self.clock = Clock()
        self.best = scope.start
        self.settled = {goal: scope.settled(goal) for goal in goals}
        self.bounds: dict[str, list[_Bound]] = {goal: [] for goal in goals}
        self._costed: tuple[Candidate | None, dict[str, int]] = None, {}

    def apply(self, method: Method) -> None:
        """Run a rule on the first goal."""
        if self.scope.line.num_jobs:
            self._run(method, self.scope.line, 0, self.limits.seconds, from_best=False)

    def search(self, method: Method) -> None:
        line, seconds = self.scope.line, self.limits.seconds
        if not line.num_jobs:
            return
        until = seconds * (1 - _MOVES_SHARE) if self.scope.start else seconds
        if line.overtaking and line.visits_all:
            self._in_one_order(method, until * _ONE_ORDER_SHARE)
        self._in_turn(method, line, until)
        if self.best is not self.scope.start and self.scope.start and not self.clock.interrupted:
            most = max(_MOVES_SECONDS, seconds * _MOVES_SHARE)
            self._run(method, line, len(self.goals), min(most, seconds - self.clock.elapsed))

    def results(self, schedule: Schedule) -> list[Goal]:
        """Give each goal's value and bound for the best plan, which is timed plainly."""
        costs = [whole_cost(schedule, goal) for goal in self.goals]
        found = []
        for rank, (goal, cost) in enumerate(zip(self.goals, costs, strict=True)):
            least = self._bound(rank, costs) if self.scope.line.num_jobs else cost
            if least > cost:
                raise AssertionError(f"flowshop has a bug: its bound {least} exceeds {cost}")
            value, bound = (self.scope.line.value(each, goal) for each in (cost, least))
            if least < cost and bound >= value:
                bound = math.nextafter(value, -math.inf)  # rounding to floats must not make a proof
            found.append(Goal(goal, value, bound))
        return found

    def _in_turn(self, method: Method, line: Line, until: float) -> None:
        """Take each goal once. Time that the later ones leave goes back to those still open."""
        several = len(self.goals) > 1
        for again in (False, True)[: 1 + (several and self.limits.iterations is None)]:
            if again and self.clock.elapsed > 0.95 * until:
                return
            for rank in range(len(self.goals)):
                left = max(0.0, until - self.clock.elapsed)
                if self.clock.interrupted or (not left if self.best else rank):
                    return
                later = range(rank + 1, len(self.goals))
                shares = bool(later) and not (again and all(map(self._is_done, later)))
                if not self._is_done(rank):
                    self._run(method, line, rank, left * _GOAL_SHARE if shares else left)

    def _in_one_order(self, method: Method, until: float) -> None:
        """Start from the best common order. What is proved of those says nothing of other plans."""
        line, start = self.scope.line, self.best
        self.best = None
        try:
            self._in_turn(method, replace(line, overtaking=False), until)
        finally:
            found, self.best = self.best, start
            self.bounds = {goal: [] for goal in self.goals}
            if found:
                self._keep(Candidate((), 0, sequences_of(line, found)))

    def _run(
        self, method: Method, line: Line, rank: int, seconds: float, *, from_best: bool = True
    ) -> None:
        goal, limits = (*self.goals, MOVES)[rank], self.limits
        caps = self._whole_costs(self.goals[:rank])
        settled = self.settled.get(goal, Settled())
        run = Run(
            line,
            goal,
            caps={
                name: cap - self.settled[name].spent
                for name, cap in zip(self.goals, caps, strict=False)
            },
            first=self.scope.first,
            time_limit=max(0.0, seconds),
            iterations=limits.iterations,
            seed=limits.seed,
            workers=limits.workers,
            gap=0.0 if goal == MOVES else limits.gap,
            settled=settled,
            clock=self.clock,
            progress=self._report if self.progress else None,
        )
        if self.best and from_best:
            run.best = replace(self.best, cost=self._cost(goal))
            if goal != MOVES and (known := self._bound(rank, caps)) > settled.whole(0):
                run.prove(known - settled.spent)
        start = run.best
        try:
            if not run.close_enough:
                method(run)
        finally:
            if run.best and run.best is not start:
                self._keep(run.best, ties=goal == MOVES)
            if goal != MOVES:
                self.bounds[goal].append(_Bound(settled.whole(run.bound), caps))

    def _keep(self, plan: Candidate, *, ties: bool = False) -> None:
        """Take a plan that is better by plain timing. Among equals, the earlier one stays."""
        if self.best is None:
            self.best = plan
            return
        old, before = self.best, self._whole_costs(self.goals)
        self.best = plan
        after = self._whole_costs(self.goals)
        if after > before or (after == before and not ties):
            self.best = old

    def _is_done(self, rank: int) -> bool:
        if not self.best:
            return False
        costs = self._whole_costs(self.goals[: rank + 1])
        return costs[rank] - self._bound(rank, costs) <= self.limits.gap * abs(costs[rank])

    def _bound(self, rank: int, costs: Sequence[int]) -> int:
        """Give the best bound on a goal that holds for plans with these costs on those before."""
        goal = self.goals[rank]
        holding = (
            bound.cost
            for bound in self.bounds[goal]
            if all(cost <= cap for cost, cap in zip(costs, bound.caps, strict=False))
        )
        return max(holding, default=self.settled[goal].whole(0))

    def _whole_costs(self, goals: Sequence[str]) -> list[int]:
        return [self.settled[goal].whole(self._cost(goal)) for goal in goals]

    def _cost(self, goal: str) -> int:
        """Give the best plan's cost on the scope's line."""
        assert self.best
        if self._costed[0] is not self.best:
            line = self.scope.line
            timing = time_plan(line, sequences_of(line, self.best))
            goals = (*self.goals, MOVES) if self.scope.start else self.goals
            self._costed = self.best, {name: cost_of(timing, name) for name in goals}
        return self._costed[1][goal]

    def _report(self, run: Run) -> None:
        assert self.progress and run.best
        line = run.line
        goal, cost, bound = run.objective, *map(run.settled.whole, (run.best.cost, run.bound))
        if goal == MOVES:
            goal, cost = self.goals[0], *self._whole_costs(self.goals[:1])
            bound = self._bound(0, ())
        elif line.overtaking != self.scope.line.overtaking:
            bound = 0
        value, least = line.value(cost, goal), line.value(bound, goal)
        plan = partial(self.scope.schedule, run.best)
        self.progress(Progress(self.clock.elapsed, value, least, goal, plan))
