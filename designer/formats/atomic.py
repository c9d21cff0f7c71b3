"""Writing a file so that it is either wholly new or wholly as it was."""

import errno
import os
import secrets
import shutil
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from solvers.errors import InputError

# On Windows a virus scanner or a sync client holds a fresh file open for a moment.
_SECONDS_BEFORE_RETRIES = (0.02, 0.05, 0.1, 0.3)


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Yields a temporary path with the same extension, which becomes `path` if all goes well.

    A failure of the disk is raised as an `InputError`.
    """
    with _spare_beside(Path(path)) as (spare, target):
        yield spare
        if _is_stream(Path(path)):
            Path(path).write_bytes(spare.read_bytes())
            return
        with spare.open("rb+") as written:
            os.fsync(written.fileno())
        with suppress(OSError):  # a new file, or a disk without permissions
            shutil.copymode(target, spare)
        _swap(spare, target)


def check_writable(path: str | os.PathLike[str]) -> None:
    """Raises the `InputError` that `replacing` would, before long work is spent on the file."""
    with _spare_beside(Path(path)):
        pass


@contextmanager
def _spare_beside(path: Path) -> Iterator[tuple[Path, Path]]:
    # A link stays a link: the file that it leads to is replaced.
    target = Path(os.path.realpath(path))
    folder = Path(tempfile.gettempdir()) if _is_stream(path) else target.parent
    spare = folder / f".{target.stem[:40]}.{secrets.token_hex(4)}.tmp{path.suffix}"
    try:
        _check_replaceable(target)
        spare.touch(exist_ok=False)
        yield spare, target
    except OSError as error:
        raise InputError(f"cannot write {path}: {_cause(error, target)}") from error
    finally:
        with suppress(OSError):
            spare.unlink()


def _swap(spare: Path, target: Path) -> None:
    for seconds in _SECONDS_BEFORE_RETRIES:
        with suppress(PermissionError):
            spare.replace(target)
            return
        time.sleep(seconds)
    spare.replace(target)


def _is_stream(path: Path) -> bool:
    """Whether it is something like /dev/null or a pipe, which is written to and never replaced."""
    try:
        return path.is_char_device() or path.is_fifo()
    except OSError:
        return False


def _check_replaceable(target: Path) -> None:
    if target.is_dir():
        raise OSError("it is a folder")
    if target.exists() and not os.access(target, os.W_OK):
        raise OSError("the file is read-only")


def _cause(error: OSError, target: Path) -> str:
    if isinstance(error, FileNotFoundError) and not target.parent.exists():
        return f"there is no folder {target.parent}"
    if error.errno == errno.ENOSPC:
        return "the disk is full"
    if isinstance(error, PermissionError):
        return "the folder is read-only, or another program has the file open"
    cause = error.strerror or str(error)
    return cause[:1].lower() + cause[1:]
