"""The problem as the heuristic sees it: a floating site, under one choice of structures."""

import math

import numpy as np

from solvers.classic.common.data import CLEARANCE, GAP_X, GAP_Y, QUARTER, ClassicData
from solvers.classic.common.problem import ClassicProblem, attractions
from solvers.classic.common.rules import placed_mask
from solvers.classic.miri_razavi.crossings import frame_site
from solvers.geometry.arrays import Floats, Indices
from solvers.model import QUARTER_TURNS, Layout
from solvers.search.features import uses


class FloatingSite:
    """A bare site moves and turns round the facilities on it. Any other stays where it is."""

    def __init__(self, problem: ClassicProblem) -> None:
        self.problem, site, data = problem, problem.project.site, problem.data
        bare = not uses(problem.project, "building", "irregular floor", "locks", "zones")
        self.floats = bare and bool(site.floor or not len(data.keep_outs))
        margin = site.floor.margin if site.floor else 0
        self._insets = np.maximum(0, data.limits[:, CLEARANCE] - margin)
        self._corner = np.array(problem.box[:2] if site.floor else (0.0, 0.0))
        sides = np.subtract(problem.box[2:], problem.box[:2]) if site.floor else [math.inf] * 2
        turns = all(set(QUARTER_TURNS) <= set(f.turns) for f in problem.facilities)
        turns &= np.array_equal(data.gaps[..., GAP_X], data.gaps[..., GAP_Y])
        self._sides = np.array([sides, sides[::-1] if turns else sides], float)

    def loosened(self, data: ClassicData) -> ClassicData:
        """`data` without the limits that `set_windows` takes care of."""
        limits = data.limits.copy()
        if self.floats:
            limits[:, :4] = -math.inf, -math.inf, math.inf, math.inf
        return data._replace(limits=limits)

    def set_windows(self, places: Floats, facility: int, windows: Floats) -> None:
        if self.floats:
            frame_site(places, self._insets, self._sides, facility, windows)
        else:
            windows[:] = self.problem.data.limits[facility, :4]

    def settle(self, places: Floats, points: Floats | None = None) -> tuple[Floats, Floats]:
        """The places, and any points that go with them, turned and moved onto the real floor."""
        places, placed = places.copy(), placed_mask(places)
        points = np.zeros((0, 2)) if points is None else points
        if not self.floats or not placed.any():
            return places, points
        low, high = self._extent(places[placed], self._insets[placed])
        if (high - low > self._sides[0] * (1 + 1e-7)).any():
            places = places[:, [1, 0, 3, 2, 4]] * [-1, 1, 1, 1, 1]
            places[placed, QUARTER] = (places[placed, QUARTER] + 1) % 4
            points, low = points[:, ::-1] * [-1, 1], np.array([-high[1], low[0]])
        places[:, :2] += self._corner - low
        return places, points + self._corner - low

    @staticmethod
    def _extent(places: Floats, insets: Floats) -> tuple[Floats, Floats]:
        reach = places[:, 2:4] + insets[:, None]
        return (places[:, :2] - reach).min(axis=0), (places[:, :2] + reach).max(axis=0)


class Variant:
    def __init__(self, site: FloatingSite, choice: tuple[int, ...], least_group: int) -> None:
        problem, project = site.problem, site.problem.project
        self.structures = {
            cluster.id: cluster.structures[index].id
            for cluster, index in zip(project.clusters, choice, strict=True)
        }
        chosen = Layout(structures=self.structures)
        self.fixed_cost = sum(structure.fixed_cost for structure in project.structures_in(chosen))
        self.data = site.loosened(problem.data_for(project.flows_in(chosen)))
        self.present = np.zeros(len(problem.start), bool)
        self.present[[problem.number[f.id] for f in project.facilities_in(chosen)]] = True
        self.free = problem.free[self.present[problem.free]]
        self.attractions = attractions(self.data)
        links = self.data.links
        heaviest = np.argsort(-self.data.weights, kind="stable").astype(np.int64)
        sources, targets = links["source"][heaviest], links["target"][heaviest]
        self.links = [heaviest[(sources == f) ^ (targets == f)] for f in range(len(self.present))]
        pairs = (links["end_out"] - links["first_out"]) * (links["end_in"] - links["first_in"])
        self.max_port_lines = max(int(pairs[own].sum()) for own in self.links)
        self._least_group = least_group
        self._groups: dict[int, Indices] = {}

    def split_group(self, facility: int) -> Indices:
        """Section 4-2-4: the linked facilities, topped up with those most linked to the group."""
        if facility not in self._groups:
            members = self.attractions[facility] > 0
            members[facility] = True
            while members.sum() <= min(self._least_group, self.present.sum() - 1):
                weights = np.where(
                    self.present & ~members, self.attractions[members].sum(axis=0), -1
                )
                members[weights.argmax()] = True
            members[facility] = False
            self._groups[facility] = np.flatnonzero(members).astype(np.int64)
        return self._groups[facility]
