"""A forest of slicing trees, one for each room, and the moves that change it.

Nodes below `cuts` are cuts, the others leaves. Cut `c` has its children in the slots `2c` (left
or below) and `2c + 1`; the slots from `2 * cuts` on hold the roots of the rooms.
"""

import numpy as np
from numpy.typing import NDArray

from solvers.compiled import inlined
from solvers.compiled.random import Generator, below

Genes = NDArray[np.uint32]

# The rows of `Genes`. A leaf's TRAIT is its claim on the room's spare area. A cut's has bit 0 set
# if its children stand side by side, and three more bits for making it a pinwheel.
CHILD, SLOT, TRAIT = range(3)
TWISTED, SIDE, END = 1, 2, 3
GREATEST_CLAIM = 4096


@inlined
def _attach(genes: Genes, slot: int, node: int) -> None:
    genes[CHILD, slot] = node
    genes[SLOT, node] = slot


@inlined
def holds(genes: Genes, cuts: int, upper: int, node: int) -> bool:
    """Whether `node` is `upper` or lies below it."""
    while node != upper:
        node = int(genes[SLOT, node]) // 2
        if node >= cuts:
            return False
    return True


@inlined
def climb(genes: Genes, cuts: int, node: int, levels: int) -> int:
    for _ in range(levels):
        parent = int(genes[SLOT, node]) // 2
        if parent < cuts:
            node = parent
    return node


@inlined
def nearby(genes: Genes, cuts: int, node: int, rng: Generator) -> int:
    """A node a few steps away in the tree."""
    node = climb(genes, cuts, node, 1 + below(rng, 4))
    for _ in range(below(rng, 5)):
        if node < cuts:
            node = int(genes[CHILD, 2 * node + below(rng, 2)])
    return node


@inlined
def exchange(genes: Genes, cuts: int, one: int, other: int) -> bool:
    if one == other or (one < cuts and holds(genes, cuts, one, other)):
        return False
    if other < cuts and holds(genes, cuts, other, one):
        return False
    slot = int(genes[SLOT, one])
    _attach(genes, int(genes[SLOT, other]), one)
    _attach(genes, slot, other)
    return True


@inlined
def graft(genes: Genes, cuts: int, node: int, beside: int, side: int) -> bool:
    """Subtree prune and regraft: move `node` to one of the four sides of `beside`."""
    slot = int(genes[SLOT, node])
    cut = slot // 2
    if cut >= cuts or beside in (cut, node) or (node < cuts and holds(genes, cuts, node, beside)):
        return False
    _attach(genes, int(genes[SLOT, cut]), int(genes[CHILD, slot ^ 1]))
    _attach(genes, int(genes[SLOT, beside]), cut)
    _attach(genes, 2 * cut + side % 2, node)
    _attach(genes, 2 * cut + 1 - side % 2, beside)
    genes[TRAIT, cut] = side // 2
    return True


@inlined
def reflect(genes: Genes, cuts: int, top: int, symmetry: int, stack: Genes) -> None:
    """Mirror a subtree in y (bit 0 of `symmetry`), in x (bit 1) and in the diagonal (bit 2)."""
    stack[0], waiting = top, 1
    while waiting:
        waiting -= 1
        cut = int(stack[waiting])
        trait = int(genes[TRAIT, cut])
        mirrored, crosswise = (symmetry >> (trait & 1)) & 1, (symmetry >> (~trait & 1)) & 1
        first, second = int(genes[CHILD, 2 * cut]), int(genes[CHILD, 2 * cut + 1])
        _attach(genes, 2 * cut + mirrored, first)
        _attach(genes, 2 * cut + 1 - mirrored, second)
        genes[TRAIT, cut] = trait ^ (symmetry >> 2) ^ (mirrored << SIDE) ^ (crosswise << END)
        stack[waiting] = first
        waiting += first < cuts
        stack[waiting] = second
        waiting += second < cuts


@inlined
def change_claim(genes: Genes, leaf: int, least: int, rng: Generator) -> bool:
    """Change a leaf's claim on the spare area, by steps of all sizes."""
    claim = int(genes[TRAIT, leaf])
    reach = GREATEST_CLAIM >> (2 + below(rng, 9))
    wanted = claim + below(rng, 2 * reach + 1) - reach if below(rng, 8) else 0
    genes[TRAIT, leaf] = min(max(wanted, least), GREATEST_CLAIM)
    return genes[TRAIT, leaf] != claim
