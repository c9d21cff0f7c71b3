"""What the user asks of a search."""

import math
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import get_args

from solvers.errors import InputError
from solvers.model import Aim

DEFAULT_SECONDS = 10.0
MAX_THREADS = 256


@dataclass(frozen=True, kw_only=True)
class Options:
    method: str = "auto"
    # Whichever runs out first ends the search. `iterations` counts for each thread, and makes
    # the search repeatable as long as `seconds` does not cut it short.
    seconds: float | None = None
    iterations: int | None = None
    seed: int = 0
    threads: int | None = None
    parameters: Mapping[str, float] = field(default_factory=dict)
    # At most this many placements differ from the current layout.
    max_moves: int | None = None
    # Whether a move must earn the facility's `move_cost` within the project's horizon.
    weigh_moves: bool = True
    # Only these facilities may move.
    only: frozenset[str] | None = None
    # Seek the valid layout that is nearest to the current one, whatever it costs.
    repair: bool = False
    # It matters only to a project with scenarios.
    aim: Aim = "weighted"

    def __post_init__(self) -> None:
        if self.seconds is not None and not 0 < self.seconds < math.inf:
            raise InputError(f"seconds must be a number above 0, not {self.seconds:g}")
        if self.iterations is not None and self.iterations < 1:
            raise InputError(f"iterations must be at least 1, not {self.iterations}")
        if self.threads is not None and not 1 <= self.threads <= MAX_THREADS:
            raise InputError(f"threads must be from 1 to {MAX_THREADS}, not {self.threads}")
        if self.max_moves is not None and self.max_moves < 0:
            raise InputError(f"max moves must be at least 0, not {self.max_moves}")
        if self.aim not in get_args(Aim):
            raise InputError(f"the aim must be {' or '.join(get_args(Aim))}, not {self.aim!r}")

    @property
    def keeps_places(self) -> bool:
        return self.max_moves is not None or self.only is not None or self.repair

    @property
    def time_limit(self) -> float:
        return self.seconds or (math.inf if self.iterations else DEFAULT_SECONDS)

    @property
    def thread_count(self) -> int:
        return self.threads or min(8, _usable_cores())


def _usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
