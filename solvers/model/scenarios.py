"""Demand scenarios, and the amounts that a project's flows have in each."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from operator import mul
from typing import Literal

from solvers.memoising import by_identity
from solvers.model.base import Record
from solvers.model.relations import Flow, Routing

# What a search minimises: the weighted mean of the scenarios' costs, or the greatest share by which
# a layout costs more in a scenario than the best layout for that scenario alone.
Aim = Literal["weighted", "regret"]


@dataclass(frozen=True)
class ScenarioFlow(Record):
    """The trips from one facility to another, apart from those that follow from routings."""

    source: str
    target: str
    amount: float


@dataclass(frozen=True)
class Scenario(Record):
    """One forecast of demand, as its differences from the project's own volumes and flows."""

    name: str
    # Only the ratios of the weights matter.
    weight: float = 1.0
    # Multiplies every amount that the scenario does not give itself.
    scale: float = 1.0
    # By product, in place of its routing's.
    volumes: Mapping[str, float] = field(default_factory=dict, hash=False)
    flows: tuple[ScenarioFlow, ...] = ()

    @cached_property
    def trips(self) -> Mapping[tuple[str, str], float]:
        """The amounts of `flows`, by source and target."""
        totals: dict[tuple[str, str], float] = defaultdict(float)
        for flow in self.flows:
            totals[flow.source, flow.target] += flow.amount
        return dict(totals)


@dataclass(frozen=True)
class Demand:
    # The project's own, and then one without trips for each pair that only a scenario has.
    flows: tuple[Flow, ...]
    # For each scenario, the amount of each of those flows.
    amounts: tuple[tuple[float, ...], ...]
    # The scenarios' weights, scaled to add up to 1.
    shares: tuple[float, ...]

    def blended(self, shares: Sequence[float]) -> tuple[Flow, ...]:
        """Each flow with the sum of its amounts in the scenarios, times these shares."""
        totals = (sum(map(mul, shares, own)) for own in zip(*self.amounts, strict=True))
        return tuple(replace(f, amount=total) for f, total in zip(self.flows, totals, strict=True))

    @cached_property
    def weighted(self) -> tuple[Flow, ...]:
        return self.blended(self.shares)


@by_identity
def demand_of(
    flows: tuple[Flow, ...], routings: tuple[Routing, ...], scenarios: tuple[Scenario, ...]
) -> Demand:
    """Of at least one scenario."""
    routed = {routing.product: routing for routing in routings}
    entered = {(flow.source, flow.target) for flow in flows if flow.product not in routed}
    added = dict.fromkeys(pair for s in scenarios for pair in s.trips if pair not in entered)
    flows += tuple(Flow(source, target, 0.0) for source, target in added)
    rows: dict[tuple[str, str], list[float]] = defaultdict(list)
    for flow in flows:
        if flow.product not in routed:
            rows[flow.source, flow.target].append(flow.amount)

    def amount(flow: Flow, scenario: Scenario) -> float:
        pair, routing = (flow.source, flow.target), routed.get(flow.product or "")
        if routing and routing.product in scenario.volumes:
            trips = flow.amount / routing.volume if routing.volume else 1 / routing.per_trip
            return trips * scenario.volumes[routing.product]
        if not routing and pair in scenario.trips:
            total = sum(rows[pair])
            return scenario.trips[pair] * (flow.amount / total if total else 1 / len(rows[pair]))
        return flow.amount * scenario.scale

    total = sum(scenario.weight for scenario in scenarios)
    return Demand(
        flows,
        tuple(tuple(amount(flow, scenario) for flow in flows) for scenario in scenarios),
        tuple(scenario.weight / total for scenario in scenarios),
    )


def following(
    scenarios: tuple[Scenario, ...], before: Sequence[Routing], after: Sequence[Routing]
) -> tuple[Scenario, ...]:
    """With the volumes of a renamed product under its new name, and without a removed one's."""
    names = {routing.product: routing.product for routing in after}
    gone = [routing for routing in before if routing.product not in names]
    if not any(routing.product in scenario.volumes for scenario in scenarios for routing in gone):
        return scenarios
    for was, now in zip(before, after, strict=False):
        if len(before) == len(after) and was in gone and replace(was, product=now.product) == now:
            names[was.product] = now.product
    return tuple(
        replace(s, volumes={names[name]: v for name, v in s.volumes.items() if name in names})
        for s in scenarios
    )
