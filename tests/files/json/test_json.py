import json
import random
from datetime import date, datetime, timedelta, timezone

import pytest
from damage import damaged

import flowshop
from flowshop import Downtime, InputError, Job, Machine, Problem, Shift

NAMES = ["Säge", "印刷", "a, b", 'say "hi"', "back\\slash", "tab\t", "[{", "a\u2028", "=1+1", "😀"]
SMALL = '{"machines": [{"name": "Säge"}], "jobs": [{"name": "A", "processing": [0.1]}]}'


@pytest.fixture
def read(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def read(content, name="p.json", **options):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return flowshop.read(name, **options)

    return read


def faults(read, content):
    with pytest.raises(InputError) as error:
        read(content)
    return str(error.value).splitlines()


def random_problem(rng):
    dated = rng.random() < 0.5

    def time():
        return rng.choice([0, rng.randint(1, 3), rng.randint(1, 300) / 100, 1 / 3, 0.000001])

    def moment(day):
        at = datetime(2026, 3, day, rng.randrange(24), 30)
        dates = [at, at.date(), at.replace(tzinfo=timezone(timedelta(hours=-3)))]
        return rng.choice(dates) if dated and rng.random() < 0.8 else day - 5 + time()

    def windows():
        ends = [date(2026, 4, 9), "2026-04-09T10:00"] if dated else [40, 50.5]
        return [Downtime(moment(28), end, rng.random() < 0.5) for end in ends[rng.randint(0, 2) :]]

    families = rng.sample(NAMES, 3)
    table = {a: {b: time() for b in families if a != b} for a in families}
    machines = [
        Machine(
            name,
            windows(),
            anticipatory=rng.random() < 0.5,
            changeover=rng.choice([None, table]),
            initial_family=rng.choice([None, *families]),
            shifts=[Shift("Mon-Wed,Fri", "22:00", "06:00")] * (dated * rng.randint(0, 1)),
            resumable=rng.random() < 0.5,
        )
        for name in rng.sample(NAMES, rng.randint(1, 3))
    ]
    jobs = [
        Job(
            name,
            [time() for _ in machines],
            rng.choice([(), [time() for _ in machines]]),
            family=rng.choice(families),
            release=rng.choice([0, moment(1), moment(27)]),
            due=rng.choice([None, 0, moment(29)]),
            weight=rng.choice([1, time()]),
        )
        for name in rng.sample(NAMES, rng.randint(1, 4))
    ]
    return Problem(
        machines,
        jobs,
        downtime=windows(),
        start=rng.choice([date(2026, 3, 27), "2026-03-27T06:00"]) if dated else None,
        timezone=rng.choice(["UTC", "Europe/Berlin"]),
        unit=rng.choice(["minutes", "hours"]),
    )


def test_a_written_problem_reads_back_equal(tmp_path):
    path = tmp_path / "p.json"
    for seed in range(150):
        problem = random_problem(random.Random(seed))
        flowshop.write(problem, path)
        assert flowshop.read(path) == problem, seed
        assert json.loads(path.read_bytes())["version"] == 1


def test_a_damaged_file_gives_a_problem_or_a_clear_error(read, tmp_path):
    outcomes = set()
    for seed in range(30):
        rng = random.Random(seed)
        flowshop.write(random_problem(rng), "whole.json")
        whole = (tmp_path / "whole.json").read_bytes()
        for _ in range(30):
            try:
                outcomes.add(type(read(damaged(whole, rng))))
            except InputError as error:
                outcomes.add(InputError)
                assert str(error).startswith("p.json")
                assert all(line.isprintable() for line in str(error).split("\n"))
    assert outcomes == {Problem, InputError}


def test_every_key_of_the_first_version_is_read(read):
    problem = read("""{"version": 1, "start": "2026-03-27T06:00", "timezone": "Europe/Berlin",
      "unit": "hours", "downtime": [{"start": 1, "end": "2026-04-01"}],
      "machines": [{"name": "M", "downtime": [{"start": 3, "end": 4, "resumable": false}],
        "anticipatory": false, "resumable": false, "initial_family": "a",
        "changeover": {"a": {"b": 2}},
        "shifts": [{"days": "Mon", "start": "06:00", "end": "24:00"}]}],
      "jobs": [{"name": "J", "setup": [1], "processing": [2.5], "family": "b", "release": -1,
        "due": "2026-04-02T12:00", "weight": 3}]}""")
    machine = Machine(
        "M",
        [Downtime(3, 4, False)],
        anticipatory=False,
        resumable=False,
        initial_family="a",
        changeover={"a": {"b": 2}},
        shifts=[Shift("Mon", "06:00", "24:00")],
    )
    assert problem == Problem(
        [machine],
        [Job("J", [2.5], [1], family="b", release=-1, due=datetime(2026, 4, 2, 12), weight=3)],
        downtime=[Downtime(1, date(2026, 4, 1))],
        start=datetime(2026, 3, 27, 6),
        timezone="Europe/Berlin",
        unit="hours",
    )


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252"])
def test_any_usual_encoding_and_any_extension(read, encoding):
    assert read(SMALL.encode(encoding), "p.txt").machines[0].name == "Säge"


@pytest.mark.parametrize("spelling", ["1e-1", "0.10000000000000001", "0.100000000000000000000000"])
def test_spellings_of_a_decimal(read, spelling):
    assert read(SMALL.replace("0.1", spelling)) == read(SMALL)


def test_null_is_the_same_as_leaving_a_key_out(read):
    assert read(SMALL.replace('"A"', '"A", "setup": null, "weight": null')) == read(SMALL)


def test_faults_come_together_each_once_and_with_its_place(read):
    assert faults(
        read,
        """{"machines": [{"name": "Saw", "downtime": {"start": 1, "end": 2}}],
        "jobs": [{"name": "A", "procesing": [1]},
                 {"name": "B", "processing": [
                    -2]},
                 {"name": "C", "due": 1, "due": 2},
                 7]}""",
    ) == [
        "p.json, line 1, machines[0].downtime: this must be a list, "
        'as in [{"start": 10, "end": 15}].',
        'p.json, line 2, jobs[0].procesing: the key "procesing" is unknown. '
        'Did you mean "processing"?',
        'p.json, line 5, jobs[2].due: the key "due" is given twice. Remove one.',
        'p.json, line 5, jobs[2].processing: "processing" is missing.',
        "p.json, line 6, jobs[3]: this must be an object, "
        'as in {"name": "J1", "processing": [4, 6]}.',
        'p.json, line 4, jobs[1].processing[0]: job "B": the processing time on "Saw" '
        "is -2, and cannot be negative.",
    ]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"jobs"', '"version": 3, "jobs"', "newer flowshop"),
        ('"jobs"', '"version": 1, "version": 1, "jobs"', '"version" is given twice'),
        ('"jobs"', '"colour": 1, "jobs"', "Use version, machines, jobs"),
        ('"jobs"', '"operations"', "a plan, not a problem"),
        ('"Säge"', '"S", "changeover": {"a": {"b": 1, "b": 2}}', 'changeover.a.b: the key "b"'),
        ('"jobs"', '"version": "1", "jobs"', "without quotes"),
        (SMALL, f"```json\n{SMALL}\n```", "backticks"),
        ("0.1", "NaN", "NaN"),
        ("0.1", "1e999", "infinite"),
        ("0.1", "1.00000000000000e99999999999999999999", "beyond the limit"),
        ("0.1", "1.00000000000000e9999999", "beyond the limit"),
        pytest.param("0.1", "9" * 5000, "beyond the limit", id="digits"),
        ("0.1", "123456789012.123456789", "more than 15 digits"),
        pytest.param("0.1", "[" * 100_000, "nest deeper than the limit of 20", id="nesting"),
        ("0.1", "0.1,", "remove the comma"),
        ("0.1", "0.1 // minutes", "remove the comment"),
        ('"A"', "'A'", "line 1, column 52: this is not valid JSON: write text in straight double"),
        ("]}]}", "]", "ends too early"),
        (SMALL, "[1]", "one object"),
        (SMALL, " \n", "empty"),
    ],
)
def test_a_fault_is_explained(read, old, new, words):
    assert words in faults(read, SMALL.replace(old, new))[0]


def test_too_many_machines_are_refused_before_they_are_checked(read):
    assert faults(read, json.dumps({"machines": [0] * 201, "jobs": []})) == [
        "p.json: there are 201 machines, and the limit is 200."
    ]


def test_options_set_the_calendar_or_are_refused(read):
    assert read(SMALL, start="2026-06-01", unit="hours").start == date(2026, 6, 1)
    dated = SMALL.replace('"A"', '"A", "due": "2026-06-02"')
    assert read(dated, start="2026-06-01").jobs[0].due == date(2026, 6, 2)
    with pytest.raises(InputError, match="--header-row does not apply"):
        read(SMALL, header_row=0)
    with pytest.raises(InputError, match='Did you mean "instance"'):
        read(SMALL, instanse="a")
