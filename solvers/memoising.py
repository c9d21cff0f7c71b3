"""A cache for large immutable arguments, which would take longer to hash than to use."""

import threading
from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])

MAX_REMEMBERED = 16


def by_identity(function: Function) -> Function:
    """Remember the latest results by the very objects that were passed."""
    # The arguments are kept with the result so that their ids cannot be used again.
    known: dict[tuple[int, ...], tuple[Any, Any]] = {}
    lock = threading.Lock()

    @wraps(function)
    def remembering(*arguments: Any) -> Any:
        key = tuple(map(id, arguments))
        entry = known.get(key) or (function(*arguments), arguments)
        with lock:
            known.pop(key, None)
            known[key] = entry
            if len(known) > MAX_REMEMBERED:
                del known[next(iter(known))]
        return entry[0]

    return cast(Function, remembering)
