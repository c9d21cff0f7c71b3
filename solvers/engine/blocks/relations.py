"""A project's flows, ratings and separations, as arrays over numbered points."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.geometry.arrays import Floats
from solvers.model import GRADE_VALUES, Project

Pairs = NDArray[np.int64]

# The weight that keeps unconnected facilities with the others: a share of the mean flow weight,
# and at most a share of the lightest flow.
FAINT, OF_LIGHTEST = 2e-3, 0.25
NO_GAP = -1e6


class Relations(NamedTuple):
    # From the row's point to the column's.
    flows: Floats
    rated: Pairs
    # The weight of attraction, that of repulsion, and the distance at which repulsion ends.
    ratings: Floats
    separated: Pairs
    # The least distance between the centres, and the least gap along x or else along y.
    separations: Floats

    @property
    def links(self) -> Floats:
        """The flows of both directions together."""
        return self.flows + self.flows.T

    @property
    def pair_weights(self) -> Floats:
        """The weight of the flows and ratings between each two points."""
        pair_weights = self.flows.copy()
        np.add.at(pair_weights, tuple(self.rated.T), self.ratings[:, :2].sum(1))
        return pair_weights + pair_weights.T

    def normalised(self, weight: float) -> "Relations":
        return self._replace(flows=self.flows / weight, ratings=self.ratings / [weight, weight, 1])


def relations_of(
    project: Project, point: Mapping[str, int], movable: int, scale: float
) -> Relations:
    """Points below `movable` are the facilities that may move. Lengths are in units of `scale`."""
    flows = np.zeros((len(point), len(point)))
    for flow in project.flows:
        flows[point[flow.source], point[flow.target]] += flow.weight
    flows[movable:, movable:] = 0
    np.fill_diagonal(flows, 0)

    def pair(between: tuple[str, str]) -> tuple[int, int]:
        return point[between[0]], point[between[1]]

    rated = [r for r in project.ratings if GRADE_VALUES[r.grade] and min(pair(r.between)) < movable]
    values = np.array([GRADE_VALUES[rating.grade] * project.rating_weight for rating in rated])
    reach = np.full(len(rated), project.closeness_reach / scale)
    rules = [rule for rule in project.separations if min(pair(rule.between)) < movable]
    distances = [(s.min_centres or 0.0, *(s.gaps or (NO_GAP * scale,) * 2)) for s in rules]
    relations = Relations(
        flows,
        np.array([pair(rating.between) for rating in rated], np.int64).reshape(-1, 2),
        np.column_stack([np.maximum(values, 0), np.maximum(-values, 0), reach]),
        np.array([pair(rule.between) for rule in rules], np.int64).reshape(-1, 2),
        np.array(distances).reshape(-1, 3) / scale,
    )
    _attach_unconnected(relations, movable)
    return relations


def _attach_unconnected(relations: Relations, movable: int) -> None:
    """Give each facility without a chain of flows to the busiest point a faint flow to it."""
    pair_weights = relations.pair_weights
    hub = int(pair_weights.sum(1).argmax())
    reached = frontier = np.arange(len(pair_weights)) == hub
    while frontier.any():
        frontier = pair_weights[frontier].any(0) & ~reached
        reached = reached | frontier
    unconnected = np.flatnonzero(~reached[:movable])
    lightest = pair_weights[pair_weights > 0].min(initial=np.inf)
    weight = min(FAINT * pair_weights.sum() / movable, OF_LIGHTEST * lightest)
    relations.flows[unconnected, hub] = weight or 1.0
