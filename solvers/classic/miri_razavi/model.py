"""The mixed-integer model of the paper's section 3-1.

Eqs. 5 to 33 are illegible in our copy, so this is the standard model that they describe: a binary
for each turn of a facility, and four for each pair, which say on which side one lies of the other.
Added, without cutting off any optimum: linked facilities are at least half their sizes apart, and
mirror images and shifted copies are ruled out where the site allows them.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, product
from typing import Any

import numpy as np

from solvers.classic.common.data import ABSENT, CLEARANCE, EVERYONE, QUARTER, ZONE, ClassicData
from solvers.classic.common.problem import ClassicProblem
from solvers.classic.common.rules import placed_mask
from solvers.geometry.arrays import Floats
from solvers.linear_programme import LinearProgramme
from solvers.model import Layout

# A number, a variable or a linear expression.
Term = Any


class MixedIntegerModel:
    """Lengths are in `scale`s of about a facility's side, from `origin`, to suit the tolerances."""

    def __init__(self, problem: ClassicProblem, programme: LinearProgramme) -> None:
        self.problem, self.project = problem, problem.project
        self.highs, self.require = programme.highs, programme.require
        self.scale = float(np.mean([max(f.default_size) for f in problem.facilities]))
        self.origin = np.add(problem.box[:2], problem.box[2:]) / 2
        self.limits = self._limits()
        self.sides = self.limits[:, 2:].max(axis=0) - self.limits[:, :2].min(axis=0)
        # For each facility: its poses, and the binary of each.
        self.poses = [
            own if place[QUARTER] == ABSENT else np.array([[*(2 * place[2:4]), 0]])
            for own, place in zip(problem.poses, problem.start, strict=True)
        ]
        self.turns = [self._one_of(len(own)) for own in self.poses]
        self.structures = [self._one_of(len(c.structures)) for c in self.project.clusters]
        self.centres: list[list[Term]] = []
        self.exists: list[Term] = []
        # For each pair and axis: whether the two are apart along it.
        self.apart: dict[tuple[int, int], list[Term]] = {}
        self.cost: Term = self.highs.expr(0.0)

    def build(self) -> Iterator[None]:
        """Yields often, since a large model takes a while."""
        for facility in range(len(self.poses)):
            self._add_facility(facility)
            yield
        for first, second in combinations(range(len(self.poses)), 2):
            self._separate(first, second)
            yield
        yield from self._add_links(self.problem.data_for(self.project.flows), 0)
        for cluster, binaries in zip(self.project.clusters, self.structures, strict=True):
            for structure, chosen in zip(cluster.structures, binaries, strict=True):
                self.cost += structure.fixed_cost * chosen
                yield from self._add_links(self.problem.data_for(structure.flows), 1 - chosen)
        self._break_symmetry()
        self.highs.setObjective(self.cost)

    def layout(self, values: Floats) -> Layout:
        def chosen(binaries: Sequence[Term]) -> int:
            return int(values[[binary.index for binary in binaries]].argmax())

        places = self.problem.start.copy()
        for facility in self.problem.free:
            centre = values[[variable.index for variable in self.centres[facility]]]
            width, height, quarter = self.poses[facility][chosen(self.turns[facility])]
            places[facility] = *(self.origin + self.scale * centre), width / 2, height / 2, quarter
        structures = {
            cluster.id: cluster.structures[chosen(binaries)].id
            for cluster, binaries in zip(self.project.clusters, self.structures, strict=True)
        }
        layout = replace(self.problem.layout(places), structures=structures)
        present = {f.id: layout.placements[f.id] for f in self.project.facilities_in(layout)}
        return replace(layout, placements=present)

    def _limits(self) -> Floats:
        """The box that each body stays in. Open ground has room for all facilities in one line."""
        problem, data = self.problem, self.problem.data
        room = sum(
            max(f.default_size) + 2 * np.abs([p.at for p in f.ports]).max(initial=0)
            for f in problem.facilities
        )
        room += data.gaps.max(axis=(1, 2)).sum() + data.limits[:, CLEARANCE].max()
        locked = problem.start[placed_mask(problem.start)]
        zones = data.limits[data.limits[:, ZONE] != EVERYONE, :4]
        corners = [self.origin, locked[:, :2], data.keep_outs[:, :4], zones]
        points = np.vstack([np.reshape(corner, (-1, 2)) for corner in corners])
        reachable = np.tile(points.min(axis=0) - room, 2), np.tile(points.max(axis=0) + room, 2)
        limits = data.limits[:, :4].clip(*reachable)
        for facility, place in enumerate(problem.start):
            if place[QUARTER] != ABSENT:
                limits[facility] = *(place[:2] - place[2:4]), *(place[:2] + place[2:4])
        return (limits - np.tile(self.origin, 2)) / self.scale

    def _one_of(self, count: int) -> list[Term]:
        binaries = [self.highs.addBinary() for _ in range(count)]
        self.require(sum(binaries) == 1)
        return binaries

    def _by_turn(self, facility: int, lengths: Floats) -> Term:
        return sum(
            float(length / self.scale) * on
            for length, on in zip(lengths, self.turns[facility], strict=True)
        )

    def _half(self, facility: int, axis: int) -> Term:
        return self._by_turn(facility, self.poses[facility][:, axis] / 2)

    def _add_facility(self, facility: int) -> None:
        """Eqs. 4 and 30 to 33, and the keep-outs."""
        add, name = self.require, self.problem.facilities[facility].id
        wanted = [
            chosen
            for cluster, binaries in zip(self.project.clusters, self.structures, strict=True)
            for structure, chosen in zip(cluster.structures, binaries, strict=True)
            if name in structure.facilities
        ]
        exists = self.highs.addBinary() if wanted else 1
        for chosen in wanted:
            add(exists >= chosen)
        low, high = self.limits[facility].reshape(2, 2).tolist()
        centre = [self.highs.addVariable(low[axis], high[axis]) for axis in range(2)]
        for axis in range(2):
            waived = float(self.poses[facility][:, axis].max() / self.scale) * (1 - exists)
            add(centre[axis] - self._half(facility, axis) + waived >= low[axis])
            add(centre[axis] + self._half(facility, axis) - waived <= high[axis])
        self.centres.append(centre)
        self.exists.append(exists)
        if name not in self.problem.locked:
            self._avoid_keep_outs(facility)

    def _avoid_keep_outs(self, facility: int) -> None:
        data = self.problem.data
        for box in data.keep_outs:
            if box[ZONE] in (EVERYONE, data.limits[facility, ZONE]):
                middle = (((box[:2] + box[2:4]) / 2 - self.origin) / self.scale).tolist()
                halves = (box[2:4] - box[:2]) / 2 + box[CLEARANCE] * data.limits[
                    facility, CLEARANCE
                ]
                halves /= self.scale
                needs = [self._half(facility, axis) + float(halves[axis]) for axis in range(2)]
                big = self.sides + np.abs(middle) + halves + self.poses[facility].max() / self.scale
                self._either_side(
                    self.centres[facility], middle, needs, big, 1 - self.exists[facility]
                )

    def _separate(self, first: int, second: int) -> None:
        """Eqs. 12 to 26: no overlap, and the safety distances."""
        one, other = self.problem.facilities[first], self.problem.facilities[second]
        if one.id in self.problem.locked and other.id in self.problem.locked:
            return
        rules = {(self.problem.data.limits[[first, second], CLEARANCE].max().item(),) * 2}
        between = [s for s in self.project.separations if set(s.between) == {one.id, other.id}]
        rules |= {separation.gaps for separation in between if separation.gaps}
        absent = 2 - self.exists[first] - self.exists[second]
        for gaps in sorted(rules):
            if not any(rule != gaps and min(np.subtract(rule, gaps)) >= 0 for rule in rules):
                needs = [
                    self._half(first, axis) + self._half(second, axis) + gaps[axis] / self.scale
                    for axis in range(2)
                ]
                sizes = self.poses[first][:, :2].max() + self.poses[second][:, :2].max()
                big = self.sides + (max(gaps) + sizes) / self.scale
                centres = self.centres[first], self.centres[second]
                self.apart[first, second] = self._either_side(*centres, needs, big, absent)

    def _either_side(
        self, one: list[Term], other: list[Term], needs: list[Term], big: Floats, waived: Term
    ) -> list[Term]:
        """Two centres are `needs` apart along x or along y. Returns whether, for each axis."""
        sides = [[self.highs.addBinary(), self.highs.addBinary()] for _ in range(2)]
        for axis in range(2):
            for sign, on in zip((1, -1), sides[axis], strict=True):
                slack = float(big[axis]) * (1 - on)
                self.require(sign * (one[axis] - other[axis]) + slack >= needs[axis])
        apart = [sum(pair) for pair in sides]
        self.require(1 - (apart[0] + apart[1]) <= waived)
        self.require(apart[0] + apart[1] <= 1)
        return apart

    def _add_links(self, data: ClassicData, unchosen: Term) -> Iterator[None]:
        """Eqs. 1, 2 and 37. A link with several pairs of ports chooses one."""
        big = float(self.sides.sum() + 4 * np.abs(data.ports).max(initial=0) / self.scale)
        for link, weight in zip(data.links.tolist(), data.weights.tolist(), strict=True):
            source, target = link[:2]
            pairs = list(product(data.ports[slice(*link[2:4])], data.ports[slice(*link[4:6])]))
            idle = unchosen + 2 - self.exists[source] - self.exists[target]
            length = self.highs.addVariable()
            for (out, into), used in zip(pairs, self._one_of(len(pairs)), strict=True):
                way = sum(self._distance(source, out, target, into, axis) for axis in range(2))
                self.require(length >= way - big * (idle + 1 - used))
            self.cost += weight * self.scale * length
            yield

    def _distance(self, source: int, out: Floats, target: int, into: Floats, axis: int) -> Term:
        """Eqs. 5 to 8 and 27 to 29: how far two ports are apart along one axis."""
        ends, least, most, half_sizes = [], 0.0, 0.0, 0
        for facility, port in ((source, out), (target, into)):
            offsets = port[self.poses[facility][:, 2].astype(int), axis]
            ends.append(self.centres[facility][axis] + self._by_turn(facility, offsets))
            # How far the port lies inside the body, at least.
            depths = self.poses[facility][:, axis] / 2 - np.abs(offsets)
            half_sizes += self._by_turn(facility, depths)
            least, most = least + depths.min() / self.scale, most + depths.max() / self.scale
        distance, add = self.highs.addVariable(), self.require
        add(distance >= ends[0] - ends[1])
        add(distance >= ends[1] - ends[0])
        if (apart := self.apart.get((min(source, target), max(source, target)))) and most > 0:
            add(distance >= float(least) * apart[axis])
            add(distance >= half_sizes - float(most) * (1 - apart[axis]))
        return distance

    def _break_symmetry(self) -> None:
        problem, data = self.problem, self.problem.data
        if problem.locked or len(data.keep_outs) or any(f.zone for f in problem.facilities):
            return
        if not len(data.links):
            return
        first, second = (
            self.centres[facility] for facility in data.links.item(data.weights.argmax())[:2]
        )
        for axis in range(2):
            if not self.project.site.floor:
                self.require(first[axis] == 0)
            if not any(any(port.at) for f in problem.facilities for port in f.ports):
                self.require(second[axis] >= first[axis])
