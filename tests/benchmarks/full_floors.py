"""How often `auto` finds a layout of an exactly full floor with locked and rigid facilities.

    python -m tests.benchmarks.full_floors [--floors 100] [--seconds 10] [--first 0]

Each floor is cut into its facilities at random, so a layout exists. Only the locked ones keep
their places. Half of the floors are cut at multiples of 0.1 m, and half anywhere.
"""

import argparse
import statistics

import numpy as np

from tests.benchmarks.engine.report import table
from tests.benchmarks.first_layout import seconds_to_first
from tests.solvers.engine.blocks import floors

SIZES = range(6, 31)
BANDS = (6, 12), (13, 18), (19, 24), (25, 30)


def full_floor(seed):
    """A hall, an L or two halls, with one to three locked and one to three rigid facilities."""
    rng = np.random.default_rng([seed, 1])
    make = rng.choice([floors.hall, floors.hall, floors.l_shape, floors.two_halls])
    rigid, locked = rng.integers(1, 4, 2).tolist()
    count, step = int(rng.choice(SIZES)), 0.1 * (seed % 2)
    return floors.unplaced(make(count, seed, rigid=rigid, locked=locked, step=step))


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--floors", type=int, default=100)
    parser.add_argument("--first", type=int, default=0, help="the first floor's seed")
    parser.add_argument("--seconds", type=float, default=10.0)
    arguments = parser.parse_args()
    runs = []
    for seed in range(arguments.first, arguments.first + arguments.floors):
        project = full_floor(seed)
        runs.append((len(project.facilities), seconds_to_first(project, arguments.seconds)))
    rows = []
    for low, high in (*BANDS, (SIZES[0], SIZES[-1])):
        own = [seconds for count, seconds in runs if low <= count <= high]
        found = [seconds for seconds in own if seconds < np.inf]
        median = f"{statistics.median(found):.2f}" if found else "–"
        rows.append([f"{low} to {high}", len(own), len(found), median])
    print(table(["facilities", "floors", "valid", "median s to the first"], rows))


if __name__ == "__main__":
    main()
