"""Keeping the flows that follow from routings in step with them."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from solvers.model.relations import Flow, Routing


def out_of_step(flows: Sequence[Flow], routings: Iterable[Routing]) -> dict[str, list[Flow]]:
    """For each product whose flows differ from its routing, the flows that it should have.

    Unit costs and ports are kept, and vehicles where the routing names none. A routing whose steps
    all have flows without a product, and that has none of its own, was entered by hand.
    """
    by_product: dict[str | None, list[Flow]] = defaultdict(list)
    for flow in flows:
        by_product[flow.product].append(flow)
    by_hand, stale = {(flow.source, flow.target) for flow in by_product[None]}, {}
    # Validation refuses the others, with the place.
    for routing in (routing for routing in routings if routing.per_trip > 0):
        had = {(flow.source, flow.target): flow for flow in by_product[routing.product]}
        if routing.step_vehicles:
            had = {pair: replace(flow, vehicle=None) for pair, flow in had.items()}
        wanted = [_like(flow, had.get((flow.source, flow.target))) for flow in routing.flows()]
        is_by_hand = not had and all((flow.source, flow.target) in by_hand for flow in wanted)
        if not is_by_hand and _counted(wanted) != _counted(by_product[routing.product]):
            stale[routing.product] = wanted
    return stale


def in_step(
    flows: tuple[Flow, ...], routings: Sequence[Routing], before: Sequence[Routing] | None
) -> tuple[Flow, ...]:
    """`flows` after the routings have changed from `before`, which is None in a new project."""
    if before is None:
        stale = out_of_step(flows, (routing for routing in routings if not routing.own_flows))
    else:
        was = {routing.product: routing for routing in before}
        changed = [routing for routing in routings if routing != was.get(routing.product)]
        # A vehicle that came from the former routing is not the flow's own.
        given = {_way(f) for r in changed if r.product in was for f in was[r.product].flows()}
        flows = tuple(
            replace(f, vehicle=None) if f.vehicle and _way(f) in given else f for f in flows
        )
        stale = out_of_step(flows, changed)
        stale |= {product: [] for product in was.keys() - {r.product for r in routings}}
    kept = (flow for flow in flows if flow.product not in stale)
    return (*kept, *(flow for each in stale.values() for flow in each)) if stale else flows


def _like(flow: Flow, old: Flow | None) -> Flow:
    if old is None:
        return flow
    return replace(old, amount=flow.amount, vehicle=flow.vehicle or old.vehicle)


def _way(flow: Flow) -> tuple[str | None, ...]:
    return flow.product, flow.source, flow.target, flow.vehicle


def _counted(flows: Iterable[Flow]) -> Counter[tuple[object, ...]]:
    """Without the last digits of the amounts."""
    return Counter((_way(flow), f"{flow.amount:.9g}") for flow in flows)
