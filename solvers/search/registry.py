"""The search methods by name."""

from solvers.classic.catalogue import CLASSIC_METHODS
from solvers.engine.method import AUTO
from solvers.errors import InputError
from solvers.model import Project
from solvers.search.method import Method

METHODS: dict[str, Method] = {method.name: method for method in (AUTO, *CLASSIC_METHODS)}


def objections(project: Project) -> dict[str, str]:
    """The methods that cannot handle a project, each with its reason."""
    return {name: why for name, method in METHODS.items() if (why := method.objection(project))}


def method_named(name: str) -> Method:
    if name not in METHODS:
        raise InputError(f"there is no method {name!r}; the methods are: {', '.join(METHODS)}")
    return METHODS[name]
