"""Results go to standard output, and all else to standard error. Neither may stop a run."""

import errno
import io
import logging
import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TextIO

from flowshop.model.errors import FlowshopError

# Windows reports a closed pipe as an invalid argument.
_READER_GONE = (errno.EPIPE, errno.EINVAL) if os.name == "nt" else (errno.EPIPE,)


def show(text: str) -> None:
    """Write a result. A reader that has gone, as `head` does, is no fault."""
    error = _write(sys.stdout, text)
    if error and error.errno not in _READER_GONE:
        raise FlowshopError(f"the result cannot be printed: {error.strerror}.")


def tell(message: str) -> None:
    """Write a line of progress, a warning or an error."""
    status("")
    _write(sys.stderr, f"{message}\n")


def status(message: str) -> None:
    """On a terminal, show a line that the next one replaces."""
    if is_terminal(sys.stderr):
        width = shutil.get_terminal_size().columns - 1
        erase = "\x1b[K" if takes_colour(sys.stderr) else " " * width + "\r"
        _write(sys.stderr, f"\r{erase}{message[:width]}")


def takes_colour(stream: TextIO | None) -> bool:
    """Whether this is a terminal that follows ANSI codes. Windows' older console prints them."""
    if os.name == "nt" and is_terminal(stream):
        from rich.console import detect_legacy_windows

        return not detect_legacy_windows()
    return is_terminal(stream)


def is_terminal(stream: TextIO | None) -> bool:
    return stream is not None and stream.isatty() and os.environ.get("TERM") != "dumb"


def _write(stream: TextIO | None, text: str) -> OSError | None:
    if stream is None:
        return None
    try:
        stream.write(text)
        stream.flush()
    except OSError as error:
        # Python flushes once more at exit, which must not fail again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        return error
    return None


class _Notices(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        tell(record.getMessage())


@contextmanager
def prepared() -> Iterator[None]:
    """Let any name print in any encoding, and pass the library's warnings on."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    logger, notices = logging.getLogger("flowshop"), _Notices(logging.WARNING)
    logger.addHandler(notices)
    try:
        yield
    finally:
        logger.removeHandler(notices)
