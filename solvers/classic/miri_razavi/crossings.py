"""Section 4-1-1: the cheapest free place for one unit, among the crossings of a few lines.

A line here is an x or a y for the unit's centre: one that puts a port of it in line with a linked
port, or an edge of it against or in line with another edge, at the distance that the rules want.
"""

import math
from typing import NamedTuple

from solvers.classic.common.roads import Roads, routed_length
from solvers.classic.common.tables import (
    ABSENT,
    BOTTOM,
    CENTRES,
    CLEARANCE,
    END_IN,
    END_OUT,
    FIRST_IN,
    FIRST_OUT,
    HALF_X,
    HALF_Y,
    KIND,
    LEFT,
    QUARTER,
    RIGHT,
    ROUTED,
    SOURCE,
    TARGET,
    TOP,
    Floats,
    Integers,
    Tables,
    X,
    Y,
    cost,
    fits,
    link_length,
    port_at,
    put,
)
from solvers.compiled import inlined, kernel, routine
from solvers.compiled.random import Generator, below

# Columns of `Mesh.best`.
COST, BEST_X, BEST_Y, POSE, TIES = range(5)


class Mesh(NamedTuple):
    # By pose and axis, of which `counts` are in use.
    lines: Floats
    counts: Integers
    # The body must lie in one of these two boxes: the site as it is, and turned.
    windows: Floats
    best: Floats
    # The edges of passages, as boxes without area.
    kerbs: Floats


@kernel
def frame_site(spots: Floats, insets: Floats, sides: Floats, unit: int, windows: Floats) -> None:
    """Eqs. 38 to 46: how far a floating site can reach round the units that are placed."""
    for axis in range(2):
        low, high = math.inf, -math.inf
        for other in range(len(spots)):
            if spots[other, QUARTER] != ABSENT:
                reach = spots[other, HALF_X + axis] + insets[other]
                low = min(low, spots[other, X + axis] - reach)
                high = max(high, spots[other, X + axis] + reach)
        for turned in range(2):
            side = sides[turned, axis]
            room = side - insets[unit] if high - low <= side * (1 + 1e-9) else -math.inf
            windows[turned, LEFT + axis], windows[turned, RIGHT + axis] = high - room, low + room


@kernel
def draw_lines(
    tables: Tables,
    spots: Floats,
    unit: int,
    poses: Floats,
    links: Integers,
    group: Integers,
    mesh: Mesh,
) -> None:
    """From the unit's `links`, the edges of its split `group`, and the site."""
    for pose in range(len(poses)):
        for axis in range(2):
            lines, half = mesh.lines[pose, axis], poses[pose, axis] / 2
            count = _port_lines(tables, spots, unit, int(poses[pose, 2]), links, axis, lines)
            for other in group:
                if spots[other, QUARTER] != ABSENT:
                    centre, reach = spots[other, X + axis], spots[other, HALF_X + axis]
                    beside = reach + half + tables.gaps[unit, other, axis]
                    for away in (beside, reach - half, tables.gaps[unit, other, CENTRES] or beside):
                        lines[count], lines[count + 1] = centre - away, centre + away
                        count += 2
            for box in range(len(tables.keep_outs)):
                away = half + tables.keep_outs[box, CLEARANCE] * tables.limits[unit, CLEARANCE]
                lines[count] = tables.keep_outs[box, LEFT + axis] - away
                lines[count + 1] = tables.keep_outs[box, RIGHT + axis] + away
                count += 2
            for turned in range(2):
                lines[count] = mesh.windows[turned, LEFT + axis] + half
                lines[count + 1] = mesh.windows[turned, RIGHT + axis] - half
                count += 2
            mesh.counts[pose, axis] = _thin_out(lines, count, tables.hair)


@routine
def _port_lines(
    tables: Tables,
    spots: Floats,
    unit: int,
    quarter: int,
    links: Integers,
    axis: int,
    lines: Floats,
) -> int:
    count = 0
    for index in links:
        link = tables.links[index]
        leaves = link[SOURCE] == unit
        other = link[TARGET] if leaves else link[SOURCE]
        if spots[other, QUARTER] != ABSENT:
            for out in range(link[FIRST_OUT], link[END_OUT]):
                for into in range(link[FIRST_IN], link[END_IN]):
                    own, theirs = (out, into) if leaves else (into, out)
                    line = port_at(tables.ports, spots, other, theirs, axis)
                    lines[count] = line - tables.ports[own, quarter, axis]
                    count += 1
    return count


@routine
def _thin_out(lines: Floats, count: int, hair: float) -> int:
    """Drop repeated and infinite lines, and return how many are left."""
    kept = 0
    for index in range(count):
        wanted = abs(lines[index]) < math.inf
        for earlier in range(kept):
            wanted &= abs(lines[earlier] - lines[index]) > hair
        lines[kept] = lines[index]
        kept += wanted
    return kept


@kernel
def try_crossings(
    tables: Tables,
    spots: Floats,
    unit: int,
    poses: Floats,
    links: Integers,
    fronts: bool,
    mesh: Mesh,
    roads: Roads,
    span: tuple[int, int],
    rng: Generator,
) -> None:
    """Improve `mesh.best` along the upright lines numbered in `span`. Ties are drawn by lot."""
    best = mesh.best
    for pose in range(len(poses)):
        for across in range(span[0], min(span[1], mesh.counts[pose, 0])):
            for up in range(mesh.counts[pose, 1]):
                put(spots, unit, mesh.lines[pose, 0, across], mesh.lines[pose, 1, up], poses[pose])
                if not _in_site(mesh.windows, spots, unit, tables.hair):
                    continue
                if fronts and not _fronts(tables, mesh.kerbs, spots, unit):
                    continue
                bar = best[COST] * (1 + 1e-9)
                price = _price(tables, roads, spots, links, bar)
                if price <= bar and fits(tables, spots, unit):
                    best[TIES] = 1 if price < best[COST] * (1 - 1e-9) else best[TIES] + 1
                    if below(rng, int(best[TIES])) == 0:
                        best[COST], best[POSE] = price, pose
                        best[BEST_X], best[BEST_Y] = spots[unit, X], spots[unit, Y]
    put(spots, unit, best[BEST_X], best[BEST_Y], poses[int(best[POSE])])
    if best[COST] == math.inf:
        spots[unit, QUARTER] = ABSENT


@inlined
def _price(tables: Tables, roads: Roads, spots: Floats, links: Integers, bar: float) -> float:
    """The cost of these links, or enough of it to pass `bar`."""
    price = 0.0
    for link in links:
        if tables.links[link, KIND] == ROUTED:
            price += tables.weights[link] * routed_length(tables, roads, spots, link)
        else:
            price += tables.weights[link] * link_length(tables, spots, link)
        if price > bar:
            break
    return price


@routine
def _fronts(tables: Tables, kerbs: Floats, spots: Floats, unit: int) -> bool:
    """Whether the body with its clearance has half its shorter side of passage edge."""
    length, room = 0.0, tables.limits[unit, CLEARANCE] + tables.hair
    x, y = spots[unit, X], spots[unit, Y]
    half_x, half_y = spots[unit, HALF_X] + room, spots[unit, HALF_Y] + room
    for kerb in range(len(kerbs)):
        across = min(kerbs[kerb, RIGHT], x + half_x) - max(kerbs[kerb, LEFT], x - half_x)
        up = min(kerbs[kerb, TOP], y + half_y) - max(kerbs[kerb, BOTTOM], y - half_y)
        length += across + up if min(across, up) >= 0 else 0.0
    return length >= min(half_x, half_y) - room


@inlined
def _in_site(windows: Floats, spots: Floats, unit: int, hair: float) -> bool:
    for turned in range(2):
        inside = True
        for axis in range(2):
            centre, half = spots[unit, X + axis], spots[unit, HALF_X + axis] - hair
            inside &= windows[turned, LEFT + axis] <= centre - half
            inside &= centre + half <= windows[turned, RIGHT + axis]
        if inside:
            return True
    return False


@kernel
def total_cost(tables: Tables, spots: Floats) -> float:
    return cost(tables, spots)
