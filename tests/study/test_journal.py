"""A study that fails goes on from its finished runs."""

import io
import multiprocessing
from pathlib import Path

import pytest

from flowshop import FlowshopError, run_study
from flowshop.cli import main
from flowshop.study import simulation
from flowshop.study.batch import run_batch

OPTIONS = {"machine": 1, "jobs": 6, "runs": 2000, "workers": 1}


@pytest.fixture
def batches(monkeypatch, tmp_path):
    """The batches that were computed, and not read back."""
    made = []
    monkeypatch.setattr("platformdirs.user_cache_path", lambda _: tmp_path)
    monkeypatch.setattr(simulation, "run_batch", lambda one: made.append(one) or run_batch(one))
    return made


@pytest.mark.parametrize(("cut", "left"), [(None, 1), (-5, 2)])
def test_the_same_study_resumes_even_from_a_damaged_journal(batches, tmp_path, cut, left):
    def fail(done, planned):
        if done > 1000:
            raise FlowshopError("lost.")

    whole, resumed = io.StringIO(), io.StringIO()
    expected = run_study(csv=whole, **OPTIONS)
    with pytest.raises(FlowshopError, match="1,666 finished runs are kept"):
        run_study(csv=io.StringIO(), progress=fail, **OPTIONS)
    (journal,) = (tmp_path / "studies").iterdir()
    journal.write_bytes(journal.read_bytes()[:cut])
    batches.clear()
    assert run_study(csv=resumed, **OPTIONS) == expected
    assert (resumed.getvalue(), len(batches)) == (whole.getvalue(), left)
    assert not list((tmp_path / "studies").iterdir())


def test_a_csv_that_cannot_be_replaced_costs_no_runs(batches, tmp_path, monkeypatch, capsys):
    def replace(draft, target, usual=Path.replace):
        if target.suffix == ".csv":
            raise PermissionError
        return usual(draft, target)

    def status():
        with pytest.raises(SystemExit) as ended:
            main(["study", "--runs=9", "--jobs=6", "--workers=1", f"-o{tmp_path / 'runs.csv'}"])
        return ended.value.code

    with monkeypatch.context() as locked:
        locked.setattr(Path, "replace", replace)
        assert status() == 2
    assert "18 finished runs are kept" in capsys.readouterr().err
    batches.clear()
    assert (status(), batches) == (0, [])
    assert len((tmp_path / "runs.csv").read_text().splitlines()) == 19


def test_a_study_runs_inside_a_daemonic_process():
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert pool.apply(run_study, kwds={"runs": 2, "workers": 2}).rows[0].runs == 2
