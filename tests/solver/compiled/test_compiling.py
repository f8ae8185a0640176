"""Flags leave code out, and a second process may take a share of the compiling."""

import importlib
import sys
from functools import partial
from typing import NamedTuple

import numba
import pytest

from flowshop.solver.compiled import jit
from flowshop.solver.compiled.flags import ALWAYS, Flag, on
from flowshop.solver.compiled.together import load_together

SOURCE = """
from flowshop.solver.compiled.jit import lean_kernel

@lean_kernel
def double(number):
    return 2 * number

@lean_kernel
def triple(number):
    return 3 * number
"""


class Features(NamedTuple):
    size: int
    doubles: Flag


@pytest.fixture(autouse=True)
def empty_cache(tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))


@pytest.mark.parametrize("own_pipeline", [True, False])
def test_a_flag_chooses_the_branch_with_or_without_our_pipeline(own_pipeline, monkeypatch):
    if not own_pipeline:
        monkeypatch.delitem(jit._OPTIONS, "pipeline_class")
    double = jit.inline(lambda number: 2 * number)

    @jit.lean_kernel
    def size(features):
        return double(features.size) if on(features.doubles) else features.size

    assert size(Features(3, None)) == 3
    assert bool(double.signatures) != own_pipeline
    assert [size(Features(3, flag)) for flag in (ALWAYS, True, False)] == [6, 6, 3]


@pytest.mark.parametrize("second_starts", [True, False])
def test_a_second_process_compiles_the_last_kernel_if_it_can(second_starts, tmp_path, monkeypatch):
    (tmp_path / "two_kernels.py").write_text(SOURCE)
    monkeypatch.syspath_prepend(tmp_path)
    if not second_starts:
        monkeypatch.setattr(sys, "executable", str(tmp_path / "gone"))
    kernels = importlib.import_module("two_kernels")
    try:
        load_together([partial(kernels.double, 0), partial(kernels.triple, 0)], workers=2)
    finally:
        del sys.modules["two_kernels"]
    assert sum(kernels.triple.stats.cache_hits.values()) == second_starts
    assert len(kernels.double.signatures) == len(kernels.triple.signatures) == 1
    assert (kernels.double(5), kernels.triple(5)) == (10, 15)
