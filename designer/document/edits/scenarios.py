"""Adding and changing demand scenarios."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from designer.document.edits.parts import each_layout
from designer.document.edits.relations import Pair
from solvers.model import Layout, Project, Scenario, ScenarioFlow, unused_name

# The first scenario, which has the project's own amounts.
AS_ENTERED = "As entered"


def with_scenarios(project: Project, scenarios: tuple[Scenario, ...]) -> Project:
    """A layout that was found for a scenario follows its new name."""
    names = {scenario.name: scenario.name for scenario in scenarios}
    if len(scenarios) == len(project.scenarios):
        names = {was.name: now.name for was, now in zip(project.scenarios, scenarios, strict=True)}

    def following(layout: Layout) -> Layout:
        if not layout.best_for or (name := names.get(layout.best_for)) == layout.best_for:
            return layout
        title = f"Best for {name}"
        is_free = name and all(other.name != title for other in project.layouts)
        is_renamed = is_free and layout.name == f"Best for {layout.best_for}"
        return replace(layout, best_for=name, name=title if is_renamed else layout.name)

    return each_layout(replace(project, scenarios=scenarios), following)


def adding(project: Project, scenario: Scenario) -> Project:
    """The first that is added brings along one with the project's own amounts."""
    others = project.scenarios or (Scenario(AS_ENTERED),)
    name = unused_name(scenario.name, {other.name for other in others}, " ")
    return replace(project, scenarios=(*others, replace(scenario, name=name)))


def volume_in(project: Project, scenario: Scenario, product: str) -> float:
    own = next(routing.volume for routing in project.routings if routing.product == product)
    return scenario.volumes.get(product, own * scenario.scale)


def scaled(project: Project, scenario: Scenario, factors: Mapping[str, float]) -> Scenario:
    """With the volumes of these products multiplied."""
    volumes = {
        product: float(f"{volume_in(project, scenario, product) * factor:.12g}")
        for product, factor in factors.items()
    }
    return replace(scenario, volumes={**scenario.volumes, **volumes})


def scaled_all(scenario: Scenario, factor: float) -> Scenario:
    return replace(
        scenario,
        scale=float(f"{scenario.scale * factor:.12g}"),
        volumes={name: float(f"{v * factor:.12g}") for name, v in scenario.volumes.items()},
        flows=tuple(replace(f, amount=float(f"{f.amount * factor:.12g}")) for f in scenario.flows),
    )


def with_volume(scenario: Scenario, product: str, volume: float | None) -> Scenario:
    """With None, it follows the project's again."""
    others = {name: was for name, was in scenario.volumes.items() if name != product}
    return replace(scenario, volumes=others if volume is None else {**others, product: volume})


def with_trips(scenario: Scenario, pair: Pair, amount: float | None) -> Scenario:
    """With None, they follow the project's again."""
    others = tuple(flow for flow in scenario.flows if (flow.source, flow.target) != pair)
    own = () if amount is None else (ScenarioFlow(*pair, amount),)
    return replace(scenario, flows=others + own)


def entered_trips(project: Project) -> dict[Pair, float]:
    """By pair, apart from the routings'. A pair that only a scenario has comes last, with 0."""
    routed, trips = {routing.product for routing in project.routings}, dict[Pair, float]()
    for flow in project.demand.flows if project.scenarios else project.flows:
        if flow.product not in routed:
            pair = flow.source, flow.target
            trips[pair] = trips.get(pair, 0.0) + flow.amount
    return trips


def without_deleted_flows(before: Project, after: Project) -> Project:
    """`after`, where a pair whose last flow is gone has no trips in any scenario either."""
    if not after.scenarios:
        return after
    was, now = (entered_trips(replace(each, scenarios=())).keys() for each in (before, after))
    return without_pairs(after, was - now) if was - now else after


def without_pairs(project: Project, pairs: Collection[Pair]) -> Project:
    scenarios = (
        replace(s, flows=tuple(f for f in s.flows if (f.source, f.target) not in pairs))
        for s in project.scenarios
    )
    return replace(project, scenarios=tuple(scenarios))
