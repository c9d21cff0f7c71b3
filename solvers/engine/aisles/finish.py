"""From a solution to a layout that looks planned: no needless aisle, no dead end, round figures."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from solvers.engine.aisles.chain import AisleChain, AisleSolution, Run
from solvers.engine.aisles.cooling import Cooler
from solvers.engine.aisles.data import BY_PASSAGE, FOLLOWS_AISLES
from solvers.engine.aisles.problem import AisleProblem
from solvers.model import Layout, LayoutPassage, Point

PROHIBITIVE = 1e5
# Putting edges on round figures may cost about this share.
ALIGNMENT_LOSS = 2e-4


def layout_of(chain: AisleChain, solution: AisleSolution) -> Layout:
    """With its aisles cut back to the last thing that each serves."""
    runs: Sequence[Run] = ()
    if chain.problem.drawn_kind == BY_PASSAGE:
        chain.load(solution)
        runs = _trimmed(chain, solution.runs)
    return chain.problem.layout(solution.positions, passages_of(chain.problem, runs))


def pruned(chain: AisleChain, solution: AisleSolution) -> AisleSolution:
    """Without the runs, and their ends beyond a junction, that save nothing."""
    if chain.problem.drawn_kind != BY_PASSAGE or not solution.is_valid:
        return solution
    chain.load(solution)
    networks, solution, index = chain.annealing["networks"], chain.current(), 0
    while index < len(solution.runs):
        for runs in _shorter(solution.runs, index):
            chain.start_from(solution.positions, runs, solution.is_exact)
            found = chain.current()
            if (
                found.is_valid
                and found.cost < solution.cost
                and chain.annealing["networks"] <= networks
            ):
                # Without this one, an earlier run may have lost its purpose.
                index = -1 if len(runs) < len(solution.runs) else index - 1
                solution = found
                break
        index += 1
    return solution


def _shorter(runs: tuple[Run, ...], index: int) -> Iterator[tuple[Run, ...]]:
    run, before, after = runs[index], runs[:index], runs[index + 1 :]
    yield *before, *after
    met = sorted(
        r.offset
        for r in runs
        if r.axis != run.axis and r.low <= run.offset <= r.high and run.low < r.offset < run.high
    )
    if met:
        yield *before, run._replace(low=met[0]), *after
        yield *before, run._replace(high=met[-1]), *after


def aligned(cooler: Cooler, solution: AisleSolution) -> AisleSolution:
    """With aisles and edges on round figures, where that costs next to nothing."""
    chain, annealing, count = cooler.chain, cooler.chain.annealing, len(cooler.chain.data.items)
    chain.load(solution)
    chain.state.penalty_weights[:] = annealing["min_penalty_weight"] = (
        PROHIBITIVE * chain.problem.flow_weight
    )
    annealing["temperature"], annealing["focus"] = solution.cost * ALIGNMENT_LOSS / count, 0.0
    annealing["aisle_share"], annealing["allowed_overlap"] = 0.0 if solution.is_exact else 0.02, 0.0
    coarse = 10.0 ** math.floor(math.log10(chain.problem.side / 10))
    for grid in (coarse / 10, coarse):
        annealing["alignment_grid"] = grid
        chain.run(12 * count)
    annealing["alignment_grid"] = 0.0
    return found if (found := chain.current()).is_valid else solution


def _trimmed(chain: AisleChain, runs: Sequence[Run]) -> list[Run]:
    data, state, given = chain.data, chain.state, len(chain.problem.given)
    first_port = data.poses["first_port"][state.positions["pose"][data.owners]]
    ports = data.ports[
        first_port + np.arange(len(data.owners)) - data.items["first_access"][data.owners]
    ]
    accesses = state.accesses[: len(ports)][
        data.travellers["mode"][ports["traveller"]] == FOLLOWS_AISLES
    ]
    fronts, found = list(_frontages(chain)), []
    for number, run in enumerate(runs, given):
        served = accesses["along"][accesses["label"] == number].tolist()
        served += state.junctions[number, : state.aisles["junctions"][number]]["along"].tolist()
        own = [front[1:] for front in fronts if front[0] == number]
        low = min([*served, *(high - length for _, high, length in own)], default=run.low)
        high = max(
            [*served, *(max(low, start) + length for start, _, length in own)], default=run.high
        )
        if high - low < chain.problem.drawn_width / 2:
            low, high = run.low, run.high
        found.append(run._replace(low=low, high=high))
    return found


def _frontages(chain: AisleChain) -> Iterator[tuple[int, float, float, float]]:
    """For each need to front an aisle: which, from where to where, and how much of it."""
    data, rows, slack = chain.data, chain.state.rows, 2 * chain.problem.slack
    active = np.flatnonzero(rows["kind"] == BY_PASSAGE)
    rows = rows[active]
    for item, (x, y, pose, row) in zip(data.items, chain.state.positions.tolist(), strict=False):
        place = complex(x, y) / (rows["ny"] - 1j * rows["nx"])
        for need in np.flatnonzero(
            data.needs["kinds"][item["first_need"] :][: item["need_count"]] == BY_PASSAGE
        ):
            contacts = data.contacts[
                data.poses["first_contact"][pose]
                + need * len(data.ranked_poses)
                + rows["direction"]
            ]
            low, high, back = (
                place.real + contacts["low"],
                place.real + contacts["high"],
                place.imag - rows["edge"],
            )
            is_met = (
                np.minimum(high, rows["high"]) - np.maximum(low, rows["low"])
                >= contacts["length"] - slack
            )
            is_met &= (back <= contacts["reach"] + slack) & (
                back > contacts["flush"] - chain.problem.side / 2 - slack
            )
            if is_met.any():
                best = np.argmax(is_met * (1 + (active == row)))
                ends = sorted((1 - 2 * (active[best] % 2)) * np.array([low[best], high[best]]))
                yield active[best] // 2, ends[0], ends[1], contacts["length"][best] + 10 * slack


def passages_of(problem: AisleProblem, runs: Sequence[Run]) -> list[LayoutPassage]:
    """Runs that end together at a corner make one passage, so that the corner is mitred."""
    reach, lines = (
        problem.drawn_width / 2 + 40 * problem.slack,
        [[run.point(run.low), run.point(run.high)] for run in runs],
    )
    for one, run in enumerate(runs):
        for other, crossing in enumerate(runs[:one]):
            corner = run.point(crossing.offset)
            ends = [
                [math.dist(end, corner) <= reach for end in lines[index]] for index in (one, other)
            ]
            if run.axis != crossing.axis and sum(ends[0]) == sum(ends[1]) == 1:
                lines[one][ends[0].index(True)] = lines[other][ends[1].index(True)] = corner
    taken, found = {passage.id for passage in problem.resolved.site.passages}, list[LayoutPassage]()
    for line in sorted(_chained(lines), key=len, reverse=True):
        name = next(
            name for number in range(1, len(taken) + 2) if (name := f"aisle-{number}") not in taken
        )
        points = tuple(problem.rounded(problem.frame.site_point(*point)) for point in line)
        taken.add(name)
        found.append(LayoutPassage(name, points, problem.drawn_width))
    return found


def _chained(lines: list[list[Point]]) -> Iterator[list[Point]]:
    while lines:
        line = lines.pop(0)
        for _ in range(2):
            while following := next(
                (each for each in lines if line[-1] in (each[0], each[-1])), None
            ):
                lines.remove(following)
                line.append(following[-1] if following[0] == line[-1] else following[0])
            line.reverse()
        yield line
