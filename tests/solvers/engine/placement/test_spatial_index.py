"""The index of near facilities, in a data too large for one word of bits."""

import itertools

import numpy as np
import pytest

from solvers.engine.placement.chain import MarkovChain
from solvers.engine.placement.problem import PlacementProblem, RelocationRules
from solvers.evaluation import evaluate
from solvers.geometry.boxes import rectangle
from solvers.model import Facility, Floor, Flow, Layout, Placement, Project, Separation, Site

COUNT, COLUMNS, PITCH = 150, 15, 10.0
WORD_ENDS = (0, 63, 64, 127, 128, COUNT - 1)
PAIRS = tuple(itertools.permutations(WORD_ENDS, 2))
CELLS = {f"f{n}": (PITCH * (n % COLUMNS + 1), PITCH * (n // COLUMNS + 1)) for n in range(COUNT)}


def spread_out(separations=()):
    return Project(
        site=Site(Floor(rectangle(0, 0, 160, 110))),
        facilities=tuple(Facility(name, size=(2.0, 2.0)) for name in CELLS),
        flows=tuple(Flow(a, b, 1.0) for a, b in itertools.pairwise(CELLS)),
        separations=separations,
    )


def overlaps_beside(chain, mover, other, offset):
    """How many overlaps the kernel counts with one facility moved next to another."""
    x, y = CELLS[f"f{other}"]
    centres = CELLS | {f"f{mover}": (x + offset, y)}
    layout = Layout(placements={name: Placement(centre) for name, centre in centres.items()})
    chain.start_from(chain.places_of(layout))
    assert bool(chain.annealing["overlaps"]) != evaluate(chain.problem.project, layout).valid
    return chain.annealing["overlaps"]


def test_overlaps_are_found_whichever_words_the_facilities_are_in():
    chain = MarkovChain(PlacementProblem(spread_out(), RelocationRules()), 0)
    for mover, other in PAIRS:
        assert overlaps_beside(chain, mover, other, 1.9)
        assert not overlaps_beside(chain, mover, other, 2.1)


@pytest.mark.parametrize(("mover", "other"), [(0, 64), (128, 63), (127, COUNT - 1)])
def test_separations_are_found_beyond_the_reach_of_overlaps(mover, other):
    project = spread_out((Separation((f"f{mover}", f"f{other}"), min_gap=4.0),))
    chain = MarkovChain(PlacementProblem(project, RelocationRules()), 0)
    assert overlaps_beside(chain, mover, other, 5.9)
    assert not overlaps_beside(chain, mover, other, 6.1)


def test_the_index_keeps_up_with_many_moves():
    chain = MarkovChain(PlacementProblem(spread_out(), RelocationRules()), 0)
    chain.penalty_weights[:] = chain.annealing["min_penalty_weight"] = chain.flow_weight
    chain.annealing["temperature"] = chain.flow_weight * chain.side
    chain.start_from(chain.scattered())
    chain.run(20_000)
    rebuilt = MarkovChain(chain.problem, 0)
    rebuilt.start_from(chain.state.places)
    assert np.array_equal(chain.state.strips, rebuilt.state.strips)
    assert chain.annealing["overlaps"] == rebuilt.annealing["overlaps"] > 0
