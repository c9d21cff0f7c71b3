"""What a user could pick instead. Each returns a layout, its history and the seconds taken."""

import math
import time

import numpy as np

from solvers.model import Layout, Placement


def quadratic_assignment(project, job):
    """SciPy's fast approximate QAP from random starts, on equal rectangles that fill the floor."""
    from scipy import optimize

    names = [facility.id for facility in project.facilities]
    size, corners = np.array(project.facilities[0].size), np.array(project.site.floor.outline)
    columns, rows = np.rint(np.ptp(corners, axis=0) / size).astype(int)
    cells = corners.min(0) + (np.argwhere(np.ones((columns, rows))) + 0.5) * size
    distances = np.abs(cells[:, None] - cells).sum(2)
    flows = np.zeros_like(distances)
    for flow in project.flows:
        flows[names.index(flow.source), names.index(flow.target)] += flow.weight
    flows = (flows + flows.T) / 2
    options = {"P0": "randomized", "rng": np.random.default_rng(job.seed)}
    began, best, history = time.monotonic(), None, []
    while (seconds := time.monotonic() - began) < job.seconds:
        found = optimize.quadratic_assignment(flows, distances, options=options)
        if best is None or found.fun < best.fun:
            best = found
            history.append((time.monotonic() - began, float(found.fun)))
    centres = map(tuple, cells[best.col_ind].tolist())
    return (
        Layout(placements=dict(zip(names, map(Placement, centres), strict=True))),
        history,
        seconds,
    )


def cp_sat(project, job):
    """OR-Tools' no-overlap model, for rigid facilities on open ground with rectilinear flows."""
    from ortools.sat.python import cp_model

    step = math.gcd(*(round(side * 1000) for f in project.facilities for side in f.size)) / 2000
    halves = {f.id: [round(side / step / 2) for side in f.size] for f in project.facilities}
    reach = round(3 * math.sqrt(sum(4 * a * b for a, b in halves.values())))
    model, centres, turned, spans = cp_model.CpModel(), {}, {}, ([], [])
    for name, half in halves.items():
        turned[name] = model.new_bool_var("")
        centres[name] = [model.new_int_var(0, reach, "") for _ in spans]
        for axis, centre in enumerate(centres[name]):
            arm = half[axis] + (half[1 - axis] - half[axis]) * turned[name]
            start, end = (model.new_int_var(-reach, 2 * reach, "") for _ in range(2))
            model.add(start == centre - arm)
            spans[axis].append(model.new_interval_var(start, 2 * arm, end, ""))
    model.add_no_overlap_2d(*spans)
    cost = 0
    for flow in project.flows:
        lengths = [model.new_int_var(0, reach, "") for _ in spans]
        for length, a, b in zip(lengths, centres[flow.source], centres[flow.target], strict=True):
            model.add_abs_equality(length, a - b)
        model.add(sum(lengths) >= min(halves[flow.source]) + min(halves[flow.target]))
        cost += flow.weight * step * sum(lengths)
    model.minimize(cost)
    history = []

    class Watcher(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self):
            history.append((self.wall_time, self.objective_value))

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = job.seconds
    solver.parameters.num_workers, solver.parameters.random_seed = job.threads, job.seed
    solver.solve(model, Watcher())
    if not history:
        return None, history, solver.wall_time
    placements = {
        name: Placement(
            tuple(solver.value(along) * step for along in centre),
            turn=90.0 * solver.value(turned[name]),
        )
        for name, centre in centres.items()
    }
    return Layout(placements=placements), history, solver.wall_time


PEERS = {"scipy": quadratic_assignment, "cp-sat": cp_sat}
