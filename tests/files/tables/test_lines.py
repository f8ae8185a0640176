"""Tables of real lines: stages, skips, removals, transfers, and times a piece."""

import pytest
from tables import CLEAN, TIMES, names, notes, read, refusal, times, with_column

from flowshop.files.options import ReadOptions
from flowshop.files.tables.fields import ListedMachine
from flowshop.files.tables.log import Log
from flowshop.files.tables.shape import find_fields
from flowshop.files.tables.sheet import Sheet
from flowshop.model.problem import line_of

UNEQUAL = "job,Saw,Old paint,New paint,Pack\nA,4,62,41,18\nB,10,,25,5\nC,17,61,,37\n"
PAINT = "Paint=Old paint,New paint"


def stages(problem):
    return [machine.stage for machine in problem.machines]


@pytest.mark.parametrize("count", ["Saw=2", "saw = 2", "B=2", {"Saw": 2}, "Saw=2,Paint=1"])
def test_a_count_makes_equal_machines(count):
    problem = read(with_column("Saw setup", [1, 2, 3, 4]), count=count)
    assert names(problem.machines) == ["Saw 1", "Saw 2", "Drill", "Paint"]
    assert stages(problem) == ["Saw", "Saw", None, None]
    assert (problem.jobs[1].processing, problem.jobs[1].setup) == ((4, 4, 15, 6), (2, 2, 0, 0))


def test_a_row_may_count_the_machines():
    text = CLEAN + "Number of machines,2,1,3\n"
    assert read(text) == read(CLEAN, count="Saw=2,Paint=3")
    assert read(text, count="Paint=1") == read(CLEAN, count="Saw=2")
    assert len(read(text, keep_rows=[6]).jobs) == 5
    assert len(read("Stage,Machines,J1,J2,J3\nSaw,2,5,6,7\nPack,1,3,2,9\n").machines) == 3


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"count": "Sow=2"}, 'Did you mean "Saw"'),
        ({"count": "Saw=0"}, "whole number from 1"),
        ({"count": "Saw=1.5"}, "whole number from 1"),
        ({"count": "Saw=999999999"}, "limit is 200"),
        ({"count": "Saw"}, '"Saw=3"'),
        ({"stage": "Cut=Saw,Dril"}, 'Did you mean "Drill"'),
        ({"stage": ["A=Saw,Drill", "B=Drill,Paint"]}, "two stages"),
        ({"count": "Saw=2", "overtaking": False}, "Allow overtaking"),
        ({"per_piece": True}, "quantity="),
    ],
)
def test_options_that_cannot_hold_are_refused(options, words):
    assert words in refusal(CLEAN, **options)


@pytest.mark.parametrize("stage", [PAINT, {"Paint": ["old paint", "New Paint"]}, "Paint=C,D"])
def test_a_blank_beside_a_filled_cell_of_its_stage_bars_the_machine(stage):
    problem = read(UNEQUAL, stage=stage, blank="zero")
    assert stages(problem) == [None, "Paint", "Paint", None]
    assert times(problem) == [(4, 62, 41, 18), (10, None, 25, 5), (17, 61, None, 37)]


def test_a_stage_is_brought_together_and_shares_its_setups():
    text = "job,Old,Drill,New,Saw setup,New setup\nA,1,2,3,4,5\nB,6,7,8,9,10\n"
    problem = read(text, stage="Saw=Old,New", count="New=2")
    assert names(problem.machines) == ["Old", "New 1", "New 2", "Drill"]
    assert stages(problem) == ["Saw", "Saw", "Saw", None]
    assert problem.jobs[0].setup == (4, 5, 5, 0)


def test_numbered_machines_stay_in_series_with_a_note():
    text = "job,Saw 1,Saw 2,Pack\nA,1,2,3\nB,4,5,6\n"
    assert stages(read(text)) == [None] * 3
    assert '--stage "Saw=Saw 1,Saw 2"' in notes(text)
    assert "--stage" not in notes(text, stage="Saw=Saw 1,Saw 2")
    assert "--stage" not in notes("job,M1,M2\nA,1,2\n")


@pytest.mark.parametrize(
    "mark", ["-", "---", "\u2013", "\u2014", "\u2212", "x", "X", "N/A", "Skip"]
)
@pytest.mark.parametrize("names_first", [True, False])
def test_marks_for_a_machine_that_a_job_skips(mark, names_first):
    rows = ["job,Saw,Drill,Paint", "A,?,7,?", "B,?,15,?", "C,?,?,?5", "D,?,8,?", "E,3,?,?"]
    text = "\n".join(row if names_first else row.partition(",")[2] for row in rows)
    problem = read(text.replace("?5", "5").replace("?", mark))
    assert times(problem)[2:] == [(None, None, 5), (None, 8, None), (3, None, None)]
    assert line_of(problem).overtaking


def test_skips_and_overtaking_are_noted():
    text = CLEAN.replace("15", "-")
    assert '"Drill" by "B"' in notes(text)
    assert "--no-overtaking" in notes(text)
    assert not line_of(read(text, overtaking=False)).overtaking
    assert line_of(read(CLEAN, overtaking=True)).overtaking


@pytest.mark.parametrize("blank", ["", "NaN", "null"])
def test_other_blanks_need_an_option(blank):
    text = CLEAN.replace("15", blank)
    assert all(words in refusal(text) for words in ("cell C3", "--blank skip", "--blank zero"))
    assert times(read(text, blank="skip"))[1] == (4, None, 6)
    assert times(read(text, blank="zero"))[1] == (4, 0, 6)
    assert 'no time on "Paint"' in refusal(UNEQUAL.replace("25", blank), stage=PAINT)


def test_a_job_that_skips_everything_is_refused():
    assert 'job "E" can run on no machine' in refusal(CLEAN + "E,-,x,-\n")


@pytest.mark.parametrize(
    ("kind", "header"),
    [
        *(("removal", f"Drill {word}") for word in ("removal", "cleanup", "teardown", "cleaning")),
        ("removal", "Clean-up time (Drill)"),
        ("removal", "drill_unload_min"),
        ("removal", "Abrüstzeit Drill"),
        ("removal", "Cleanup"),
        *(("transfer", f"Drill {word}") for word in ("transfer", "transport", "cooling", "wait")),
        ("transfer", "Drying time after Drill"),
        ("transfer", "Transport Drill-Paint"),
        ("transfer", "Travel time from Drill to Paint"),
        ("transfer", "Wait before Paint"),
        ("transfer", "Drill to Paint"),
        ("transfer", "Transport time"),
    ],
)
def test_removals_and_transfers(kind, header):
    text = with_column(header, [1, "", "-", 4], at=3)
    problem = read(text)
    assert times(problem) == TIMES
    assert [getattr(job, kind) for job in problem.jobs] == [(0, 1, 0), (), (), (0, 4, 0)]
    assert f'"{header}" for the {kind} after "Drill" (--machines' in notes(text)
    assert len(read(text, machines=["B", "C", "D", "E"], blank="zero").machines) == 4


@pytest.mark.parametrize(
    "header", ["Cooling", "Cooling tunnel", "Heat transfer", "Burr removal", "Cleaning", "Drying 1"]
)
def test_a_cooling_tunnel_is_a_machine(header):
    assert names(read(with_column(header, [9, 8, 7, 6], at=3)).machines)[2] == header


def test_a_transport_that_belongs_to_no_one_machine_is_doubted():
    text = with_column("Transport time", [1, 2, 3, 4])
    assert times(read(text)) == TIMES
    assert '--columns "Paint transfer=Transport time"' in notes(text)
    assert read(text, columns="Saw transfer=Transport time").jobs[1].transfer == (2, 0, 0)
    assert read("job,M1,M2,transport\nA,5,6,2\n").jobs[0].transfer == (2, 0)


def test_side_times_under_a_group():
    text = "job,Saw,,,Paint,,\n,setup,run,cleanup,setup,run,transport\nA,1,2,3,4,5,6\n"
    (job,) = read(text).jobs
    assert (job.setup, job.processing) == ((1, 4), (2, 5))
    assert (job.removal, job.transfer) == ((3, 0), (0, 6))


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Saw (min/pc)", 0.5),
        ("Saw [min / piece]", 0.5),
        ("Saw min per unit", 0.5),
        ("saw_time_per_unit", 0.5),
        ("Saw unit time", 0.5),
        ("Saw per piece (min)", 0.5),
        ("Saw (min/100 pcs)", 50),
        ("Saw (min/Stück)", 0.5),
        ("Saw (分钟/件)", 0.5),
        ("Saw per piece", "0:00:30"),
        ("Saw (pcs/h)", 120),
        ("Saw rate (units/hour)", 120),
        ("Saw speed (pcs/min)", 2),
        ("Saw pieces per hour", 120),
        ("Saw UPH", 120),
        ("Saw (Stk/Std)", 120),
    ],
)
def test_times_and_rates_a_piece(header, cell):
    problem = read(f"job,Qty,Saw setup,{header},Pack\nA,10,3,{cell},7\nB,25 pcs,4,{cell},8\n")
    assert [name.title() for name in names(problem.machines)] == ["Saw", "Pack"]
    assert times(problem) == [(5, 7), (12.5, 8)]
    assert [job.setup for job in problem.jobs] == [(3, 0), (4, 0)]


@pytest.mark.parametrize("header", ["Order quantity", "Qty (pcs)", "Lot size", "Menge", "订单数量"])
def test_per_piece_where_the_headers_do_not_say(header):
    text = f"job,{header},Saw setup,Saw,Saw transfer,Pack\nA,10,3,2,4,1\n"
    (job,) = read(text, per_piece=True).jobs
    assert (job.setup, job.processing, job.transfer) == ((3, 0), (20, 10), (4, 0))
    assert "--per-piece" in notes(text)


def test_a_time_a_piece_is_multiplied_before_it_is_rounded():
    text = "job,Lot size,Quantity,Saw (pcs/h),Pack (s/pc)\nA,1,7000,7,1\n"
    assert times(read(text, unit="hours")) == [(1000, 7000 / 3600)]
    assert times(read(text, unit="hours", columns="quantity=B"))[0][1] == 1 / 3600


def test_a_time_for_the_whole_job_wins_over_a_rate():
    text = "job,Qty,Saw (pcs/h),Saw,Price per piece\nA,30,60,45,2\nB,30,60,,2\nC,,0,5,2\n"
    assert times(read(text)) == [(45,), (30,), (5,)]


@pytest.mark.parametrize(
    ("row", "words"), [("A,,60", "no quantity"), ("A,5,0", "rate of 0"), ("A,-5,6", "negative")]
)
def test_faults_in_quantities_and_rates(row, words):
    assert words in refusal(f"job,Qty,Saw (pcs/h)\n{row}\nB,1,1\n")


def test_a_rate_without_a_quantity_is_doubted():
    assert "quantity=" in notes(with_column("Pack (pcs/h)", [20, 35, 10, 50]))


def test_a_rate_without_a_unit_is_doubted():
    assert '"Saw (pcs/h)=Saw rate"' in refusal("job,Qty,Saw rate\nA,10,5\n")
    assert times(read("job,Qty,Saw rate\nA,10,5\n", columns="Saw (pcs/h)=Saw rate")) == [(120,)]


@pytest.mark.parametrize("cell", ["", "-"])
def test_an_empty_column_of_removals_is_no_machine(cell):
    assert read(with_column("Saw cleaning", [cell] * 4, at=2)) == read(CLEAN)


def test_a_machine_that_is_left_out_takes_its_removals_along():
    text = with_column("Saw cleaning", [1, 2, 3, 4])
    assert names(read(text, ignore="Saw").machines) == ["Drill", "Paint"]


def test_blanks_beside_a_namesake_suggest_a_stage():
    assert "--stage" in refusal(UNEQUAL)


@pytest.mark.parametrize("header", ["数量(件)", "n_items", "hours_per_day", "Cost per piece"])
def test_counts_and_capacities_are_no_machines(header):
    assert times(read(with_column(header, [9, 8, 7, 6]))) == TIMES


def test_a_list_of_machines_wins_over_every_synonym():
    rows = [["job", "Pack per box", "Saw", "Saw cleanup"], ["A", 1, 2, 3], ["Maschinen", 4, 5, 6]]
    listed = [ListedMachine(name, "Machines") for name in rows[0][1:]]
    fields = find_fields(Sheet("plan.xlsx", rows), ReadOptions(), Log(), listed)
    assert (names(fields.machines), fields.num_jobs) == (rows[0][1:], 2)
    assert not fields.is_per_piece
