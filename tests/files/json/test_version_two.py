"""Stages, skips, removals, transfers, overtaking and objectives in JSON."""

import json
import random
from dataclasses import replace

import pytest
from real_lines import draw_real_problem

from flowshop import Job, Machine, Problem, evaluate
from flowshop.files.json.reader import read_json
from flowshop.files.json.writer import problem_json

SAWS = """{"overtaking": true, "objective": ["tardiness", "makespan"],
 "machines": [{"name": "Saw 1", "stage": "Saw"}, {"name": "Saw 2", "stage": "Saw"},
              {"name": "Paint"}, {"name": "Pack"}],
 "jobs": [{"name": "A", "processing": [4, 6, 5, 1], "removal": [1, 1, 0, 0],
           "transfer": [2, 2, 0, 0]},
          {"name": "B", "processing": [3, null, 2, 1]},
          {"name": "C", "processing": [2, 3, null, 4]}]}"""
PLAIN = Problem([Machine("Saw"), Machine("Paint")], [Job("A", [1, 2])])


@pytest.mark.parametrize("version", ["", '"version": 1, ', '"version": 2, '])
def test_the_new_keys_are_read_under_any_version(version):
    problem = read_json("{" + version + SAWS[1:], "saws.json", {})
    assert problem.objective == ("tardiness", "makespan")
    assert evaluate(problem).makespan == 14


@pytest.mark.parametrize(
    ("change", "version"),
    [
        ({}, 1),
        ({"jobs": [Job("A", [1, 2], removal=[0, 0], transfer=[0, 0])]}, 1),
        ({"overtaking": False}, 2),
        ({"objective": "makespan"}, 2),
        ({"machines": [Machine("Saw", stage="Cut"), Machine("Paint")]}, 2),
        ({"jobs": [Job("A", [1, None])]}, 2),
        ({"jobs": [Job("A", [1, 2], removal=[0, 1])]}, 2),
        ({"jobs": [Job("A", [1, 2], transfer=[1, 0])]}, 2),
    ],
)
def test_version_two_is_written_only_where_it_is_needed(change, version):
    problem = replace(PLAIN, **change)
    text = problem_json(problem)
    assert json.loads(text)["version"] == version
    assert read_json(text, "p.json", {}) == problem


def test_every_real_line_comes_back_whole():
    rng = random.Random(0)
    for _ in range(60):
        problem = draw_real_problem(rng, 4, stages=3, overtaking=rng.choice([None, True]))
        assert read_json(problem_json(problem), "p.json", {}) == problem
