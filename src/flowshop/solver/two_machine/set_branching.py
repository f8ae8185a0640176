"""A search that follows the true curve from a cut on, for where several cuts bind at once."""

from collections.abc import Generator
from dataclasses import dataclass

import numpy as np

from flowshop.solver.two_machine.curve import Ints
from flowshop.solver.two_machine.cuts import Cut, at_jump, tightest_cuts
from flowshop.solver.two_machine.decision_problem import Split
from flowshop.solver.two_machine.idle_model import IdleModel
from flowshop.solver.two_machine.kernels import set_branching as kernel

_MOST_JOBS = 500
_WORK_PER_STEP = 2_000_000
_WIDTH_PER_STEP = 1024


def set_searches(model: IdleModel) -> list[Cut]:
    """Give the searches worth running: from the two tightest cuts, and from the very start."""
    places = list(dict.fromkeys(cut.at for cut in tightest_cuts(model)))[:2]
    starts = sorted(places) if len(model) <= _MOST_JOBS else []
    if len(model) <= kernel.MOST_JOBS_IN_A_KEY:
        starts.append(-1)
    return [Cut(SetSearch, 0, at, 0) for at in starts]


@dataclass(frozen=True)
class SetSearch:
    """Ignore only the terms of the jobs that M1 ends by `cut.at`. At -1, that is none."""

    model: IdleModel
    cut: Cut
    target: int

    def solve(self, width: int, *, may_drop: bool = True) -> Generator[None, None, Split]:
        model, curve = self.model, self.model.curve
        jobs = np.column_stack([model.p, model.q, model.b])[model.by_ratio]
        last_b = self.target + int(model.q.sum() - curve(np.array([curve.span]))[0])
        limits = np.array([self.target, self.cut.at, last_b])
        given = jobs, curve.rows, self._near_cuts(), limits, model.margin
        dead = np.zeros(1 << min(len(model), kernel.TABLE_BITS, width.bit_length() + 5), np.int64)
        used = np.zeros(len(model), np.bool_)
        path, depth = np.zeros((len(model) + 1, kernel.PATH_FIELDS), np.int64), 0
        for _ in range(max(width // _WIDTH_PER_STEP, 1)):
            yield
            outcome, depth = kernel.explore(*given, dead, used, path, depth, _WORK_PER_STEP)
            if outcome == kernel.EXHAUSTED:
                return Split([], exhaustive=True)
            if outcome == kernel.FOUND:
                order = model.by_ratio[path[:-1, kernel.JOB]]
                free = int((np.cumsum(model.p[order]) <= self.cut.at).sum())
                return Split([np.sort(order[:free])] * (free > 0) + list(order[free:, None]))
        return Split([])

    def _near_cuts(self) -> Ints:
        """Give the cuts ahead that could bind."""
        model, rows = self.model, set()
        for cut in tightest_cuts(model):
            reached = int(model.most_q_within(np.array([cut.at]))[0] - model.q.max())
            if cut.at >= self.cut.at and cut.level - reached > self.target:
                is_jump = cut.pose is at_jump
                sloped = cut.at, cut.at + cut.offset, cut.reach - cut.at
                rows.add(sloped if is_jump else (cut.at, cut.level, 0))
        return np.array(sorted(rows), np.int64).reshape(-1, 3)
