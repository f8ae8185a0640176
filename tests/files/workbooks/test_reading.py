"""Workbooks that other programs wrote."""

import io
from datetime import date, datetime, time, timedelta

import pytest
import xlsxwriter
import xlwt
from spreadsheets import ods, read_book, unzipped, xls, xlsx, zipped

from flowshop import Downtime, InputError, Job, Machine, Problem, Shift

JOBS = [["job", "Saw", "Paint"], ["A", 4, 6], ["B", 5, 7]]
SETTINGS = [["start", datetime(2026, 3, 27, 6)]]
FULL = {
    "Read me": [["Ask Kim"]],
    "JOBS": [
        ["Week 13"],
        [],
        ["Order", "Saw setup", "Saw", "Paint", "Family", "Due date"],
        [1001, 5, time(1, 30), timedelta(hours=26), "red", date(2026, 3, 31)],
        ["007", 0, time(0, 20), timedelta(minutes=45), "blue", datetime(2026, 4, 1, 14, 30)],
    ],
    "Machines": [
        ["Name", "Anticipatory", "Initial family"],
        ["saw", False],
        ["Paint", None, "red"],
    ],
    "Downtime": [
        ["Machine", "From", "To", "Resumable", "Reason"],
        [None, date(2026, 4, 3), date(2026, 4, 6), None, "Easter"],
        ["Paint", datetime(2026, 3, 30, 8), datetime(2026, 4, 2), "no"],
        ["Saw", date(2026, 4, 9)],
    ],
    "Shifts": [
        ["machine", "days", "start", "end"],
        ["all", "Mon to Fri", time(6), "2 pm"],
        ["Saw, Paint", "Sat", 22, timedelta(days=1)],
    ],
    "Changeovers": [
        ["machine", "from", "red", "blue"],
        ["Paint", "red", "-", 9],
        ["Paint", "blue", 2],
    ],
    "Settings": [["Setting", "Value"], *SETTINGS, ["Time zone", "Europe/Berlin"], ["Unit", "min"]],
}
SHIFTS = [Shift("Mon-Fri", "06:00", "14:00"), Shift("Sat", "22:00", "24:00")]
FULL_PROBLEM = Problem(
    [
        Machine("Saw", [Downtime("2026-04-09", "2026-04-09")], anticipatory=False, shifts=SHIFTS),
        Machine(
            "Paint",
            [Downtime("2026-03-30T08:00", "2026-04-02T00:00", resumable=False)],
            changeover={"red": {"red": 0, "blue": 9}, "blue": {"red": 2}},
            initial_family="red",
            shifts=SHIFTS,
        ),
    ],
    [
        Job("1001", [90, 1560], [5, 0], family="red", due="2026-03-31"),
        Job("007", [20, 45], family="blue", due="2026-04-01T14:30"),
    ],
    downtime=[Downtime("2026-04-03", "2026-04-06")],
    start="2026-03-27T06:00",
    timezone="Europe/Berlin",
)


def refusal(data, **options):
    with pytest.raises(InputError) as caught:
        read_book(data, **options)
    return str(caught.value)


@pytest.mark.parametrize("save", [xlsx, xls, ods])
def test_every_sheet_in_every_format(save):
    problem, notes = read_book(save(FULL))
    assert problem == FULL_PROBLEM
    assert 'Left out the sheet "Read me".' in notes


def test_options_override_the_settings():
    problem = read_book(xlsx(FULL), start="2026-03-28", timezone="UTC").problem
    assert (problem.start, problem.timezone) == (date(2026, 3, 28), "UTC")
    assert not read_book(xlsx(FULL), ignore="Shifts").problem.machines[0].shifts


def test_the_jobs_are_found_on_a_sheet_of_any_name():
    expected = read_book(xlsx({"Jobs": JOBS})).problem
    assert read_book(xlsx({"Machines": JOBS})).problem == expected
    assert read_book(xlsx({"Notes": [["Week", 12]], "Data": JOBS})).problem == expected
    two = xlsx({"March": JOBS[:2] + JOBS[1:], "April": JOBS})
    assert "--sheet" in refusal(two)
    assert read_book(two, sheet="april").problem == expected


def test_the_machines_sheet_settles_what_is_a_machine_and_the_order():
    jobs = [["job", "Total", "Weight"], ["A", 4, 6]]
    problem = read_book(
        xlsx({"Jobs": jobs, "Machines": [["machine"], ["Weight"], ["Total"]]})
    ).problem
    assert [machine.name for machine in problem.machines] == ["Weight", "Total"]
    assert problem.jobs[0].processing == (6, 4)


def test_a_duration_past_a_day_in_a_clock_format():
    def edit(book):
        book["Jobs"]["B2"], book["Jobs"]["B3"] = 1.25, 1
        book["Jobs"]["B2"].number_format = book["Jobs"]["B3"].number_format = "h:mm"

    jobs = read_book(xlsx({"Jobs": JOBS}, edit)).problem.jobs
    assert [job.processing[0] for job in jobs] == [1800, 1440]


@pytest.mark.parametrize("from_1904", [False, True])
@pytest.mark.parametrize(
    "code", ["h:mm", "[Red]h:mm", "[Red][h]:mm", "[h]", 'h:mm "a day"', "d h:mm"]
)
@pytest.mark.parametrize("extension", ["xlsx", "xls"])
def test_durations_in_any_format_and_date_system(extension, code, from_1904):
    file = io.BytesIO()
    if extension == "xls":
        book = xlwt.Workbook()
        book.dates_1904 = from_1904
        sheet, style = book.add_sheet("Jobs"), xlwt.easyxf(num_format_str=code)
    else:
        book = xlsxwriter.Workbook(file, {"date_1904": from_1904})
        sheet, style = book.add_worksheet("Jobs"), book.add_format({"num_format": code})
    sheet.write(0, 0, "Saw")
    for row, days in enumerate([0.5, 1, 1.25, 70.5], start=1):
        sheet.write(row, 0, days, style)
    book.save(file) if extension == "xls" else book.close()
    jobs = read_book(file.getvalue()).problem.jobs
    assert [job.processing[0] for job in jobs] == [720, 1440, 1800, 101_520]


def test_a_hidden_sheet_of_an_old_workbook_is_not_the_jobs():
    book = xlwt.Workbook()
    for title, rows in {"Old": JOBS[:2] + JOBS[1:], "New": JOBS}.items():
        sheet = book.add_sheet(title)
        sheet.visibility = int(title == "Old")
        for row, cells in enumerate(rows):
            for column, cell in enumerate(cells):
                sheet.write(row, column, cell)
    book.save(file := io.BytesIO())
    assert len(read_book(file.getvalue()).problem.jobs) == 2


def test_midnight_in_an_ods_cell_is_told_by_its_style():
    rows = [["start", "end"], [date(2026, 4, 3), date(2026, 4, 7)]]
    parts = unzipped(ods({"Jobs": JOBS, "Downtime": rows, "Settings": SETTINGS}))
    parts["styles.xml"] = (
        '<styles><number:date-style style:name="N1"><number:day/><number:hours/>'
        '</number:date-style><style:style style:name="ce1" style:data-style-name="N1"/></styles>'
    )
    columns = b'<table:table-column/><table:table-column table:default-cell-style-name="ce1"/>'
    parts["content.xml"] = parts["content.xml"].replace(b'"Downtime">', b'"Downtime">' + columns)
    window = Downtime(date(2026, 4, 3), datetime(2026, 4, 7))
    assert read_book(zipped(parts)).problem.downtime == (window,)


def test_the_midnight_that_a_data_frame_adds_to_due_dates_is_the_whole_day():
    def edit(book):
        book["Jobs"]["C2"].number_format = "YYYY-MM-DD HH:MM:SS"

    data = xlsx({"Jobs": [["job", "Saw", "due"], ["A", 4, datetime(2026, 4, 1)]]}, edit)
    assert read_book(data, start="2026-03-27").problem.jobs[0].due == date(2026, 4, 1)


def test_a_family_in_another_case_is_the_listed_one():
    jobs = [["job", "Saw", "family"], ["A", 4, "RED"], ["B", 5, "blue"]]
    changeovers = [["from", "to", "time"], ["red", "blue", 1], ["blue", "red", 2]]
    problem = read_book(xlsx({"Jobs": jobs, "Changeovers": changeovers})).problem
    assert [job.family for job in problem.jobs] == ["red", "blue"]


def test_a_merged_machine_cell_holds_for_each_of_its_rows():
    rows = [["machine", "start", "end"], ["Saw", 1, 2], [None, 5, 6]]
    data = xlsx(
        {"Jobs": JOBS, "Downtime": rows}, lambda book: book["Downtime"].merge_cells("A2:A3")
    )
    problem = read_book(data).problem
    assert (len(problem.machines[0].downtime), problem.downtime) == (2, ())


@pytest.mark.parametrize(("cell", "said"), [("#REF!", "#REF!"), ("=C2*2", "no saved result")])
def test_an_error_or_an_unsaved_formula_is_no_blank(cell, said):
    message = refusal(xlsx({"Jobs": [["job", "Saw setup", "Saw"], ["A", cell, 4], ["B", 1, 5]]}))
    assert message.startswith('plan.xlsx, sheet Jobs, cell B2: job "A": the setup on "Saw"')
    assert said in message


def test_hidden_rows_are_read_and_told():
    data = xlsx({"Jobs": JOBS}, lambda book: book["Jobs"].row_dimensions.group(2, hidden=True))
    problem, notes = read_book(data)
    assert len(problem.jobs) == 2
    assert "1 hidden row" in " ".join(notes)


def test_faults_on_several_sheets_come_together():
    sheets = {
        "Jobs": [*JOBS, ["A", None, -1]],
        "Machines": [["machine", "resumeable"], ["Saw", "no"]],
        "Downtime": [["machine", "start", "end", "resumable"], ["Sw", 1, 2], ["Saw", 1, "x", "eh"]],
        "Shifts": [["days", "start", "end"], ["Mon-Fry", "06:00", "25:00"]],
        "Settings": [*SETTINGS, ["timezone", "Berlin"], ["unti", "hours"]],
    }
    places = {line.split(":")[0] for line in refusal(xlsx(sheets)).splitlines()}
    expected = {
        "Jobs": "A4 B4 C4",
        "Machines": "B1",
        "Downtime": "A2 C3 D3",
        "Shifts": "A2 C2",
        "Settings": "B2 A3",
    }
    assert places == {
        f"plan.xlsx, sheet {title}, cell {cell}"
        for title, cells in expected.items()
        for cell in cells.split()
    }


@pytest.mark.parametrize(
    ("sheets", "said"),
    [
        ({"Downtime": [["machine", "start", "end"], ["Saw", 9, 2]]}, 'cell C2: machine "Saw"'),
        ({"Downtime": [["start", "end"], [date(2026, 4, 3), date(2026, 4, 4)]]}, "--start"),
        ({"Downtime": [["start", "end"], [4, None]]}, "cell B2: the line: the downtime's end is"),
        ({"Shifts": [["days", "start", "end"], ["Mon", "6:00", "9:00"]]}, "Settings sheet"),
        ({"Shifts": [["days", "hours"], ["Mon", 8]]}, 'no column "start", "end"'),
        ({"Machines": [["machine"], ["Saw"], ["Pant"]]}, 'Did you mean "Paint"?'),
        ({"Changeovers": [["from", "to", "time"], ["a", "b", 1]]}, '"family=Colour"'),
        ({"Changeovers": [["from", "to", "time"], ["a", "b", 1], ["a", "b", 2]]}, "twice"),
        ({"Changeovers": [["from", "to", "time"], ["a", "b", -1]]}, "cell C2"),
        ({"Settings": [["version", 3]]}, "Upgrade"),
    ],
)
def test_a_fault_names_its_place(sheets, said):
    assert said in refusal(xlsx({"Jobs": JOBS, **sheets}))


def test_a_far_away_cell_is_refused_before_the_sheet_is_filled():
    def edit(book):
        book["Jobs"]["XFD1048576"] = "x"

    assert "reach to XFD1048576" in refusal(xlsx({"Jobs": JOBS}, edit))
    far = (
        '<table:table-row table:number-rows-repeated="1000000">'
        '<table:table-cell table:number-columns-repeated="1000" {}/></table:table-row>'
    )
    assert "reach to" in refusal(ods({"Jobs": JOBS}, far.format('office:value="1"')))
    assert len(read_book(ods({"Jobs": JOBS}, far.format(""))).problem.jobs) == 2


def test_a_far_away_cell_that_is_only_formatted_does_no_harm():
    def edit(book):
        book["Jobs"]["XFD1048576"].number_format = "0.0"

    assert len(read_book(xlsx({"Jobs": JOBS}, edit)).problem.jobs) == 2


def test_a_workbook_that_unpacks_past_the_limit_is_refused():
    data = zipped(unzipped(xlsx({"Jobs": JOBS})) | {"xl/padding.xml": bytes(10**8)})
    assert "the limit is 100 MB" in refusal(data)


@pytest.mark.parametrize("data", [b"PK\x03\x04", zipped({"a.txt": "a"}), b"\xd0\xcf\x11\xe0" * 200])
def test_what_is_no_workbook_is_refused(data):
    assert refusal(data).startswith("plan.xlsx: this is no workbook")
