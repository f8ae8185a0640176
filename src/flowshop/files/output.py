"""Write outputs whole or not at all, and never over an input."""

import os
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from flowshop.model.errors import InputError
from flowshop.model.wording import printable

PathLike = str | os.PathLike[str]


def extension_of(path: PathLike) -> str:
    """Give the extension that picks an output's format, in lower case."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"a file is named by its path, not by a {type(path).__name__}.")
    return Path(path).suffix.lower()


def check_writable(path: PathLike, inputs: Iterable[PathLike] = ()) -> None:
    """Raise InputError if `whole_file` would fail, or would replace an input. Changes nothing."""
    with _explained(path):
        target = _target(path)
        if any(_same_file(target, source) for source in inputs):
            raise _refusal(path, "it is the input. Choose another name")
        draft, file = _open_draft(target)
        file.close()
        draft.unlink()


@contextmanager
def whole_file(path: PathLike) -> Iterator[IO[bytes]]:
    """Give a binary file that takes the place of `path` only once the block has ended well."""
    with _explained(path):
        target = _target(path)
        draft, file = _open_draft(target)
        try:
            with file:
                yield file
            with draft.open("rb+") as written:
                os.fsync(written.fileno())
            with suppress(OSError):  # a new file has no mode to keep
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)


def _target(path: PathLike) -> Path:
    """Give the file to replace. A link stays a link, and what it leads to is written."""
    if "\0" in os.fspath(path):
        raise _refusal(path, "a name cannot hold a null character")
    if os.fspath(path).endswith(("/", os.sep)):
        raise _refusal(path, "it names a folder")
    target = Path(os.path.realpath(path))
    if not target.parent.is_dir():
        raise _refusal(path, "its folder does not exist")
    with suppress(FileNotFoundError):
        mode = target.stat().st_mode
        if not stat.S_ISREG(mode):
            raise _refusal(path, "it is a folder" if stat.S_ISDIR(mode) else "it is no plain file")
        if not mode & 0o222:
            raise _refusal(path, "it is read-only")
        target.open("rb+").close()  # fails on Windows while a spreadsheet has the file open
    return target


def _same_file(target: Path, source: PathLike) -> bool:
    try:
        return target.samefile(source)
    except (OSError, ValueError):
        return False


def _open_draft(target: Path) -> tuple[Path, IO[bytes]]:
    # In the target's folder, because a rename is atomic only within one file system.
    draft = target.with_name(f".flowshop-{os.urandom(6).hex()}.tmp")
    return draft, draft.open("xb")


@contextmanager
def _explained(path: PathLike) -> Iterator[None]:
    try:
        yield
    except PermissionError:
        advice = "Close it if another program has it open, or choose another place"
        raise _refusal(path, f"permission denied. {advice}") from None
    except OSError as error:
        raise _refusal(path, (error.strerror or str(error)).lower()) from None


def _refusal(path: PathLike, reason: str) -> InputError:
    return InputError(f"{printable(os.fspath(path))}: cannot be written: {reason}.")
