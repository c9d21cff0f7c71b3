"""Small plants with scenarios, of which every layout can be listed."""

import random
from itertools import combinations, permutations

import numpy as np

from solvers.model import Flow, Scenario, ScenarioFlow
from tests.solvers.evaluation.plans import floor, machine, plan


def row(seed, count):
    """Machines of unequal lengths fill a corridor, so a layout is their order."""
    draw = random.Random(seed)
    lengths = np.array([draw.randint(2, 6) for _ in range(count)])
    orders = np.array(list(permutations(range(count))))
    xs = np.empty(orders.shape)
    np.put_along_axis(xs, orders, lengths[orders].cumsum(axis=1) - lengths[orders] / 2, axis=1)
    sizes = [(float(length), 1.0) for length in lengths]
    return _case(draw, sizes, floor(float(lengths.sum()), 1), xs[..., None])


def grid(seed, across, up):
    """Equal machines fill a hall, so a layout is an assignment to its cells."""
    cells = [(2 * x + 1, 2 * y + 1) for x in range(across) for y in range(up)]
    centres = np.array(list(permutations(cells)), float)
    return _case(random.Random(seed), [(2, 2)] * len(cells), floor(2 * across, 2 * up), centres)


def _case(draw, sizes, hall, centres):
    """The project, and the cost of every layout in each of its three scenarios."""
    pairs = list(combinations(range(len(sizes)), 2))
    amounts = [[draw.randint(1, 40) * (draw.random() < 0.5) for _ in pairs] for _ in range(3)]
    scenarios = tuple(
        Scenario(
            f"future {number}",
            weight,
            flows=tuple(
                ScenarioFlow(f"m{a}", f"m{b}", amount)
                for (a, b), amount in zip(pairs, own, strict=True)
            ),
        )
        for number, (weight, own) in enumerate(zip((5, 2, 1), amounts, strict=True))
    )
    machines = (machine(f"m{n}", size, turns=(0.0,)) for n, size in enumerate(sizes))
    project = plan(*machines, floor=hall, flows=(Flow("m0", "m1", 7),), scenarios=scenarios)
    apart = np.array([np.abs(centres[:, a] - centres[:, b]).sum(axis=1) for a, b in pairs])
    return project, (np.array(amounts) @ apart).T
