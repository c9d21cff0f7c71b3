"""From one layout to another: the moves, what they cost, and what they save."""

import math
from dataclasses import dataclass
from functools import cached_property

from solvers.evaluation.analysis.summary import Figures, figures
from solvers.model import Layout, Placement, Project
from solvers.routing.routers import RouterCache


@dataclass(frozen=True)
class Move:
    facility: str
    was: Placement
    # None if the facility leaves the floor.
    now: Placement | None
    cost: float

    @property
    def distance(self) -> float:
        """Between the centres, in the project's units."""
        return math.dist(self.was.centre, self.now.centre) if self.now else 0.0

    @property
    def turn(self) -> float:
        """The shorter way round, from -180 (excluded) to 180 degrees anticlockwise."""
        return 180 - (180 - (self.now.turn - self.was.turn)) % 360 if self.now else 0.0

    @property
    def reshaped(self) -> bool:
        return self.now is not None and self.now.size != self.was.size


@dataclass(frozen=True)
class Comparison:
    before: Figures
    after: Figures

    @property
    def changes_hall(self) -> bool:
        """Whether one is in today's hall and one in the new, so that places do not compare."""
        return self.before.project.is_today != self.after.project.is_today

    @property
    def moves_anyway(self) -> bool:
        """In a move to a new building, no layout is charged for its moves."""
        return self.changes_hall or self.after.project.is_relocating

    @property
    def prices_moves(self) -> bool:
        """Whether moving has a cost. If so, a facility whose cost is 0 moves for nothing."""
        return not self.moves_anyway and any(f.move_cost for f in self.after.project.facilities)

    @cached_property
    def moves(self) -> tuple[Move, ...]:
        if self.changes_hall:
            return ()
        return moves_between(self.after.project, self.before.layout, self.after.layout)

    @property
    def move_cost(self) -> float:
        return sum(move.cost for move in self.moves)

    @property
    def saving(self) -> float | None:
        """Money a period. None if either layout leaves flows out: its total is then too low."""
        if self.before.missing_flows or self.after.missing_flows:
            return None
        # Mirror images and the like differ by rounding alone.
        same = math.isclose(self.before.money, self.after.money, rel_tol=1e-9)
        return 0.0 if same else self.before.money - self.after.money

    @property
    def share_saved(self) -> float | None:
        """Of the money; at a rate of zero, of the layout cost."""
        if self.saving is None or not self.before.verdict.cost:
            return None
        if self.before.project.vehicles and self.before.money:
            return self.saving / self.before.money
        return 1 - self.after.verdict.cost / self.before.verdict.cost

    @property
    def payback(self) -> float | None:
        """The periods until the saving has paid for the moves. None if nothing is saved."""
        return self.move_cost / self.saving if self.saving and self.saving > 0 else None


def compare(
    project: Project, before: Layout, after: Layout, routers: RouterCache | None = None
) -> Comparison:
    routers = routers or RouterCache()
    return Comparison(figures(project, before, routers), figures(project, after, routers))


def moves_between(project: Project, before: Layout, after: Layout) -> tuple[Move, ...]:
    """In the order of the project's facilities. Placing one for the first time is no move."""
    moved, is_charged = set(after.moved_since(before)), not project.is_relocating
    return tuple(
        Move(f.id, before.placements[f.id], after.placements.get(f.id), f.move_cost * is_charged)
        for f in project.facilities_in(before)
        if f.id in moved
    )
