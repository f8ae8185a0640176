import errno
import os

import pytest

from flowshop import InputError
from flowshop.files.output import check_writable, whole_file


@pytest.fixture
def old(tmp_path):
    path = tmp_path / "plan.json"
    path.write_bytes(b"old")
    return path


def test_a_file_is_replaced_only_at_the_end_and_keeps_its_mode(old):
    old.chmod(0o640)
    with whole_file(old) as file:
        file.write(b"new")
        file.close()
        assert old.read_bytes() == b"old"
    assert (old.read_bytes(), old.stat().st_mode & 0o777) == (b"new", 0o640)
    assert list(old.parent.iterdir()) == [old]


@pytest.mark.parametrize(
    ("failure", "seen"),
    [(KeyboardInterrupt(), KeyboardInterrupt), (OSError(errno.ENOSPC, "No space"), InputError)],
)
def test_a_failed_write_leaves_the_old_file_and_nothing_else(old, failure, seen):
    with pytest.raises(seen), whole_file(old) as file:
        file.write(b"half")
        raise failure
    assert old.read_bytes() == b"old"
    assert list(old.parent.iterdir()) == [old]


def test_a_link_is_written_through(old):
    link = old.with_name("link.json")
    link.symlink_to(old)
    with whole_file(link) as file:
        file.write(b"new")
    assert link.is_symlink()
    assert old.read_bytes() == b"new"


@pytest.mark.parametrize("link", [os.symlink, os.link])
def test_the_input_is_refused_under_another_name(old, link):
    other = old.with_name("other.json")
    link(old, other)
    for output, source in [(old, other), (other, old)]:
        with pytest.raises(InputError, match="it is the input"):
            check_writable(output, [source])


def test_what_cannot_be_written_is_refused_and_checking_leaves_no_trace(old, tmp_path):
    old.chmod(0o444)
    os.mkfifo(tmp_path / "pipe")
    (tmp_path / "loop").symlink_to(tmp_path / "loop")
    before = set(tmp_path.iterdir())
    reasons = {
        "plan.json": "read-only",
        ".": "it is a folder",
        "no/plan.json": "folder does not exist",
        "pipe": "no plain file",
        "loop": "symbolic links",
        "x" * 300: "too long",
    }
    for name, reason in reasons.items():
        with pytest.raises(InputError, match=reason):
            check_writable(tmp_path / name)
    check_writable(tmp_path / "new.json")
    assert set(tmp_path.iterdir()) == before
