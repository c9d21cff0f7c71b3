"""The distances that pairs of units keep, as rows that the overlap loop reads."""

import numpy as np

from solvers.engine.placement import tables
from solvers.engine.placement.tables import Records
from solvers.model import Project


def separation_rules(project: Project, units: Records) -> Records:
    """The distinct blocks of separations; block 0 has none. Notes each unit's block."""
    number = {facility.id: unit for unit, facility in enumerate(project.facilities)}
    free = np.array([[tables.NO_GAP], [tables.NO_GAP], [0.0]]).repeat(len(units), axis=1)
    own: dict[int, Records] = {}
    for rule in project.separations:
        pair = [number[name] for name in rule.between]
        wanted = (*(rule.gaps or (tables.NO_GAP, tables.NO_GAP)), rule.min_centres or 0.0)
        for unit, other in (pair, pair[::-1]):
            block = own[unit] = own[unit] if unit in own else free.copy()
            block[:, other] = np.maximum(block[:, other], wanted)
    blocks = {free.tobytes(): (0, free)}
    for unit, block in own.items():
        units["rule_row"][unit] = blocks.setdefault(block.tobytes(), (len(blocks), block))[0]
        units["separation"][unit] = block.max()
    return np.stack([block for _, block in blocks.values()])


def separated_sets(rules: Records) -> Records:
    """For each block, a bit for each unit that it has a separation from."""
    members = np.pad((rules > 0).any(axis=1), ((0, 0), (0, -rules.shape[2] % 64)))
    return np.packbits(members, axis=1, bitorder="little").view("<u8")
