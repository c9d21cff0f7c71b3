"""Where compiled kernels are kept between runs."""

import hashlib
import os
import re
import secrets
from collections.abc import Iterable
from functools import cache
from pathlib import Path

import platformdirs

CACHE_VARIABLE = "FLOORWRIGHT_CACHE"

_ROOT = Path(__file__).parents[1]
_IMPORT = re.compile(r"^(?:from|import) (solvers[\w.]*)(?: import (\([^)]*\)|.*))?", re.MULTILINE)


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


@cache
def source_digest(module: str) -> str:
    """The digest of all that a kernel in `module` can depend on."""
    return digest(imported_sources(module))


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
