from random import Random

from real_lines import draw_real_problem

from flowshop.model.goals import OBJECTIVES, cost_of
from flowshop.model.problem import line_of
from flowshop.model.timing import dispatch, time_plan
from flowshop.solver.first_plan import offer_first_plan
from flowshop.solver.running.run import Run


def test_the_first_plan_is_reported_at_its_true_cost_and_often_beats_the_files_order():
    gains = 0
    for seed in range(120):
        random, reports = Random(seed), []
        line = line_of(draw_real_problem(random, 8, stages=3, widest=1 + seed % 2))
        first = random.sample(range(8), random.randint(0, 2))
        run = Run(line, random.choice(OBJECTIVES), first=first, progress=reports.append)
        offer_first_plan(run)
        own = cost_of(time_plan(line, dispatch(line, run.own_order, first)), run.objective)
        sequences = run.best.sequences or dispatch(line, run.best.order)
        assert reports == [run]
        assert run.best.cost == cost_of(time_plan(line, sequences), run.objective) <= own
        for jobs in sequences:
            ahead = [job for job in first if job in jobs]
            assert list(jobs[: len(ahead)]) == ahead
        gains += run.best.cost < own
    assert gains > 40
