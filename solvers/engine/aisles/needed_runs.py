"""The short runs that a concept starts from: for facilities that cannot go to an aisle."""

from collections.abc import Iterator

import numpy as np

from solvers.engine.aisles.chain import Run
from solvers.engine.aisles.data import BY_PASSAGE, FOLLOWS_AISLES, Item
from solvers.engine.aisles.lines import FreeLines
from solvers.engine.aisles.problem import AisleProblem
from solvers.geometry.boxes import middle

# Rows that are upright have the first directions, and opposite ones are two apart.
UPRIGHT = 4


def needed_runs(
    problem: AisleProblem, lines: FreeLines, random: np.random.Generator
) -> Iterator[Run]:
    """One for each facility that must front a passage, and is locked or stands against a wall."""
    if problem.drawn_kind != BY_PASSAGE:
        return
    for spec, item in zip(problem.specs, problem.data.items, strict=False):
        needs, run = problem.data.needs[item["first_need"] :][: item["need_count"]], None
        if spec.is_locked and not needs["is_met_initially"].all():
            run = _along_locked(problem, lines, item, random)
        elif len(needs) > 1 and needs["kinds"][0] != needs["kinds"][-1] == BY_PASSAGE:
            run = _off_a_wall(problem, lines, item, random)
        if run:
            yield run


def _along_locked(
    problem: AisleProblem, lines: FreeLines, item: Item, random: np.random.Generator
) -> Run | None:
    """On the side that its ports face, or else one towards the middle of the building."""
    data, at = problem.data, (float(item["initial_x"]), float(item["initial_y"]))
    pose = data.poses[item["initial_pose"]]
    ports = data.ports[pose["first_port"] :][: item["access_count"]]
    is_driven_to = data.travellers["mode"][ports["traveller"]] >= FOLLOWS_AISLES
    facing = data.stands[ports["first_stand"][is_driven_to & (ports["stand_count"] == 1)]]
    options = []
    for axis, sign in ((0, -1), (0, 1), (1, -1), (1, 1)):
        across, along = "yx"[axis], "xy"[axis]
        offset = at[1 - axis] + pose[f"{across}{int(sign > 0)}"] + sign * lines.half
        low, high = at[axis] + pose[f"{along}0"], at[axis] + pose[f"{along}1"]
        if run := lines.stretch(axis, float(offset), low, high):
            inwards = sign * (middle(problem.box)[1 - axis] - offset) > 0
            options.append(
                (2 * sign * facing[f"out_{across}"].sum() + inwards + random.random(), run)
            )
    return max(options)[1] if options else None


def _off_a_wall(
    problem: AisleProblem, lines: FreeLines, item: Item, random: np.random.Generator
) -> Run | None:
    """Along one of the walls that suit it, and as far from it as the facility is deep."""
    data, walls = problem.data, problem.walls
    walls = walls[(walls["kind"] & item["rows_wanted"] > 0) & (walls["direction"] < UPRIGHT)]
    if not len(walls):
        return None
    lengths = walls["high"] - walls["low"]
    wall = walls[random.choice(len(walls), p=lengths / lengths.sum())]
    direction, directions = wall["direction"], len(data.ranked_poses)
    first = data.poses["first_contact"][data.ranked_poses[direction, item["first_pose"]]]
    back = data.contacts[first + direction]
    front = data.contacts[first + (item["need_count"] - 1) * directions + (direction + 2) % UPRIGHT]
    away = wall["edge"] + back["flush"] + front["flush"] + lines.half
    place = complex(random.uniform(wall["low"], wall["high"]), away) * complex(
        wall["ny"], -wall["nx"]
    )
    axis = int(direction % 2)
    along, offset = (place.imag, place.real) if axis else (place.real, place.imag)
    side = float(item["side"])
    return lines.stretch(axis, offset, along - side, along + side) if np.isfinite(away) else None
