"""The Floorwright application. Scripts use `from designer import load, solve`: see `api`."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from designer.api import *  # noqa: F403


def __getattr__(name: str) -> Any:
    # Lazy, so that importing any part of the application does not import the solvers.
    if name.startswith(("load", "save", "solve", "evaluate", "export")) or name[:1].isupper():
        api = import_module("designer.api")
        if name in api.__all__:
            return getattr(api, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
