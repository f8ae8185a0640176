from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from matplotlib.colors import to_hex
from matplotlib.image import imread
from sample_plans import HOSTILE_NAMES, clocks_go_back, paper_example, random_line, saws

import flowshop
from flowshop import Comparison, Entry, Job, Machine, Problem, Result, Shift
from flowshop.report import colours
from flowshop.report.bars import lane_bars
from flowshop.report.gantt.figure import draw
from flowshop.report.gantt.lettering import fitted
from flowshop.report.gantt.plan_bars import PlanBars
from flowshop.report.gantt.rows import break_into, open_stretches
from flowshop.report.summary import summarise


def texts_of(plan, folder):
    flowshop.export(plan, folder / "plan.svg")
    elements = ElementTree.parse(folder / "plan.svg").iterfind(".//{*}text")
    return ["".join(element.itertext()) for element in elements]


def test_the_picture_shows_each_kind_of_time_where_it_belongs(tmp_path):
    schedule = flowshop.evaluate(paper_example())
    flowshop.export(schedule, tmp_path / "plan.png")
    pixels, figure = imread(tmp_path / "plan.png"), draw(summarise(schedule))

    def seen(start, end, y):
        to_shares = figure.axes[0].transData + figure.transFigure.inverted()
        (left, up), (right, _) = to_shares.transform([(start, y), (end, y)])
        height, width, _ = pixels.shape
        return set(
            map(to_hex, pixels[round((1 - up) * height), int(left * width) : int(right * width)])
        )

    first, second, _ = colours.colouring(schedule).colours[:3]
    assert seen(3.2, 6.8, -0.3) == seen(7.2, 12.8, 0.7) == {first}
    assert seen(17.2, 20.8, -0.3) == {second}
    assert seen(7.1, 7.6, 0) == seen(15.1, 15.3, 0) == {colours.SETUP}
    assert colours.DOWN in seen(10.2, 14.8, -0.3)
    assert colours.INK in seen(10.2, 14.8, 0) - seen(10.2, 14.8, -0.3)  # J2's setup is interrupted
    assert seen(2.5, 4.5, 1) == {"#ffffff"}


def test_the_key_lists_only_what_is_shown(tmp_path):
    texts = set(texts_of(flowshop.evaluate(paper_example()), tmp_path))
    assert {"Makespan 34", "M1", "J3", "Setup", "Downtime", "Interrupted work"} <= texts
    assert not {"Off shift", "Ends late"} & texts


def test_the_axis_has_dates_and_runs_in_elapsed_time():
    (axes,) = draw(summarise(flowshop.evaluate(clocks_go_back()))).axes
    ticks = {label.get_text().strip(): label.get_position()[0] for label in axes.get_xticklabels()}
    assert ticks["22:00\nSat 24 Oct"] == 0
    assert ticks["04:00\nCET"] - ticks["00:00\nSun 25 Oct"] == 5 * 60


def test_names_are_neither_mathematics_nor_markup(tmp_path):
    names = [name for name in HOSTILE_NAMES if len(name) <= 24]
    problem = Problem([Machine(name) for name in names], [Job("$x^2$", [1] * len(names))])
    with matplotlib.rc_context({"text.usetex": True}):
        assert {*names, "$x^2$"} <= set(texts_of(flowshop.evaluate(problem), tmp_path))


def test_nearly_all_of_200_jobs_carry_their_names(tmp_path):
    schedule = flowshop.evaluate(random_line(200, 2))
    assert len(set(schedule.order) & set(texts_of(schedule, tmp_path))) >= 195


@pytest.mark.parametrize(
    ("width", "height", "text", "rotation"),
    [
        (200, 20, "Order 2027-0014 shelf", 0),
        (12, 200, "Order 2027-0014 shelf", 90),
        (50, 40, "Order\n2027-0014\nshelf", 0),
    ],
)
def test_a_name_is_turned_or_broken_before_it_is_cut(width, height, text, rotation):
    label = fitted("Order 2027-0014 shelf", width, height, largest=8)
    assert (label.text, label.rotation) == (text, rotation)


def test_a_huge_plan_gives_a_small_file(tmp_path):
    texts = texts_of(flowshop.evaluate(random_line(8000, 2)), tmp_path)
    assert any(text.startswith("Too many jobs") for text in texts)
    assert (tmp_path / "plan.svg").stat().st_size < 500_000


def test_a_comparison_draws_each_order_once_on_one_axis():
    own, best = (flowshop.evaluate(paper_example(), order) for order in (None, ["J2", "J1", "J3"]))
    entries = (Entry("yha", own, 34), Entry("ratio", best, 33), Entry("neh", own, 34))
    figure = draw(summarise(Comparison(Result(best, "makespan", 33, 33, 0.0), entries)))
    upper, lower = figure.axes
    assert upper.get_xlim() == lower.get_xlim() == (0, 34)
    assert upper.get_position().y0 > lower.get_position().y1
    assert [" ".join(text.get_text().split()) for text in figure.texts[3:]] == [
        *("(a) yha | neh", "Makespan 34, +1 (3.0%)"),
        *("(b) ratio | Best found", "Makespan 33, proven optimal"),
    ]


@pytest.mark.parametrize("seed", range(20))
def test_rows_leave_out_no_open_time(seed):
    rng = np.random.default_rng(seed)
    edges = np.sort(rng.choice(200, 2 * rng.integers(1, 12), replace=False))
    stretches = [(float(start), float(end)) for start, end in edges.reshape(-1, 2)]
    for count in range(1, 8):
        rows = break_into(count, stretches, 200)
        assert len(rows) <= count
        for time in (t for start, end in stretches for t in np.linspace(start, end, 30)):
            assert any(left <= time <= right for left, right in rows)


def test_rows_break_at_night():
    rows = break_into(3, [(0, 16), (24, 40), (96, 112)], 112)
    assert np.round(rows).tolist() == [[0, 16], [24, 40], [96, 112]]


@pytest.mark.parametrize("extension", [".svg", ".pdf"])
def test_equal_plans_give_equal_files(extension, tmp_path):
    paths = [tmp_path / f"{name}{extension}" for name in "ab"]
    for path in paths:
        flowshop.export(flowshop.evaluate(paper_example()), path)
    assert paths[0].read_bytes() == paths[1].read_bytes()


def test_a_staged_replan_shows_stages_transfers_removals_and_now(tmp_path):
    plan = flowshop.evaluate(saws(), plan=flowshop.evaluate(saws()), now=5)
    texts = texts_of(plan, tmp_path)
    assert {"Saw", "Saw 2", "transfer", "Removal", "Critical path", "Now", "57%"} <= set(texts)
    assert any(text.endswith("Bottleneck: Paint.") for text in texts)
    (axes,) = draw(summarise(plan)).axes
    saw_1, saw_2, paint, pack = axes.get_yticks()
    assert saw_2 - saw_1 < pack - paint < paint - saw_2  # the saws' transfers lie above Paint


def test_transfers_that_overlap_get_tracks_of_their_own():
    jobs = [Job(name, [2], transfer=[3]) for name in "ABCD"]
    timetable = summarise(flowshop.evaluate(Problem([Machine("M")], jobs))).timetable
    (strip,) = PlanBars(timetable, colours.colouring(timetable.schedule), 11, False).strips
    assert (strip.bars.start.tolist(), strip.tracks.tolist()) == ([2, 4, 6, 8], [0, 1, 0, 1])


@pytest.mark.parametrize(
    ("minutes", "label"),
    [(1, "06:00:30"), (20_000, "Wed 3"), (100_000, "Mon 8"), (500_000, "Jun"), (10**7, "2030")],
)
def test_the_axis_has_round_dates_at_every_scale(minutes, label):
    problem = Problem([Machine("M")], [Job("A", [minutes])], start="2027-03-01T06:00")
    (axes,) = draw(summarise(flowshop.evaluate(problem))).axes
    labels = [tick.get_text().split("\n")[0] for tick in axes.get_xticklabels()]
    assert label in labels
    assert len(labels) <= 17


def test_no_row_leaves_out_now_or_a_transfer_that_ends_at_night():
    machine = Machine("M", shifts=[Shift("Mon-Fri", "06:00", "07:00")])
    jobs = [Job("A", [60], transfer=[30]), Job("B", [60])]
    plan = flowshop.evaluate(Problem([machine], jobs, start="2027-03-01T06:00"))
    stretches = open_stretches(lane_bars(summarise(plan).timetable), plan.makespan, now=600)
    assert np.round(stretches).tolist() == [[0, 90], [600, 600], [1440, 1500]]
