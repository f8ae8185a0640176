"""The cache of kernels may cost time, never a result."""

import errno
import importlib.util
import os
import subprocess
import sys
from pathlib import Path

import numba
import pytest

from flowshop.solver.compiled import cache

SOURCE = """
from flowshop.solver.compiled.jit import lean_kernel

@lean_kernel
def halve(number):
    return number / 2
"""


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))
    cache._warn_once.cache_clear()
    return cache.cache_folder()


@pytest.fixture
def fresh(tmp_path, folder, monkeypatch):
    """Import the kernel anew, each time from another place, as another installation would."""

    def load(source=SOURCE):
        path = tmp_path / f"copy{len(list(tmp_path.iterdir()))}.py"
        path.write_text(source)
        spec = importlib.util.spec_from_file_location("sample_kernel", path)
        module = importlib.util.module_from_spec(spec)
        monkeypatch.setitem(sys.modules, spec.name, module)
        spec.loader.exec_module(module)
        return module.halve

    return load


def hits(kernel):
    return sum(kernel.stats.cache_hits.values())


def test_equal_source_shares_its_code_and_other_source_does_not(fresh):
    fresh()(3)
    same, other = fresh(), fresh(SOURCE.replace("2", "4"))
    assert (same(3), hits(same)) == (1.5, 1)
    assert (other(3), hits(other)) == (0.75, 0)


def test_a_change_in_an_imported_file_counts(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "_PACKAGE", tmp_path)
    (tmp_path / "part").mkdir()
    (tmp_path / "top.py").write_text("from flowshop.part import (\n    inner,\n)\n")
    (tmp_path / "part/inner.py").write_text("if True:\n    from flowshop.leaf import SIZE\n")
    digests = set()
    for size in (1, 2):
        (tmp_path / "leaf.py").write_text(f"SIZE = {size}\n")
        digests.add(cache._source_digest.__wrapped__(tmp_path / "top.py"))
    assert len(digests) == 2


@pytest.mark.parametrize(
    "damage",
    [lambda _: b"", lambda old: old[:-99], lambda old: old[:500] + b"\xff" * 9 + old[509:]],
)
def test_a_damaged_file_is_replaced(fresh, folder, damage):
    fresh()(3)
    (file,) = folder.iterdir()
    file.write_bytes(damage(file.read_bytes()))
    for expected in (0, 1):
        halve = fresh()
        assert (halve(3), hits(halve)) == (1.5, expected)


def test_one_variant_is_never_taken_for_another(fresh, folder):
    halve = fresh()
    halve(3), halve(0.5)
    one, other = folder.iterdir()
    contents = one.read_bytes(), other.read_bytes()
    other.write_bytes(contents[0]), one.write_bytes(contents[1])
    halve = fresh()
    assert (halve(0.5), halve(3), hits(halve)) == (0.25, 1.5, 0)


def test_a_full_disk_costs_one_warning(fresh, folder, monkeypatch, caplog):
    def fill(path, _):
        path.touch()
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", fill)
    halve = fresh()
    assert (halve(3), halve(0.5)) == (1.5, 0.25)
    assert caplog.text.count("No space left on device") == 1
    assert not list(folder.iterdir())


def test_a_numba_that_stores_code_differently_only_loses_the_cache(fresh, monkeypatch):
    fresh()(3)
    monkeypatch.delattr(numba.core.compiler.CompileResult, "_rebuild")
    monkeypatch.delattr(numba.core.compiler.CompileResult, "_reduce")
    assert fresh()(3) == 1.5


def test_kernels_compile_even_where_numba_is_told_not_to(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "import numba, numpy\n"
        "from flowshop.solver.compiled.jit import kernel\n"
        "from flowshop.solver.compiled.lanes import lane, splat\n"
        "first = kernel(lambda times: max(1, lane(splat(times + numpy.zeros(3), 2), 1)))\n"
        "print(first(numpy.arange(3)), numba.config.DISABLE_JIT)\n"
    )
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1", "NUMBA_CACHE_DIR": str(tmp_path)}
    assert subprocess.check_output([sys.executable, script], env=environment).split() == [
        b"2.0",
        b"1",
    ]
