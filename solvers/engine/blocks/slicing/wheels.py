"""Pinwheels: four cells wound round a fifth, which no sequence of cuts can make.

A twisted cut with the pattern on the left stands for the wheel on the right. Without the pattern,
a twist means nothing. Its SIDE and END say which of the four grandchildren is A.

    +---+-------+        +---+-------+
    | A |   B   |        |   |   B   |
    +---+--+----+        | A +--+----+
    |  E   |    |        |   |E |    |
    +------+ C  |        +---+--+ C  |
    |  D   |    |        |  D   |    |
    +------+----+        +------+----+
"""

import math

import numpy as np

from solvers.compiled import routine
from solvers.engine.blocks.lanes import Singles
from solvers.engine.blocks.slicing.trees import (
    AREA,
    CHILD,
    CLAIM,
    END,
    LEFT,
    RATE,
    SIDE,
    TRAIT,
    WIDTH,
    Genes,
)

# In place of the width of the cuts inside a wheel, which have no cells of their own.
IN_PINWHEEL = -1.0
MIN_SHARE = 1e-6


@routine
def can_twist(genes: Genes, cuts: int, cut: int, trait: int) -> bool:
    side, end = (trait >> SIDE) & 1, (trait >> END) & 1
    near, far = int(genes[CHILD, 2 * cut + side]), int(genes[CHILD, 2 * cut + 1 - side])
    if near >= cuts or far >= cuts:
        return False
    inner = int(genes[CHILD, 2 * far + end])
    crossing = (int(genes[TRAIT, near]) ^ trait) & (int(genes[TRAIT, far]) ^ trait)
    return inner < cuts and (crossing & ~(int(genes[TRAIT, inner]) ^ trait) & 1) == 1


@routine
def _lay_out_pinwheel(genes: Genes, cut: int, nodes: Singles) -> bool:
    """Give the five parts their cells, unless one has no area."""
    trait = int(genes[TRAIT, cut])
    side, end, rate = (trait >> SIDE) & 1, (trait >> END) & 1, nodes[RATE, cut]
    near, far = int(genes[CHILD, 2 * cut + side]), int(genes[CHILD, 2 * cut + 1 - side])
    inner = int(genes[CHILD, 2 * far + end])
    slots = (
        2 * near + end,
        2 * near + 1 - end,
        2 * far + 1 - end,
        2 * inner + 1 - side,
        2 * inner + side,
    )
    a, b = _weight(genes, slots[0], nodes, rate), _weight(genes, slots[1], nodes, rate)
    c, d = _weight(genes, slots[2], nodes, rate), _weight(genes, slots[3], nodes, rate)
    e = _weight(genes, slots[4], nodes, rate)
    whole = a + b + c + d + e
    if min(min(a, b), min(min(c, d), e)) < MIN_SHARE * whole:
        return False
    u1, u2, v1, v2 = _lines(a / whole, b / whole, c / whole, d / whole)
    along_u = (0.0, u1), (u1, 1.0), (u2, 1.0), (0.0, u2), (u1, u2)
    along_v = (0.0, v2), (0.0, v1), (v1, 1.0), (v2, 1.0), (v1, v2)
    for part in range(5):
        node = int(genes[CHILD, slots[part]])
        _stretch(nodes, cut, node, trait & 1, along_u[part], end)
        _stretch(nodes, cut, node, 1 - (trait & 1), along_v[part], side)
        nodes[RATE, node] = rate
    nodes[WIDTH, near] = nodes[WIDTH, far] = nodes[WIDTH, inner] = IN_PINWHEEL
    return True


@routine
def _weight(genes: Genes, slot: int, nodes: Singles, rate: float) -> float:
    node = genes[CHILD, slot]
    return float(np.float64(nodes[AREA, node] + rate * nodes[CLAIM, node]))


@routine
def _lines(a: float, b: float, c: float, d: float) -> tuple[float, float, float, float]:
    """In the unit square, from A's corner: the two lines across u and the two across v.

    The areas of A, B and D give each line in terms of u1, and that of C a quadratic for it.
    """
    middle, last = (1 - d) * (1 - b) + a - c * (1 + a), a * (1 - b - c)
    u1 = 2 * last / (middle + math.sqrt(max(middle * middle - 4 * (1 - c - d) * last, 0.0)))
    return u1, d * u1 / (u1 - a), b / (1 - u1), a / u1


@routine
def _stretch(
    nodes: Singles, cut: int, node: int, axis: int, span: tuple[float, float], backwards: int
) -> None:
    length = nodes[WIDTH + axis, cut]
    nodes[LEFT + axis, node] = nodes[LEFT + axis, cut] + length * (
        1 - span[1] if backwards else span[0]
    )
    nodes[WIDTH + axis, node] = length * (span[1] - span[0])
