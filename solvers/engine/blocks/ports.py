"""Turns ports towards their partners, after the annealers have measured between centres."""

from itertools import product

import numpy as np

from solvers.engine.blocks.problem import BlockProblem
from solvers.engine.blocks.shapes import fitting_turns, placement
from solvers.geometry.arrays import Floats
from solvers.model import Flow, Layout, Placement, Point
from solvers.routing.tables.building import distances

PASSES = 2


def with_best_turns(problem: BlockProblem, bodies: Floats) -> Layout:
    layout = problem.layout(bodies)
    placements = dict(layout.placements)
    sizes = (bodies[:, 2:] * problem.scale).tolist()
    ported = [pair for pair in zip(problem.facilities, sizes, strict=True) if pair[0].ports]
    flows: dict[str, list[Flow]] = {facility.id: [] for facility, _ in ported}
    for flow in problem.project.flows:
        for name in flows.keys() & {flow.source, flow.target}:
            flows[name].append(flow)
    for facility, (width, height) in ported * PASSES:
        name, size = facility.id, (width, height)
        centre = placements[name].centre
        choices = [placement(facility, centre, size, t) for t in fitting_turns(facility, size)]
        costs = [_cost(problem, flows[name], placements | {name: choice}) for choice in choices]
        placements[name] = choices[int(np.argmin(costs))]
    return layout.placing(placements)


def _cost(problem: BlockProblem, flows: list[Flow], placements: dict[str, Placement]) -> float:
    facility, firsts = problem.project.facility, []
    trips: list[tuple[Point, Point]] = []
    for flow in flows:
        firsts.append(len(trips))
        outs = facility[flow.source].port_offsets("out", flow.from_port)
        ins = facility[flow.target].port_offsets("in", flow.to_port)
        trips += product(
            map(placements[flow.source].to_site, outs), map(placements[flow.target].to_site, ins)
        )
    if not trips:
        return 0.0
    ends = np.array(trips)
    lengths = np.minimum.reduceat(distances(problem.travel, ends[:, 0], ends[:, 1]), firsts)
    return float(lengths @ [flow.weight for flow in flows])
