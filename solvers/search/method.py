"""How a search method describes itself. Nothing here imports the method's compiled code."""

import math
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from itertools import chain

from solvers.errors import InputError
from solvers.model import Project
from solvers.search.features import unsupported

# Something that a method needs of a project. Returns the reason if that is lacking.
Requirement = Callable[[Project], str | None]


@dataclass(frozen=True)
class Parameter:
    name: str
    description: str
    default: float
    low: float = 0.0
    high: float = math.inf
    whole: bool = False


@dataclass(frozen=True, kw_only=True)
class Method:
    name: str
    title: str
    description: str
    # "module:function". The function takes a `Worker`, and runs once on each thread.
    entry: str
    # "module:function" each. They take nothing, and between them call every kernel once.
    warm_ups: tuple[str, ...] = ()
    # Those of them that a project needs, where that is not all.
    warm_ups_for: Callable[[Project], tuple[str, ...]] | None = None
    # "module:function", like `entry`. It needs no kernel, and runs on one thread while they are
    # compiled, if someone is watching.
    interim: str | None = None
    parameters: tuple[Parameter, ...] = ()
    # The names in `FEATURES` that it supports. It declines a project with any other.
    features: Collection[str] = ()
    requirements: tuple[Requirement, ...] = ()
    max_threads: int | None = None
    # Whether it starts from the current layout. Only such a method can limit or weigh moves,
    # and only such a method may return the current layout as its result.
    improves: bool = False

    def objection(self, project: Project) -> str | None:
        """Why the method cannot handle a project, or None if it can."""
        lacking = filter(None, (requirement(project) for requirement in self.requirements))
        return next(chain(unsupported(project, self.features), lacking), None)

    def settings(self, given: Mapping[str, float]) -> dict[str, float]:
        """The value of every parameter: `given`, checked, and the defaults for the rest."""
        known = {parameter.name: parameter for parameter in self.parameters}
        for name, value in given.items():
            if name not in known:
                choice = ", ".join(known) or "none"
                raise InputError(f"{self.name} has no parameter {name!r}; it has: {choice}")
            rule = known[name]
            in_range = math.isfinite(value) and rule.low <= value <= rule.high
            if not in_range or (rule.whole and value % 1):
                kind = "a whole number" if rule.whole else "a number"
                upto = f" to {rule.high:g}" if math.isfinite(rule.high) else " up"
                raise InputError(f"{name} must be {kind} from {rule.low:g}{upto}, not {value:g}")
        return {name: given.get(name, rule.default) for name, rule in known.items()}
