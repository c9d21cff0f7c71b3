"""What the evaluator says of a layout."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from solvers.model import Flow, Point

if TYPE_CHECKING:
    from solvers.geometry.resolved import ResolvedLayout


@dataclass(frozen=True)
class Violation:
    rule: str
    message: str
    # The ids of the facilities at fault.
    facilities: tuple[str, ...] = ()
    where: Point | None = None
    # Of a broken route: the end of `message`, which says what is in the way.
    cause: str = ""

    @classmethod
    def of(
        cls, layout: "ResolvedLayout", row: int, rule: str, text: str, where: Point | None = None
    ) -> "Violation":
        """By the facility of that row, whose name replaces the first `{}` in `text`."""
        message = text.replace("{}", layout.arrays.label(row), 1)
        return cls(rule, message, layout.arrays.ids(row), where or layout.bodies.middle(row))


@dataclass(frozen=True)
class Route:
    """A flow's trip. Without a way, `length` is infinite and `points` holds the two ends."""

    flow: Flow
    length: float
    points: tuple[Point, ...]


@dataclass(frozen=True)
class EscapeRoute:
    """The longest of the ways out from a facility's ports. Without one, `length` is infinite."""

    facility: str
    exit: str | None
    length: float
    points: tuple[Point, ...]


@dataclass(frozen=True)
class Verdict:
    # Travel, plus the fixed costs of the chosen structures.
    cost: float
    violations: tuple[Violation, ...] = ()
    # One for each flow between placed facilities, or for each share of a pool's flow; empty if
    # the caller asked for none.
    routes: tuple[Route, ...] = ()
    # The weighted charge for the closeness ratings. A search counts it; `cost` does not.
    closeness: float = 0.0
    # One for each placed facility, if the project has the rule.
    escapes: tuple[EscapeRoute, ...] = ()
    # How many flows are not in the cost, because an end is not placed or there is no way.
    missing_flows: int = 0
    # The cost in each of the project's scenarios, of which `cost` is the weighted mean.
    scenario_costs: tuple[float, ...] = ()

    @property
    def valid(self) -> bool:
        return not self.violations
