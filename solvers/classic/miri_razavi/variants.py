"""The problem as it is under one choice of structures."""

import numpy as np

from solvers.classic.common.data import (
    END_IN,
    END_OUT,
    FIRST_IN,
    FIRST_OUT,
    SOURCE,
    TARGET,
    Integers,
)
from solvers.classic.common.problem import attractions
from solvers.classic.miri_razavi.site import FloatingSite
from solvers.model import Layout


class Variant:
    def __init__(self, site: FloatingSite, choice: tuple[int, ...], least_group: int) -> None:
        problem, project = site.problem, site.problem.project
        self.structures = {
            cluster.id: cluster.structures[index].id
            for cluster, index in zip(project.clusters, choice, strict=True)
        }
        chosen = Layout(structures=self.structures)
        self.fixed_cost = sum(structure.fixed_cost for structure in project.structures_in(chosen))
        self.data = site.loosened(problem.data_for(project.flows_in(chosen)))
        self.present = np.zeros(len(problem.start), bool)
        self.present[[problem.number[f.id] for f in project.facilities_in(chosen)]] = True
        self.free = problem.free[self.present[problem.free]]
        self.attractions = attractions(self.data)
        links = self.data.links
        heaviest = np.argsort(-self.data.weights, kind="stable").astype(np.int64)
        self.links = [
            heaviest[(links[heaviest, SOURCE] == facility) ^ (links[heaviest, TARGET] == facility)]
            for facility in range(len(self.present))
        ]
        pairs = (links[:, END_OUT] - links[:, FIRST_OUT]) * (links[:, END_IN] - links[:, FIRST_IN])
        self.max_port_lines = max(int(pairs[own].sum()) for own in self.links)
        self._least_group = least_group
        self._groups: dict[int, Integers] = {}

    def split_group(self, facility: int) -> Integers:
        """Section 4-2-4: the linked facilities, topped up with those most linked to the group."""
        if facility not in self._groups:
            members = self.attractions[facility] > 0
            members[facility] = True
            while members.sum() <= min(self._least_group, self.present.sum() - 1):
                pulls = np.where(self.present & ~members, self.attractions[members].sum(axis=0), -1)
                members[pulls.argmax()] = True
            members[facility] = False
            self._groups[facility] = np.flatnonzero(members).astype(np.int64)
        return self._groups[facility]
