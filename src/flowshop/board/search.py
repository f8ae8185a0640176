"""The board's own solve, as it goes along."""

from concurrent.futures import wait
from dataclasses import replace
from time import monotonic
from typing import Any

from flowshop.board.draft import Draft
from flowshop.board.solves import SolveQueue
from flowshop.board.view.measures import NAMES
from flowshop.board.worker import Request
from flowshop.model.line import Sequences
from flowshop.model.schedule import timing_of, value_of
from flowshop.report.phrases import amount, percent

_PATIENCE = 1.0  # seconds for which Stop waits for the solver's last word
_STALLED = 2.0  # the solver's clock stands still while it compiles


class Search:
    """`best` is the plan that it began with, until the solver sends one that is no worse."""

    def __init__(self, queue: SolveQueue, draft: Draft, seconds: float) -> None:
        self.best, self.improvements, self._seconds = draft, 0, seconds
        keywords = {"time_limit": seconds, **draft.solve_keywords()}
        self.solve = queue.submit(Request(draft.problem, keywords, watched=True))
        self._seen: Sequences | None = None
        self._elapsed, self._advanced_at = 0.0, monotonic()

    def catch_up(self) -> None:
        if (sequences := self.solve.best) is not self._seen and sequences:
            self._seen = sequences
            self._offer(sequences)

    def stop(self, *, patient: bool) -> None:
        self.solve.abandon()
        if patient and not self.solve.result.cancelled():
            wait([self.solve.result], _PATIENCE)

    @property
    def failure(self) -> BaseException | None:
        future = self.solve.result
        return future.exception() if future.done() and not future.cancelled() else None

    def outcome(self) -> Draft:
        """Give the best plan so far, with what is proved of it."""
        self.catch_up()
        future = self.solve.result
        if not future.done() or future.cancelled() or self.failure:
            return self._with_reported_bound()
        result = future.result()
        self._offer([lane.jobs for lane in timing_of(result.schedule).lanes])
        if any(value_of(self.best.schedule, goal.objective) != goal.value for goal in result.goals):
            return self.best  # the bounds are those of another plan
        bounds = [goal.lower_bound for goal in result.goals]
        return replace(self.best, bounds=bounds, runtime=result.runtime)

    def status(self) -> dict[str, Any]:
        report = self.solve.report
        if not self.solve.result.running():
            return {"text": "Waiting", "remark": "The solver is still busy", "share": None}
        if report and report.elapsed != self._elapsed:
            self._elapsed, self._advanced_at = report.elapsed, monotonic()
        if report is None or monotonic() - self._advanced_at > _STALLED:
            remark = "The first solve of a kind may take a minute"
            return {"text": "Preparing the solver", "remark": remark, "share": None}
        gap = (report.value - report.lower_bound) / (report.value or 1)
        name = NAMES[report.objective]
        value = amount(self.best.problem, report.objective, report.value)
        return {
            "text": f"Searching, gap {percent(gap)}",
            "remark": f"{name}: {value}",
            "share": min(1, report.elapsed / self._seconds),
        }

    def _with_reported_bound(self) -> Draft:
        best, report = self.best, self.solve.report
        if not self.improvements or report is None:
            return best
        bounds = [self.solve.bounds.get(best.goals[0], 0), *(0 for _ in best.goals[1:])]
        if bounds[0] > value_of(best.schedule, best.goals[0]):
            return best  # the solver laid the past otherwise, so its bound is not this plan's
        return replace(best, bounds=bounds, runtime=report.elapsed)

    def _offer(self, sequences: Sequences) -> None:
        offered = replace(self.best, sequences=sequences, bounds=())
        if offered.costs <= self.best.costs:
            self.best, self.improvements = offered, self.improvements + 1
