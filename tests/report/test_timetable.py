from collections import Counter

import numpy as np
import pytest
from sample_plans import paper_example, random_line, real_plan, saws

import flowshop
from flowshop import Job, Machine, Problem, Result, Shift
from flowshop.model.earlier import EarlierPlan, PlannedOperation
from flowshop.report.bars import lane_bars
from flowshop.report.notes import Notes
from flowshop.report.phrases import percent
from flowshop.report.summary import summarise
from flowshop.report.timetable import Timetable
from flowshop.report.use import Usage


def ticks_of(starts, ends):
    return {t for start, end in zip(starts, ends, strict=True) for t in range(int(start), int(end))}


@pytest.mark.parametrize("seed", range(10))
def test_use_and_bars_equal_a_count_tick_by_tick(seed):
    timetable = Timetable(flowshop.evaluate(random_line(30, 3, dated=seed % 2, seed=seed)))
    for index, (lane, bars) in enumerate(zip(timetable.lanes, lane_bars(timetable), strict=True)):
        stops = lane.calendar.stops_before(timetable.makespan)
        work, setup = ticks_of(lane.start, lane.end), ticks_of(lane.setup_start, lane.setup_end)
        kinds = {  # a later kind covers an earlier one
            "idle": range(timetable.makespan),
            "work": work,
            "setup": setup,
            "off_shift": (stopped := {t for stop in stops for t in range(*stop[:2])}),
            "down": {t for window in lane.calendar.windows for t in range(*window[:2])},
        }
        state = {t: kind for kind, ticks in kinds.items() for t in ticks if t < timetable.makespan}
        assert Counter(Usage(timetable).machines[index]._asdict()) == Counter(state.values())
        assert ticks_of(*bars.work[:2]) == work - stopped
        assert ticks_of(*bars.setup[:2]) == setup - stopped
        assert ticks_of(*bars.paused[:2]) == (work | setup) & stopped


def test_shares_of_slices():
    first_machine = lane_bars(Timetable(flowshop.evaluate(paper_example())))[0]
    assert first_machine.work.shares(np.array([0.0, 10, 20, 40])) == pytest.approx([0.4, 0.3, 0.3])


def test_a_note_tells_of_clocks_going_forward():
    jobs = [Job("A", [30]), Job("B", [60]), Job("C", [60])]
    problem = Problem([Machine("M")], jobs, start="2026-03-29T01:00", timezone="Europe/Berlin")
    timetable = Timetable(flowshop.evaluate(problem))
    (lane,), notes = timetable.lanes, Notes(timetable)
    expected = ["", "Clocks go forward: Sun 01:30 CET to Sun 03:30 CEST.", ""]
    assert notes.of(lane) == expected


@pytest.mark.parametrize(
    ("order", "gain"),
    [
        ("J1 J2 J3", "this is the file's order"),
        ("J2 J1 J3", "1 less than the file's order (34), a gain of 2.9%"),
        ("J3 J2 J1", "5 more than the file's order (34), a loss of 14.7%"),
    ],
)
def test_gain_in_words(order, gain):
    assert summarise(flowshop.evaluate(paper_example(), order.split())).gain == gain


def test_gain_in_words_when_nothing_is_left():
    problem = Problem([Machine("M")], [Job("A", [3]), Job("B", [1], due=1)])
    summary = summarise(flowshop.evaluate(problem, ["B", "A"]), "tardiness")
    assert summary.gain == "down from 3 in the file's order"


def test_a_gap_never_reads_as_a_proof():
    result = Result(flowshop.evaluate(paper_example()), "makespan", 34, 33, 0.0)
    assert summarise(result).goals[0].proof == "not proven optimal: gap 2.9% to the lower bound 33"
    assert percent(1e-9) == "under 0.01%"


def test_use_adds_up_by_machine_and_stage_on_any_line():
    for seed in range(60):
        summary = summarise(real_plan(seed, replanned=seed % 2))
        line, makespan = summary.line, summary.timetable.makespan
        for _, machines, use in summary.usage.rows():
            assert sum(use) == makespan * len(machines)
            assert min(use) >= 0
        for station, lane, use in zip(
            line.stations, summary.timetable.lanes, summary.usage.machines, strict=True
        ):
            times = (station.processing, station.removal)
            assert (use.work, use.removal) == tuple(sum(t[j] for j in lane.jobs) for t in times)
            assert use.setup == lane.setup_total


def test_overtime_is_work_and_no_pause():
    machine = Machine("M", shifts=[Shift("Mon-Fri", "06:00", "07:00")])
    problem = Problem([machine], [Job("A", [50]), Job("B", [10])], start="2027-03-01T06:00")
    rows = [PlannedOperation("A", "M", start=0, end=80), PlannedOperation("B", "M")]
    plan = EarlierPlan(rows, {"M": ["A", "B"]})
    summary = summarise(flowshop.evaluate(problem, plan=plan, now=90))
    assert summary.usage.machines == [(90, 0, 0, 0, 0, 24 * 60 - 80)]
    assert lane_bars(summary.timetable)[0].work.end.tolist() == [80, 24 * 60 + 10]


def test_the_bottleneck_is_the_stage_that_is_busiest_for_its_machines():
    usage = summarise(flowshop.evaluate(saws())).usage
    assert usage.stages[0].work > usage.stages[1].work
    assert usage.bottleneck.name == "Paint"
