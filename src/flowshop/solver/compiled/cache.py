"""Compiled kernels on disk. The cache may cost time, never a result.

Numba's own cache misses a change in another file, trusts damaged files, and has an index that two
processes can garble. Here each variant of a kernel is one file, named after all that its code
depends on, written in one step and checked when read. Whatever goes wrong counts as a miss.
"""

import hashlib
import logging
import pickle
import re
import sys
import uuid
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite
import numba
import platformdirs

_PACKAGE = Path(__file__).parents[2]
_IMPORT = re.compile(rb"^ *from flowshop\.([\w.]+) import (\([^)]*\)|.*)", re.MULTILINE)
_SETTINGS = ("BOUNDSCHECK", "OPT", "LOOP_VECTORIZE", "SLP_VECTORIZE", "DEBUGINFO_DEFAULT")
_CHECKSUM_BYTES = hashlib.sha256().digest_size

logger = logging.getLogger("flowshop")


def cache_folder() -> Path:
    return Path(numba.config.CACHE_DIR or platformdirs.user_cache_dir("flowshop"), "kernels")


class KernelCache:
    """The variants of one kernel, with the methods that a Numba dispatcher calls on its cache."""

    cache_path = None

    def __init__(self, function: Callable[..., Any]) -> None:
        self.name = f"{function.__module__}.{function.__qualname__}"
        # Read now: by the time of a compile, the files may no longer be those that were imported.
        self.source = _source_digest(Path(function.__code__.co_filename))

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        with suppress(Exception):
            stored = self._path(signature, context).read_bytes()
            checksum, content = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
            if checksum == self._checksum(signature, context, content):
                return numba.core.compiler.CompileResult._rebuild(context, *pickle.loads(content))
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        try:
            if not result.library.has_dynamic_globals:  # addresses that hold in this process alone
                content = numba.core.serialize.dumps(result._reduce())
                checksum = self._checksum(signature, result.target_context, content)
                _write(self._path(signature, result.target_context), checksum + content)
        except Exception as error:
            _warn_once(getattr(error, "strerror", None) or str(error))

    def has(self, signature: Any, context: Any) -> bool:
        with suppress(Exception):
            return self._path(signature, context).is_file()
        return False

    def flush(self) -> None:
        pass

    def _path(self, signature: Any, context: Any) -> Path:
        key = hashlib.sha256(self._key(signature, context)).hexdigest()
        return cache_folder() / f"{self.name.rpartition('.')[2]}-{key[:24]}.nbc"

    def _checksum(self, signature: Any, context: Any, content: bytes) -> bytes:
        return hashlib.sha256(self._key(signature, context) + content).digest()

    def _key(self, signature: Any, context: Any) -> bytes:
        versions = (sys.implementation.cache_tag, numba.__version__, llvmlite.__version__)
        settings = [getattr(numba.config, name, None) for name in _SETTINGS]
        processor = context.codegen().magic_tuple()
        arguments = [_describe(kind) for kind in signature]
        return repr((self.name, self.source, arguments, versions, settings, processor)).encode()


def _describe(kind: Any) -> object:
    """Spell a Numba type out. Its name alone leaves out the fields of a named tuple."""
    if isinstance(kind, numba.types.BaseNamedTuple):
        return kind.instance_class.__module__, str(kind), kind.fields, [*map(_describe, kind)]
    return str(kind)


@cache
def _source_digest(path: Path) -> str:
    """Hash a file and all of this package that it imports, wherever they are installed."""
    sources: dict[Path, bytes] = {}
    waiting = [path]
    while waiting:
        if (file := waiting.pop()) not in sources:
            sources[file] = file.read_bytes()
            waiting += _imported_files(sources[file])
    return hashlib.sha256(b"\0".join(sources.values())).hexdigest()


def _imported_files(source: bytes) -> list[Path]:
    files = []
    for module, names in _IMPORT.findall(source):
        place = _PACKAGE.joinpath(*module.decode().split("."))
        if place.is_dir():
            inside = ["__init__", *re.findall(r"\w+", names.decode())]
            files += [file for name in inside if (file := place / f"{name}.py").is_file()]
        else:
            files.append(place.with_suffix(".py"))
    return files


def _write(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_suffix(f".{uuid.uuid4().hex[:16]}")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


@cache
def _warn_once(reason: str) -> None:
    logger.warning(
        "The compiled solver cannot be kept (%s), so the next run compiles it again. "
        "Set NUMBA_CACHE_DIR to a folder that can be written.",
        reason,
    )
