"""The best order and bound so far, kept both as idle time and as the run's makespan."""

from collections.abc import Sequence

import numpy as np

from flowshop.model.line import Line
from flowshop.solver.running.run import Run
from flowshop.solver.two_machine.curve import Curve, Ints
from flowshop.solver.two_machine.idle_model import IdleModel


class IdleRecord:
    """`model` has the jobs that are free to move. `bound` <= the least idle time <= `idle`."""

    def __init__(self, run: Run) -> None:
        self.run = run
        first, second = run.line.stations
        p, q, b = _work(run.line)
        self._second_work = int(q.sum())
        self._first_end = first.calendar.place(0, int(p.sum()))[1]
        stops = [station.calendar.stops_before(self._first_end) for station in (first, second)]
        curve = Curve.of_stops(stops[0], stops[1], span=int(p.sum()))

        fixed = np.array(run.first, np.int64)
        terms = curve(np.cumsum(p[fixed])) - np.cumsum(q[fixed]) + b[fixed]
        free = np.delete(np.arange(len(p)), fixed)
        rest = curve.part(int(p[fixed].sum()), int(q[fixed].sum()), int(p[free].sum()))
        self.model = IdleModel.sorted(free, p[free], q[free], b[free], rest)
        self.bound = self._floor = int(terms.max(initial=0))
        self.order = np.argsort(self.model.jobs)  # the problem's own order
        self.idle = self.model.idle(self.order)
        self._publish()
        self.offer(self.model.simple_order()[1])

    @property
    def proven(self) -> bool:
        return self.bound >= self.idle

    def offer(self, order: Ints) -> None:
        if (idle := self.model.idle(order)) < self.idle:
            self.idle, self.order = idle, order.copy()
            self._publish()

    def adopt(self, jobs: Sequence[int]) -> None:
        """Offer a whole order of the line's own job indices."""
        place = np.empty(len(jobs), np.int64)
        place[self.model.jobs] = np.arange(len(self.model))
        self.offer(place[np.array(jobs[len(self.run.first) :], np.int64)])

    def prove(self, idle: int) -> None:
        self.bound = max(self.bound, idle)
        self.run.prove(self._makespan(self.bound))

    def _publish(self) -> None:
        order = self.run.first + self.model.jobs[self.order].tolist()
        self.run.offer(order, self._makespan(max(self.idle, self._floor)))

    def _makespan(self, idle: int) -> int:
        """A last job with no processing on M2 may arrive, and end, while M2 is down."""
        calendar = self.run.line.stations[1].calendar
        return max(calendar.place(0, self._second_work + idle)[1], self._first_end)


def _work(line: Line) -> tuple[Ints, Ints, Ints]:
    s1, a, s2, b = (
        np.array(times, np.int64)
        for station in line.stations
        for times in (station.setup, station.processing)
    )
    return s1 + a, s2 + b, b if line.stations[1].anticipatory else s2 + b
