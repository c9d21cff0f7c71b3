"""The files in which compiled kernels are kept between runs."""

import atexit
import hashlib
import os
import re
import secrets
import shutil
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import cache
from pathlib import Path

import platformdirs

CACHE_VARIABLE = "FLOORWRIGHT_CACHE"
MAX_UNUSED_DAYS = 30
MAX_BYTES = 200 << 20

_ROOT = Path(__file__).parents[1]
_IMPORT = re.compile(r"^(?:from|import) (solvers[\w.]*)(?: import (\([^)]*\)|.*))?", re.MULTILINE)
# The user may name a folder that holds other things too, so only these names are ever deleted.
_KERNEL_FILE = re.compile(r"[0-9a-f]{32}\.kernel(\.[0-9a-f]{8})?")
_RELEASE_0_1_ENTRY = re.compile(r"[0-9a-f]{16}(-.+-solvers\..+)?")
_CHECKSUM_BYTES = 32

may_compile = ContextVar("may_compile", default=True)


class NotCached(Exception):
    """A kernel would have to be compiled, within `cached_only`."""


@contextmanager
def cached_only() -> Iterator[None]:
    """On this thread, a kernel that is not in the cache raises `NotCached`."""
    token = may_compile.set(False)
    try:
        yield
    finally:
        may_compile.reset(token)


@cache
def cache_folder() -> Path | None:
    """The user's cache folder; if that cannot be written, one for this run; or else None."""
    named = os.environ.get(CACHE_VARIABLE)
    folder = Path(named) if named else platformdirs.user_cache_path("floorwright", appauthor=False)
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
        # Not `tempfile`: on Windows it tries name after name in a folder that refuses them all.
        probe = folder / f"{secrets.token_hex(8)}.probe"
        probe.touch()
        probe.unlink()
        return folder.absolute()
    with suppress(OSError):
        folder = Path(tempfile.mkdtemp(prefix="floorwright-"))
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
        return folder
    return None


def read(key: str) -> bytes | None:
    """What was written under `key`, or None if that is missing or damaged."""
    try:
        stored = (file := _file_of(key)).read_bytes()
    except OSError:
        return None
    checksum, content = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
    if checksum != _checksum(key, content):
        return None
    with suppress(OSError):
        os.utime(file)  # `prune` goes by the last use
    return content


def write(key: str, content: bytes) -> None:
    """A failure, as on a full disk, only costs the next start some time."""
    with suppress(OSError):
        file = _file_of(key)
        spare = file.with_name(f"{file.name}.{secrets.token_hex(4)}")
        try:
            spare.write_bytes(_checksum(key, content) + content)
            spare.replace(file)
        finally:
            spare.unlink(missing_ok=True)


def _file_of(key: str) -> Path:
    if (folder := cache_folder()) is None:
        raise FileNotFoundError
    return folder / f"{hashlib.sha256(key.encode()).hexdigest()[:32]}.kernel"


def _checksum(key: str, content: bytes) -> bytes:
    return hashlib.sha256(key.encode() + content).digest()


def prune() -> None:
    """Delete the kernels that have long been unused, and the least recent beyond `MAX_BYTES`."""
    oldest, size = time.time() - MAX_UNUSED_DAYS * 86_400, 0
    for file, status in _entries(_KERNEL_FILE):
        size += status.st_size
        if status.st_mtime < oldest or size > MAX_BYTES:
            _delete(file)
    # That release touches only its markers when it runs, so its entries go all together.
    former = _entries(_RELEASE_0_1_ENTRY)
    if all(status.st_mtime < oldest for _, status in former):
        for entry, _ in former:
            if entry.is_file() or any(entry.glob("*/*.nbi")):
                _delete(entry)


def _entries(pattern: re.Pattern[str]) -> list[tuple[Path, os.stat_result]]:
    """Those of the cache folder with such a name, the latest first."""
    found, folder = [], cache_folder()
    for entry in folder.glob("*") if folder else ():
        if pattern.fullmatch(entry.name):
            with suppress(OSError):  # another process may be pruning too
                found.append((entry, entry.stat()))
    return sorted(found, key=lambda each: -each[1].st_mtime)


def _delete(entry: Path) -> None:
    with suppress(OSError):
        shutil.rmtree(entry) if entry.is_dir() else entry.unlink()


@cache
def source_digest(module: str) -> str:
    """Changes with anything that a kernel in `module` can depend on, but not with its folder.

    In a frozen program that has no source files, the program itself stands in for them.
    """
    files = sorted(imported_sources(module)) or [Path(sys.executable)]
    return hashlib.sha256(b"".join(map(_file_digest, files))).hexdigest()


@cache
def _file_digest(file: Path) -> bytes:
    return hashlib.sha256(file.read_bytes()).digest()


def imported_sources(module: str) -> set[Path]:
    """The file of `module`, and of all in this package that it imports, however indirectly."""
    found: set[Path] = set()
    waiting = [module]
    while waiting:
        stem = _ROOT.joinpath(*waiting.pop().split("."))
        for file in (stem.with_suffix(".py"), stem / "__init__.py"):
            if file not in found and file.is_file():
                found.add(file)
                waiting += _imports_of(file)
    return found


@cache
def _imports_of(file: Path) -> list[str]:
    """An imported name may be a module too."""
    return [
        name
        for module, names in _IMPORT.findall(file.read_text(encoding="utf-8"))
        for name in (module, *(f"{module}.{inner}" for inner in re.findall(r"\b[a-z]\w*", names)))
    ]
