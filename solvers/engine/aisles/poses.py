"""The tables of all poses: their parts, ports and stands, and how they stand in rows."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from solvers.compiled.records import records
from solvers.engine.aisles.data import (
    FOLLOWS_AISLES,
    Contact,
    Item,
    ItemPose,
    Member,
    PortRow,
    Stand,
)
from solvers.engine.aisles.items import Arrangement, ItemSpec, PortUse, PoseGeometry
from solvers.engine.aisles.parts import PartTable
from solvers.engine.aisles.trips import TravellerKind
from solvers.model import Site

# In the ranking of poses for a row: how much a unit of length along it counts beside the links.
WIDTH_IN_RANKING = 0.3
_NO_BOX = (math.inf, math.inf, -math.inf, -math.inf)


class _Tabled(NamedTuple):
    """What is entered once for all poses that are alike."""

    row: tuple[float, ...]
    # For each need and direction, a contact without its rank.
    contacts: np.ndarray
    # For each direction: the lower, the better the pose suits it.
    scores: np.ndarray
    grown: list[tuple[int, int]]


class PoseTables:
    def __init__(
        self,
        site: Site,
        turn: float,
        parts: PartTable,
        normals: Sequence[complex],
        fleets: Sequence[float],
        zonings: Mapping[str, int],
    ) -> None:
        self._site, self._turn, self._parts = site, turn, parts
        self._normals, self._fleets, self._zonings = normals, fleets, zonings
        # For each pose, its index among its item's arrangements.
        self.arrangement: list[int] = []
        self._known: dict[object, _Tabled] = {}
        self._poses: list[tuple[float, ...]] = []
        self._members: list[tuple[float, ...]] = []
        self._ports: list[tuple[float, ...]] = []
        self._stands: list[tuple[float, ...]] = []
        self._contacts: list[np.ndarray] = []
        self._contact_count = 0
        self._ranked: list[np.ndarray] = []
        self._grown: list[list[tuple[int, int]]] = []

    def add_item(
        self,
        item: Item,
        spec: ItemSpec,
        uses: Sequence[PortUse],
        travellers: Sequence[TravellerKind],
    ) -> None:
        """The poses that a search may choose come first, and then any that only the user chose."""
        spare = len(spec.arrangements) - spec.choices
        order = [*range(spare, len(spec.arrangements)), *range(spare)]
        kind = (
            tuple(replace(f, id="", name="", symbol=()) for f in spec.facilities),
            spec.is_locked,
            tuple(uses),
        )
        linked = [use for use in uses if travellers[use.traveller].mode >= FOLLOWS_AISLES]
        tabled = []
        for arrangement in (spec.arrangements[number] for number in order):
            if (key := (kind, arrangement)) not in self._known:
                self._known[key] = self._tabled(spec, arrangement, uses, linked)
            tabled.append(self._known[key])
        first = item["first_pose"] = len(self._poses)
        item["pose_count"], item["access_count"] = spec.choices, len(uses)
        item["blocker_count"] = max(
            (count for pose in tabled for _, count in pose.grown), default=0
        )
        if spec.initial and spec.may_stay:
            item["initial_pose"] = first + order.index(0)
        scores = np.array([pose.scores for pose in tabled])
        scores[spec.choices :] = np.inf
        ranked = np.argsort(scores, axis=0, kind="stable")
        self._ranked.append(first + ranked.T)
        self.arrangement += order
        for pose, ranks in zip(tabled, np.argsort(ranked, axis=0), strict=True):
            self._poses.append((*pose.row[:-1], self._contact_count, pose.row[-1]))
            self._contacts.append(
                np.column_stack([pose.contacts, np.resize(ranks, len(pose.contacts))])
            )
            self._contact_count += len(pose.contacts)
            self._grown.append(pose.grown)

    def add_point(self, item: Item, travellers: Sequence[int]) -> None:
        """An exit or a lift's stop."""
        item["first_pose"] = item["initial_pose"] = len(self._poses)
        item["pose_count"], item["access_count"] = 1, len(travellers)
        self._poses.append((*_NO_BOX, 0.0, 0.0, 0.0, 0.0, 0, 0, 0, 0, len(self._ports), 0, 0))
        self._ports += [(0.0, 0.0, traveller, len(self._stands), 1) for traveller in travellers]
        self._stands.append((0.0, 0.0, 0.0, 0.0, 0.0, 0))
        self._ranked.append(np.full((len(self._normals), 1), item["first_pose"]))
        self._grown.append([(0, 0)] * len(self._fleets))
        self.arrangement.append(0)

    def arrays(self) -> dict[str, Any]:
        """By their names in `AisleProblemData`."""
        contacts = np.concatenate(self._contacts)
        return {
            "poses": records(ItemPose, self._poses),
            "members": records(Member, self._members),
            "ports": records(PortRow, self._ports),
            "stands": records(Stand, self._stands),
            "contacts": records(Contact, list(map(tuple, contacts.tolist()))),
            "ranked_poses": np.ascontiguousarray(np.hstack(self._ranked), np.int64),
            "grown": np.array(self._grown, np.int64).reshape(
                len(self._poses), len(self._fleets), 2
            ),
        }

    def _tabled(
        self,
        spec: ItemSpec,
        arrangement: Arrangement,
        uses: Sequence[PortUse],
        linked: Sequence[PortUse],
    ) -> _Tabled:
        parts = self._parts
        pose = PoseGeometry(spec.facilities, arrangement, self._turn, parts.slack, parts.stray)
        first_part, first_port, first_member = parts.count, len(self._ports), len(self._members)
        for facility, quads in zip(spec.facilities, pose.body_parts, strict=True):
            parts.add(quads, zoning=self._zonings[facility.id])
        first_outer = parts.add(np.concatenate(pose.outer_parts))
        row = (
            *pose.box,
            *pose.outer_box,
            pose.is_simple,
            first_part,
            first_outer,
            parts.count,
            first_port,
            first_member,
        )
        self._members += map(pose.member, range(len(spec.facilities)))
        for use in uses:
            stands = pose.stands(use)
            self._ports.append((*pose.port(use), use.traveller, len(self._stands), len(stands)))
            self._stands += stands
        tolerance, grown = parts.slack / 0.3, []
        for quads in (pose.grown_parts(width / 2 - 2 * tolerance) for width in self._fleets):
            grown.append((parts.add(quads, corner_gap=tolerance), len(quads)))
        needs: Sequence[tuple[int, int] | None] = spec.needs or [None]
        contacts = np.array(
            [[pose.contact(need, normal, self._site) for normal in self._normals] for need in needs]
        )
        flush = contacts[0, :, 0]
        extents = np.array(
            [
                pose.row_extents(linked, n, back)
                for n, back in zip(self._normals, flush, strict=True)
            ]
        )
        scores = extents[:, 4] / max(1, len(linked)) + WIDTH_IN_RANKING * (
            extents[:, 3] - extents[:, 2]
        )
        whole = np.hstack([contacts.reshape(-1, 5), np.tile(extents[:, :4], (len(needs), 1))])
        return _Tabled(row, whole, np.where(np.isfinite(flush), scores, np.inf), grown)
