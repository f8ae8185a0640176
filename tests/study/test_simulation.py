import csv
import io
import signal
import subprocess
import sys
from itertools import permutations

import pytest
from paper_cases import paper_problem

import flowshop
from flowshop import InputError, run_study
from flowshop.rules.two_machines import Window, makespan, numbered
from flowshop.study import batch
from flowshop.study.plots import study_figure
from flowshop.study.tables import study_text
from flowshop.study.tally import wilson_interval


def study_and_runs(**options):
    file = io.StringIO()
    study = run_study(csv=file, **options)
    return study, list(csv.DictReader(io.StringIO(file.getvalue())))


def instance_of(run):
    rows = list(zip(*(map(int, run[key].split()) for key in ("s1", "a", "s2", "b")), strict=True))
    return rows, Window(*(int(run[key]) for key in ("machine", "window_start", "window_end")))


def work_of(rows, machine):
    return sum(sum(row[2 * machine - 2 : 2 * machine]) for row in rows)


def test_the_default_is_the_papers_design():
    study, runs = study_and_runs()
    assert [(row.machine, row.rule, row.jobs, row.runs, row.proven) for row in study.rows] == [
        (machine, f"h{machine}", jobs, 100, 100) for machine in (1, 2) for jobs in range(6, 13)
    ]
    assert [round(row.published["optimal_share"], 2) for row in study.overall] == [0.82, 0.81]
    times = set()
    for rows, (machine, start, end) in map(instance_of, runs):
        work = work_of(rows, machine)
        assert 10 * work // 100 <= start <= 0.15 * work
        assert 20 * work // 100 <= end <= 0.25 * work
        times.update(*rows)
    assert times == set(range(1, 11))


def test_options_shape_the_instances_and_hide_the_papers_figures():
    options = {"times": (50, 60), "setups": 0, "opens": 0.5, "length": (1, 2)}
    study, runs = study_and_runs(jobs=6, runs=30, rules=["lee", "h2"], **options)
    assert [(row.machine, row.rule) for row in study.rows] == [(1, "lee"), (2, "lee"), (2, "h2")]
    assert not any(row.published for row in study.rows + study.overall)
    for rows, (machine, start, end) in map(instance_of, runs):
        work = work_of(rows, machine)
        assert start == work // 2 and work <= end - start <= 2 * work + 1
        assert all(s1 == s2 == 0 and 50 <= min(a, b) <= max(a, b) <= 60 for s1, a, s2, b in rows)


def test_each_csv_row_rebuilds_its_run():
    rules = ["yha", "ratio", "h1", "h2"]
    _, runs = study_and_runs(jobs=[1, 2, 5], runs=30, rules=rules, opens=(0.3, 0.7))
    assert len(runs) == 3 * 30 * 6
    for run in runs:
        rows, window = instance_of(run)
        problem = paper_problem(rows, window)
        value = flowshop.solve(problem, method=run["rule"], seed=int(run["seed"])).value
        optimum = min(makespan(order, window) for order in permutations(numbered(rows)))
        assert (int(run["value"]), int(run["optimum"])) == (value, optimum)
        assert float(run["error"]) == (value - optimum) / optimum


def test_the_figures_are_those_of_the_runs():
    study, runs = study_and_runs(machine=1, jobs=[6, 14], runs=400)
    for row in study.rows + study.overall:
        own = [run for run in runs if row.jobs in (None, int(run["jobs"]))]
        misses = [float(run["error"]) for run in own if float(run["error"])]
        assert row.runs == row.proven == len(own)
        assert row.optimal_share == pytest.approx(1 - len(misses) / len(own))
        assert row.mean_error == pytest.approx(sum(misses) / len(own))
        assert row.mean_error_when_missed == pytest.approx(sum(misses) / len(misses))
        assert row.max_error == max(misses)
        assert row.optimal_interval == wilson_interval(len(own) - len(misses), len(own))
        for name, counts in row.candidates.items():
            assert counts["chosen"] == sum(run["chosen"] == name for run in own)
            assert counts["only_best"] <= counts["chosen"] <= counts["best"]


@pytest.mark.parametrize(
    ("hits", "trials", "interval"),
    [(50, 100, (0.4038, 0.5962)), (0, 20, (0, 0.1611)), (29, 29, (0.8830, 1))],
)
def test_wilsons_interval(hits, trials, interval):
    assert wilson_interval(hits, trials) == pytest.approx(interval, abs=1e-4)


def test_a_run_is_the_same_in_any_study_with_its_seed():
    _, few = study_and_runs(machine=2, jobs=7, runs=3, seed=5)
    _, many = study_and_runs(jobs=[6, 7], runs=9, seed=5)
    _, other = study_and_runs(machine=2, jobs=7, runs=3, seed=6)
    assert all(run in many and run not in other for run in few)


def test_two_workers_give_the_same_figures_and_runs_as_one():
    options = {"jobs": [6, 12], "runs": 900, "seed": 3}
    assert study_and_runs(workers=2, **options) == study_and_runs(workers=1, **options)


def test_unproven_runs_are_counted_and_never_passed_off_as_exact():
    options = {"machine": 1, "jobs": 14, "runs": 60, "times": (1, 1000), "length": 0.5}
    study, runs = study_and_runs(iterations=0, **options)
    (cut,), (full,) = study.rows, run_study(**options).rows
    unproven = [run for run in runs if run["lower_bound"] != run["best_known"]]
    assert 0 < len(unproven) == cut.runs - cut.proven and full.proven == 60
    assert all(run["optimum"] == run["error"] == "" for run in unproven)
    assert cut.optimal_interval[0] <= full.optimal_interval[0]
    assert cut.optimal_interval[1] >= full.optimal_interval[1]
    assert max(cut.unproven_max_error, cut.max_error) >= full.max_error
    assert f"{len(unproven)} optima were not proved" in study_text(study)


def test_with_nothing_proven_there_are_no_figures(monkeypatch):
    monkeypatch.setattr(batch, "optimum", lambda *_, steps: (10**9, 1))
    study = run_study(machine=1, jobs=6, runs=5)
    (row,) = study.rows
    assert (row.proven, row.optimal_share, row.mean_error, row.max_error) == (0, None, None, None)
    assert row.optimal_interval == (0, 1)
    assert "5 more are unproven" in study_figure(study).subfigs[0].get_suptitle()


def test_ctrl_c_gives_whole_batches_of_every_size():
    def press(done, planned):
        if done > 1500:
            signal.raise_signal(signal.SIGINT)

    study, runs = study_and_runs(machine=1, jobs=[6, 7], runs=10**12, workers=1, progress=press)
    assert study.interrupted and [row.jobs for row in study.rows] == [6, 7]
    assert study.overall[0].runs == len(runs) > 1500
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_a_script_needs_no_main_guard(tmp_path):
    script = tmp_path / "script.py"
    script.write_text("import flowshop\nprint(flowshop.run_study(runs=2, workers=2).rows[0].runs)")
    done = subprocess.run([sys.executable, script], capture_output=True, text=True, check=True)
    assert done.stdout == "2\n"


def test_the_plots_show_the_studys_figures():
    study = run_study(machine=1, jobs=[6, 8], runs=200)
    by_jobs, by_length, spread = study_figure(study).axes
    assert list(by_jobs.lines[0].get_ydata()) == [100 * row.mean_error for row in study.rows]
    assert all(5 < length < 15 for length in by_length.lines[0].get_xdata())
    missed = 100 * (1 - study.overall[0].optimal_share)
    assert sum(spread.patches[0].get_data().values) == pytest.approx(missed)


@pytest.mark.parametrize(
    "options",
    [
        {"jobs": []},
        {"jobs": "6-12"},
        {"runs": 1.5},
        {"runs": True},
        {"times": (1, 2, 3)},
        {"opens": float("nan")},
        {"length": (0, float("inf"))},
        {"rules": [["h1"]]},
        {"cluster": 8786},
        {"csv": "runs.csv"},
    ],
)
def test_bad_keywords_are_refused(options):
    with pytest.raises(InputError, match=r"^(the )?(jobs|runs|times|opens|length|rule|clus|csv)"):
        run_study(**options)
