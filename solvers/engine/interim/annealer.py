"""Simulated annealing by heat bath: a facility weighs many places at once, and draws one.

It knows facilities as upright boxes and trips as direct, and charges overlap as a penalty. What
it finds is rough, and the evaluator judges it like any other layout.
"""

import math
from dataclasses import replace

import numpy as np

from solvers.engine.interim.site_rules import SiteRules
from solvers.geometry.arrays import Floats, Indices, lengths
from solvers.geometry.footprint import Footprint
from solvers.geometry.resolved import ResolvedLayout
from solvers.model import Facility, Layout, Placement, turn_vector
from solvers.search.objective import Objective

# The places that a step weighs: beside another facility, near its own, and anywhere.
BESIDE, NEAR, ANYWHERE = 32, 16, 16
# The best so many are tried against the site.
TRIED = 16
# The share of steps that try another turn and shape.
RESHAPING = 0.3
# At the hot and the cold end of a round. Both are for a facility's own flow weight and a mean side.
TEMPERATURE, PENALTY = (0.4, 0.01), (3.0, 300.0)


class HeatBathAnnealer:
    def __init__(self, objective: Objective, seed: int) -> None:
        project, self._options = objective.problem, objective.options
        resolved, self._start = ResolvedLayout(project), project.layout
        self._facilities, self._rules = resolved.arrays.facilities, SiteRules(resolved)
        self._random, count = np.random.default_rng(seed % 2**64), len(self._facilities)
        self._is_rectilinear = project.metric in ("rectilinear", "passages")
        pairs = resolved.arrays.port_pairs
        firsts = np.unique(pairs.flow, return_index=True)[1]
        ends = pairs.owner[pairs.start[firsts]], pairs.owner[pairs.end[firsts]]
        self._from, self._to = np.append(*ends), np.append(*ends[::-1])
        self._weights = np.tile(resolved.arrays.weights, 2)
        self._charges = objective.move_charges
        lane = max((vehicle.width or 0.0 for vehicle in project.vehicles), default=0.0)
        self._gaps = np.array(
            [max(lane, Footprint.of(f).clearance_width) for f in self._facilities]
        )
        self._side = float(np.mean([math.sqrt(f.least_area) for f in self._facilities]))
        # NaN for a facility without a place.
        self._centres, self._halves = np.full((count, 2), np.nan), np.zeros((count, 2))
        self._placements: dict[str, Placement] = {}
        self._moved: set[int] = set()
        for row, facility in enumerate(self._facilities):
            if placement := self._start.placements.get(facility.id):
                self._place(row, placement)
        self.movable = [
            row
            for row, facility in enumerate(self._facilities)
            if facility.id not in objective.fixed
        ]

    @property
    def layout(self) -> Layout:
        return self._start.placing(self._placements)

    def direct_cost(self) -> float:
        steps = self._centres[self._from] - self._centres[self._to]
        return float(np.nansum(self._weights * self._lengths(steps))) / 2

    def sweep(self) -> Indices:
        """The movable facilities in a random order, but those without a place first."""
        rows = self._random.permutation(self.movable)
        return rows[np.argsort(~np.isnan(self._centres[rows, 0]), kind="stable")]

    def step(self, row: int, cooled: float) -> None:
        """`cooled` runs from 0 to 1 over a round."""
        facility, limit = self._facilities[row], self._options.max_moves
        now, home = self._placements.get(facility.id), self._start.placements.get(facility.id)
        if home and limit is not None and len(self._moved - {row}) >= limit:
            return
        pose = now if now and self._random.random() > RESHAPING else self._random_pose(facility)
        half = self._half_of(facility, pose)
        centres = self._rules.suited(facility, half, self._proposals(row, half))
        energies = self._energies(row, centres, half, cooled)
        best = np.argsort(energies)[:TRIED]
        best = best[self._rules.allow(facility, pose, centres[best])][:1]
        choices = [(energies[n], replace(pose, centre=tuple(centres[n].tolist()))) for n in best]
        for at in dict.fromkeys(filter(None, (now, home))):
            centre = np.array([at.centre], float)
            if self._rules.allow(facility, at, centre)[0]:
                energy = self._energies(row, centre, self._half_of(facility, at), cooled)[0]
                choices.append((energy - (at is home) * self._charges.get(facility.id, 0.0), at))
        if choices:
            self._place(row, min(choices, key=lambda choice: choice[0])[1])

    def _place(self, row: int, placement: Placement) -> None:
        facility = self._facilities[row]
        self._placements[facility.id], self._centres[row] = placement, placement.centre
        self._halves[row] = self._half_of(facility, placement)
        is_home = placement is self._start.placements.get(facility.id)
        self._moved.discard(row) if is_home else self._moved.add(row)

    def _random_pose(self, facility: Facility) -> Placement:
        turn = facility.turns[self._random.integers(len(facility.turns))]
        if facility.size:
            return Placement((0.0, 0.0), None, turn)
        area, least = facility.least_area, facility.min_aspect or 1.0
        most = min(facility.max_aspect or 4.0, area / (facility.min_side or 1e-9) ** 2)
        width = math.sqrt(area * self._random.uniform(least, max(least, most)))
        return Placement((0.0, 0.0), (width, area / width), turn)

    def _half_of(self, facility: Facility, pose: Placement) -> Floats:
        """Half the size of an upright box about its centre that holds it."""
        x0, y0, x1, y1 = Footprint.of(facility, pose).box
        (cos, sin), x, y = map(abs, turn_vector(pose.turn)), max(-x0, x1), max(-y0, y1)
        return np.array([x * cos + y * sin, x * sin + y * cos])

    def _proposals(self, row: int, half: Floats) -> Floats:
        random, partners = self._random, self._to[self._from == row]
        anyone = random.integers(len(self._facilities), size=BESIDE // 2)
        others = np.append(
            anyone, random.choice(partners if len(partners) else anyone, BESIDE // 2)
        )
        # In touch along one axis, and with an edge in line along the other.
        is_across = np.eye(2, dtype=bool)[random.integers(2, size=BESIDE)]
        apart = (
            self._halves[others] + half + np.maximum(self._gaps[others], self._gaps[row])[:, None]
        )
        offsets = np.where(is_across, apart, self._halves[others] - half)
        beside = self._centres[others] + offsets * random.choice((-1, 1), (BESIDE, 2))
        near = self._centres[row] + random.normal(0, self._side / 2, (NEAR, 2))
        found = np.concatenate([beside, near, self._rules.anywhere(random, ANYWHERE)])
        return found[~np.isnan(found[:, 0])]

    def _energies(self, row: int, centres: Floats, half: Floats, cooled: float) -> Floats:
        """With Gumbel noise, so that the least of them is a draw by the Boltzmann weights."""
        own, home = self._from == row, self._start.placements.get(self._facilities[row].id)
        partners, weights = self._centres[self._to[own]], self._weights[own]
        if self._options.repair and home:
            partners, weights = np.array([home.centre], float), np.ones(1)
        travel = np.nansum(weights * self._lengths(centres[:, None] - partners), axis=1)
        apart = self._halves + half + np.maximum(self._gaps, self._gaps[row])[:, None]
        depths = (apart - abs(centres[:, None] - self._centres)).min(axis=2)
        depths[:, row] = 0.0
        temperature, penalty = (a * (b / a) ** cooled for a, b in (TEMPERATURE, PENALTY))
        noise = temperature * self._side * self._random.gumbel(size=len(centres))
        overlap = penalty * np.fmax(depths, 0.0).sum(axis=1)
        return travel + (weights.sum() or 1.0) * (overlap - noise * (not self._options.repair))

    def _lengths(self, steps: Floats) -> Floats:
        return abs(steps).sum(axis=-1) if self._is_rectilinear else lengths(steps)
