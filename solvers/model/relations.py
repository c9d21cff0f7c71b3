"""What draws facilities together and what keeps them apart."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain, pairwise, repeat
from typing import Literal

from solvers.model.base import Record

Grade = Literal["A", "E", "I", "O", "U", "X"]

# Muther's scale. A positive value is charged for each unit of straight distance between the
# centres, a negative one for each unit by which they are nearer than `Project.closeness_reach`.
GRADE_VALUES: Mapping[Grade, float] = {"A": 4, "E": 3, "I": 2, "O": 1, "U": 0, "X": -4}


@dataclass(frozen=True)
class Flow(Record):
    source: str
    target: str
    amount: float
    unit_cost: float = 1.0
    from_port: str | None = None
    to_port: str | None = None
    # Set on the flows that follow from this product's routing.
    product: str | None = None
    # By default the project's first.
    vehicle: str | None = None

    @property
    def weight(self) -> float:
        return self.amount * self.unit_cost


@dataclass(frozen=True)
class Routing(Record):
    """A product's way through the plant: `volume` units a period, `per_trip` at a time."""

    product: str
    steps: tuple[str, ...]
    volume: float
    per_trip: float = 1.0
    # Whether its flows were changed apart from it, and must stay so when the file is read.
    own_flows: bool = False
    vehicle: str | None = None
    # For the moves from step to step in order, where one differs from `vehicle`; else "".
    step_vehicles: tuple[str, ...] = ()

    @property
    def arrivals(self) -> tuple[tuple[str, str], ...]:
        """Each step, with the vehicle that goes there if that is not the routing's."""
        return tuple(zip(self.steps, chain([""], self.step_vehicles, repeat("")), strict=False))

    def with_arrivals(self, arrivals: Sequence[tuple[str, str]]) -> "Routing":
        own = tuple(vehicle for _, vehicle in arrivals[1:])
        steps = tuple(step for step, _ in arrivals)
        return replace(self, steps=steps, step_vehicles=own if any(own) else ())

    def with_steps(self, steps: Sequence[str]) -> "Routing":
        """A move that it had before keeps its vehicle."""
        had = dict(zip(pairwise(self.steps), self.step_vehicles, strict=False))
        return self.with_arrivals([(b, had.get((a, b), "")) for a, b in pairwise(("", *steps))])

    def flows(self) -> tuple[Flow, ...]:
        return tuple(
            Flow(
                source,
                target,
                self.volume / self.per_trip,
                product=self.product,
                vehicle=own or self.vehicle,
            )
            for (source, target), own in zip(
                pairwise(self.steps), chain(self.step_vehicles, repeat("")), strict=False
            )
            if source != target
        )


@dataclass(frozen=True)
class Separation(Record):
    between: tuple[str, str]
    min_gap: float | None = None
    min_centres: float | None = None
    min_gap_x: float | None = None
    min_gap_y: float | None = None
    max_gap: float | None = None

    @property
    def gaps(self) -> tuple[float, float] | None:
        """The bodies are the first apart along x, or the second along y."""
        if self.min_gap is None and self.min_gap_x is None and self.min_gap_y is None:
            return None
        both = self.min_gap or 0.0
        return max(both, self.min_gap_x or 0.0), max(both, self.min_gap_y or 0.0)


@dataclass(frozen=True)
class Rating(Record):
    between: tuple[str, str]
    grade: Grade


@dataclass(frozen=True)
class Structure(Record):
    """One way to build a cluster. Its `facilities` exist only in layouts that choose it."""

    id: str
    flows: tuple[Flow, ...] = ()
    fixed_cost: float = 0.0
    facilities: tuple[str, ...] = ()


@dataclass(frozen=True)
class Cluster(Record):
    id: str
    structures: tuple[Structure, ...]
