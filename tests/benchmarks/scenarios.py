"""The search over scenarios against enumeration, and the two aims side by side on a larger plant.

python -m tests.benchmarks.scenarios [--cases N] [--seconds S | --iterations N] [--plant FILE]
"""

import argparse
import random
from dataclasses import replace

import numpy as np

from designer import load
from solvers.model import Scenario, ScenarioFlow
from solvers.search.options import Options
from solvers.search.running import solve
from tests.solvers.engine.scenario_cases import grid, row

KINDS = {
    "row of 6": lambda seed: row(seed, 6),
    "row of 8": lambda seed: row(seed, 8),
    "grid of 2 × 3": lambda seed: grid(seed, 3, 2),
    "grid of 2 × 4": lambda seed: grid(seed, 4, 2),
}


def against_enumeration(cases, options):
    for name, make in KINDS.items():
        excess, gaps = [], []
        for project, costs in map(make, range(cases)):
            mean = solve(project, options).best.verdict.cost
            excess.append(mean / (costs @ project.demand.shares).min() - 1)
            found = solve(project, replace(options, aim="regret")).best.verdict.scenario_costs
            least = costs.min(axis=0)
            gaps.append((found / least).max() - (costs / least).max(axis=1).min())
        for aim, off in (("weighted", excess), ("regret", gaps)):
            optimal = sum(each < 1e-5 for each in off)
            print(f"{name}, {aim}: {optimal} of {cases} optimal, worst {max(off):.2%} off")


def side_by_side(path, options):
    """Each scenario multiplies each flow by a random factor."""
    project, draw = load(path), random.Random(0)

    def future(number):
        flows = (
            ScenarioFlow(f.source, f.target, f.amount * draw.lognormvariate(0, 1))
            for f in project.flows
        )
        return Scenario(f"future {number}", 4 - number, flows=tuple(flows))

    project = replace(project, routings=(), scenarios=tuple(map(future, range(4))))
    alone = [solve(project.in_scenario(n), options).best.verdict.cost for n in range(4)]
    for aim in ("weighted", "regret"):
        for seed in range(3):
            verdict = solve(project, replace(options, aim=aim, seed=seed)).best.verdict
            worst = (np.array(verdict.scenario_costs) / alone).max() - 1
            print(
                f"{aim}, seed {seed}: weighted cost {verdict.cost:,.0f}, worst regret {worst:.1%}"
            )


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("--cases", type=int, default=20)
    parser.add_argument("--seconds", type=float)
    parser.add_argument("--iterations", type=int)
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--plant")
    args = parser.parse_args()
    budget = Options(seconds=args.seconds, iterations=args.iterations, threads=args.threads)
    side_by_side(args.plant, budget) if args.plant else against_enumeration(args.cases, budget)
