"""Who travels between which ports: the travellers, each item's accesses, and the cost terms."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from solvers.compiled.records import Records, records
from solvers.engine.aisles import data
from solvers.engine.aisles.data import Term
from solvers.engine.aisles.items import ItemSpec, PortUse
from solvers.model import GRADE_VALUES, Point, Project, Traveller

# Of the lightest flow: enough to gather what has no flows, too little to bend what has.
FAINT = 0.01
_DIRECT = {"rectilinear": data.RECTILINEAR, "euclidean": data.EUCLIDEAN}


class TravellerKind(NamedTuple):
    """A kind of traveller, as the annealer tells them apart."""

    mode: int
    width: float = 0.0
    # The ids of the site's passages that it may follow, if it must follow passages.
    passages: frozenset[str] = frozenset()
    vehicle: str | None = None


class AccessRange(NamedTuple):
    item: int
    first: int
    ports: int


class TripTable:
    def __init__(self, project: Project, items: Sequence[ItemSpec], scale: float) -> None:
        self._project = project
        self.member_of = {
            f.id: (n, m) for n, item in enumerate(items) for m, f in enumerate(item.facilities)
        }
        self.travellers: list[TravellerKind] = []
        self.uses: list[list[PortUse]] = [[] for _ in items]
        self.weights: dict[tuple[int, AccessRange, AccessRange], float] = defaultdict(float)
        self._add_flows(scale)
        for rating in project.ratings:
            if value := scale * GRADE_VALUES[rating.grade] * project.rating_weight:
                self._attract(*rating.between, value)
        # For each port of each facility, the access from which a person escapes.
        self.escape_traveller, self.escapes = -1, list[AccessRange]()
        if project.escape:
            self.escape_traveller = self._number(
                TravellerKind(data.ROAMS, project.escape.width, vehicle="")
            )
            self.escapes = [
                self._range(f.id, [at], self.escape_traveller)
                for f in project.facilities
                for at in dict.fromkeys(tuple(port.at for port in f.ports) or (None,))
            ]

    def attract_unconnected(self, items: Sequence[ItemSpec]) -> list[float]:
        """Attract what has no terms to the busiest. Returns the pull on those that have a place."""
        faint, load = FAINT * min(self.weights.values(), default=1.0), [0.0] * len(items)
        for (_, start, end), weight in self.weights.items():
            load[start.item] += weight
            load[end.item] += weight
        hub = max(range(len(items)), key=load.__getitem__)
        for number, item in enumerate(items):
            if not load[number] and number != hub and not item.initial:
                self._attract(item.facilities[0].id, items[hub].facilities[0].id, faint)
        return [
            faint * (not own and bool(item.initial)) for own, item in zip(load, items, strict=True)
        ]

    def ranked(self) -> list[tuple[tuple[int, AccessRange, AccessRange], float]]:
        """The trips in the order of their numbers, which is the heaviest first."""
        return sorted(self.weights.items(), key=lambda entry: -entry[1])

    def flow_weights(self) -> list[float]:
        """For each trip; 0 if it is no flow."""
        is_flow = [kind.mode not in (data.ATTRACTS, data.REPELS) for kind in self.travellers]
        return [weight * is_flow[traveller] for (traveller, _, _), weight in self.ranked()]

    def terms(self) -> list[Records[Term]]:
        rows: list[list[tuple[float, ...]]] = [[] for _ in self.uses]
        for trip, ((traveller, start, end), weight) in enumerate(self.ranked()):
            for item, other in {(start.item, end.item), (end.item, start.item)}:
                rows[item].append(
                    (weight, trip, traveller, other, start.item, end.item, *start[1:], *end[1:])
                )
        return [records(Term, own) for own in rows]

    def _add_flows(self, scale: float) -> None:
        project = self._project
        one_way = any(p.one_way for p in (*project.site.passages, *project.layout.passages))
        # A flow of no weight still needs a route.
        least = 1e-6 * max((flow.weight for flow in project.flows), default=0.0) or 1.0
        numbers: dict[Traveller, int] = {}
        for flow in project.flows:
            if (traveller := project.traveller_of(flow)) not in numbers:
                numbers[traveller] = self._number(self._kind(traveller))
            number = numbers[traveller]
            outs = project.facility[flow.source].ports_for("out", flow.from_port)
            ins = project.facility[flow.target].ports_for("in", flow.to_port)
            start, end = (
                self._range(flow.source, outs or [None], number),
                self._range(flow.target, ins or [None], number),
            )
            start, end = (start, end) if one_way else sorted((start, end))
            self.weights[number, start, end] += scale * max(flow.weight, least)

    def _kind(self, traveller: Traveller) -> TravellerKind:
        (metric, width, vehicle), project = traveller, self._project
        if metric in _DIRECT:
            return TravellerKind(_DIRECT[metric])
        if metric == "around_walls":
            return TravellerKind(data.ROAMS, width) if width else TravellerKind(data.LOOKED_UP)
        every = (*project.site.passages, *project.layout.passages)
        usable = frozenset(p.id for p in every if p.admits(vehicle))
        return TravellerKind(data.FOLLOWS_AISLES, width, usable, vehicle=vehicle)

    def _attract(self, one: str, other: str, value: float) -> None:
        number = self._number(TravellerKind(data.ATTRACTS if value > 0 else data.REPELS))
        self.weights[
            number, self._range(one, [None], number), self._range(other, [None], number)
        ] += abs(value)

    def _number(self, kind: TravellerKind) -> int:
        if kind not in self.travellers:
            self.travellers.append(kind)
        return self.travellers.index(kind)

    def _range(self, name: str, ports: Sequence[Point | None], traveller: int) -> AccessRange:
        item, member = self.member_of[name]
        own, width = self.uses[item], self.travellers[traveller].width
        wanted = [PortUse(member, at, traveller, width) for at in ports]
        first = next((k for k in range(len(own)) if own[k : k + len(wanted)] == wanted), len(own))
        if first == len(own):
            own += wanted
        return AccessRange(item, first, len(wanted))
