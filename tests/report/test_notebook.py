import ast
import json
from dataclasses import replace
from pathlib import Path

import matplotlib
import pytest
from sample_plans import clocks_go_back, paper_example, saws

import flowshop
from flowshop import Job, Machine, Problem
from flowshop.report import notebook

EXAMPLE = Path(__file__).parents[2] / "examples" / "data-frame.ipynb"
PNG = b"\x89PNG"

each_library = pytest.mark.parametrize("library", ["pandas", "polars"])


def columns_of(frame):
    return {name: frame[name].to_list() for name in frame.columns}


@each_library
@pytest.mark.parametrize("problem", [saws(), clocks_go_back()])
def test_a_frame_holds_the_operations(library, problem):
    schedule = flowshop.evaluate(problem)
    frame = schedule.to_frame(library)
    assert type(frame).__module__.startswith(library)
    for name, cells in columns_of(frame).items():
        if name.endswith("_at"):
            expected = [getattr(operation, name).isoformat() for operation in schedule.operations]
            assert [cell.isoformat() for cell in cells] == expected
        elif name != "stage":
            assert cells == [getattr(operation, name) for operation in schedule.operations]
    assert set(frame.columns) - {"job", "machine", "setup_start", "setup_end", "start", "end"} == (
        {"start_at", "end_at"} if problem.start else {"removal_end", "stage"}
    )


@each_library
def test_a_column_may_mix_whole_numbers_with_decimals_and_families_with_none(library):
    problem = Problem([Machine("M")], [Job("A", [1]), Job("B", [0.5], family="red")])
    columns = columns_of(flowshop.evaluate(problem).to_frame(library))
    assert (columns["end"], columns["family"][1]) == ([1, 1.5], "red")


def test_a_missing_or_unknown_library_is_named(monkeypatch):
    schedule = flowshop.evaluate(paper_example())
    with pytest.raises(flowshop.InputError, match="Choose pandas or polars"):
        schedule.to_frame("os")
    monkeypatch.setattr(notebook, "find_spec", lambda name: name == "polars")
    assert type(schedule.to_frame()).__module__.startswith("polars")
    with pytest.raises(flowshop.FlowshopError, match="pip install pandas"):
        schedule.to_frame("pandas")


def test_a_figure_can_be_saved_under_the_hosts_own_settings(tmp_path):
    problem = replace(paper_example(), machines=[Machine(r"$\frac{1}{$"), Machine("M_2")])
    with matplotlib.rc_context({"text.usetex": True, "figure.autolayout": True}):
        figure = flowshop.evaluate(problem).plot()
        figure.savefig(tmp_path / "plan.png")
    assert figure.axes[0].get_xlim() == (0, flowshop.evaluate(problem).makespan)


def shown_by(source, namespace):
    """Run a cell as a notebook does, and give the value of its last line if that has one."""
    *statements, last = ast.parse(source).body
    if not isinstance(last, ast.Expr):
        return exec(source, namespace)
    exec(compile(ast.Module(statements, []), EXAMPLE, "exec"), namespace)
    return eval(compile(ast.Expression(last.value), EXAMPLE, "eval"), namespace)


def test_the_example_notebook_runs_and_shows_its_charts():
    cells = json.loads(EXAMPLE.read_text(encoding="utf-8"))["cells"]
    namespace = {}
    sources = ("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
    _, result, spans, figure, replan = (shown_by(source, namespace) for source in sources)
    assert all(shown._repr_png_().startswith(PNG) for shown in (result, figure, replan))
    assert spans["end"].max() == result.schedule.makespan < replan.schedule.makespan
