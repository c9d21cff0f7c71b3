"""The cost that goes with a frame of an annealer."""

import math

from solvers.geometry.arrays import Floats


def cost_of_flows(trip_costs: Floats, flow_weights: Floats, no_route: float) -> float:
    """Without ratings and other pulls, which have no flow weight. NaN if a flow has no route."""
    is_flow = flow_weights > 0
    costs = trip_costs[: len(is_flow)][is_flow]
    is_routed = (costs < 0.99 * no_route * flow_weights[is_flow]).all()
    return float(costs.sum()) if is_routed else math.nan
