"""Where compiled kernels are kept between runs."""

import hashlib
import os
import secrets
from collections.abc import Iterable
from functools import cache
from pathlib import Path

import platformdirs

CACHE_VARIABLE = "FLOORWRIGHT_CACHE"


@cache
def cache_folder() -> Path | None:
    """A folder that can be written, or None: then kernels are compiled anew in each run."""
    named = os.environ.get(CACHE_VARIABLE)
    folder = Path(named) if named else platformdirs.user_cache_path("floorwright", appauthor=False)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        # Not `tempfile`: on Windows it tries name after name in a folder that refuses them all.
        probe = folder / f"{secrets.token_hex(8)}.probe"
        probe.touch()
        probe.unlink()
    except OSError:
        return None
    return folder


def digest(files: Iterable[Path]) -> str:
    """A short name that changes whenever one of the files does."""
    return hashlib.sha256(b"".join(file.read_bytes() for file in sorted(files))).hexdigest()[:16]
