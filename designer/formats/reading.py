"""What every reader of a file does first."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from solvers.errors import InputError


def read_bytes(path: Path, most: int) -> bytes:
    """The file's content, or an `InputError` if it cannot be read or has over `most` bytes."""
    try:
        if path.is_dir():
            raise InputError(f"{path}: this is a folder, not a file")
        with path.open("rb") as file:
            data = file.read(most + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror})") from error
    if len(data) > most:
        raise InputError(f"{path}: the file is larger than the limit of {most >> 20} MB")
    return data


@contextmanager
def blaming(source: object) -> Iterator[None]:
    """Puts the name of the file in front of any `InputError`."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{source}: {error}") from None
