"""How a budget is spent: aisle concepts race, and the best are reheated, changed and patched."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from solvers.engine.aisles.chain import AisleSolution, Run
from solvers.engine.aisles.concepts import ConceptMaker
from solvers.engine.aisles.cooling import CoolingPlan
from solvers.engine.aisles.data import ROAMS
from solvers.engine.aisles.parameters import CONCEPTS, EVOLUTION
from solvers.engine.aisles.population import AisleSearch, Lineage
from solvers.engine.placement.cooling import geometric
from solvers.model import Point

# How often a concept or a change is drawn anew if its aisles are not allowed.
MAX_DRAWS = 12


class Evolution:
    def __init__(self, search: AisleSearch) -> None:
        self.search, self.chain, self.cooler = search, search.chain, search.cooler
        self.worker, self.problem, self.random = search.worker, search.problem, search.random
        self._maker = ConceptMaker(self.problem, self.random) if self.problem.drawn_kind else None
        self._lineages: list[Lineage] = []
        # The share of the budget before roaming trips are routed exactly.
        self._until = EVOLUTION.deadline * (1 - self._exact_share())

    def run(self) -> None:
        self._first_layout()
        self._race(EVOLUTION.race_until * self._until)
        self._long_rounds(EVOLUTION.long_rounds_until * self._until)
        self._improve(self._until)
        if self._until < EVOLUTION.deadline and self._lineages:
            self._lineages = [Lineage(self.search.exact(self._ranked()[0].best))]
            self._long_rounds(
                self._until + EVOLUTION.exact_rounds * (EVOLUTION.deadline - self._until)
            )
            self._improve(EVOLUTION.deadline)
        self._report(is_last=True)

    def _exact_share(self) -> float:
        if not self.problem.can_route_exactly or self.problem.is_always_exact:
            return 0.0
        data = self.problem.data
        roams = data.travellers["mode"][data.terms["traveller"]] == ROAMS
        share = data.terms["weight"][roams].sum() / (data.terms["weight"].sum() or 1.0)
        low, high = EVOLUTION.exact_share
        return low + (high - low) * float(share) ** 2

    def _ranked(self) -> list[Lineage]:
        self._lineages.sort(key=lambda lineage: lineage.best.rank)
        return self._lineages

    def _start(self, roominess: float) -> None:
        """Set the chain to a new concept, with the items at random places along it."""
        stays, chain = self.problem.relocation.stay_near_initial, self.chain
        for _ in range(MAX_DRAWS if self._maker else 0):
            assert self._maker is not None
            runs = self._maker.concept(roominess)
            if len(runs) > self.problem.max_drawn:
                roominess *= 0.9
            elif (
                chain.start_from(chain.initial_positions(), runs) if stays else chain.scatter(runs)
            ):
                return
        chain.scatter((), self.problem.is_always_exact)

    def _first_layout(self) -> None:
        """Short rounds on roomy concepts, until one is valid. The current layout is a start too."""
        moves, chain = EVOLUTION.first_moves * self.search.count, self.chain
        if self._is_warm() and chain.start_from(
            chain.initial_positions(), self._current_runs(), self.problem.is_always_exact
        ):
            self._lineages.append(
                Lineage(self.cooler.cool(CoolingPlan(moves, 0.6, may_keep_start=True)))
            )
        while True:
            self._start(self.random.uniform(*CONCEPTS.first_roominess))
            self._lineages.append(
                Lineage(self.cooler.cool(CoolingPlan(moves, deadline=EVOLUTION.deadline)))
            )
            best = self._ranked()[0].best
            is_late = self.worker.progress > EVOLUTION.race_until or self.cooler.is_over
            if ((best.is_valid or is_late) and self.search.offer(best)) or is_late:
                return
            moves *= 1.3

    def _is_warm(self) -> bool:
        items = self.problem.data.items
        return bool((items["initial_pose"] >= 0).all()) and self.worker.index % 2 == 0

    def _current_runs(self) -> list[Run]:
        """The current layout's own passages, where they run along the building."""
        problem, runs = self.problem, list[Run]()
        for passage in (p for p in problem.project.layout.passages if p not in problem.kept):
            points = np.array([problem.frame.point(point) for point in passage.points])
            for start, end in pairwise(points):
                axis = int(abs(end - start).argmax())
                if abs(end - start).min() < 10 * problem.slack:
                    runs.append(
                        Run(
                            axis,
                            float(start[1 - axis]),
                            *sorted((float(start[axis]), float(end[axis]))),
                        )
                    )
        return runs[: problem.max_drawn]

    def _race(self, until: float) -> None:
        """Many starts, each with a round that is just long enough to tell a good one."""
        count, low, high = self.search.count, *EVOLUTION.race_moves
        while self.worker.progress < until and not self.cooler.is_over:
            moves = self.cooler.moves_until(self.worker.progress + until) / EVOLUTION.racers
            self._start(self.random.uniform(*CONCEPTS.roominess))
            plan = CoolingPlan(
                min(max(moves, low * count), high * count), deadline=EVOLUTION.deadline
            )
            self._lineages.append(Lineage(self.cooler.cool(plan)))
            del self._ranked()[EVOLUTION.finalists * 2 :]
        self._report()

    def _long_rounds(self, until: float) -> None:
        """The best starts are annealed again for longer, in turn."""
        turn = 0
        while self.worker.progress < until and not self.cooler.is_over:
            left = self.cooler.moves_until(until)
            most = EVOLUTION.long_moves * self.search.count
            if left < most / 50 and turn:
                break
            lineages = self._ranked()[: EVOLUTION.finalists]
            lineage = lineages[turn % len(lineages)]
            self.chain.load(parent := lineage.best)
            plan = CoolingPlan(
                left / math.ceil(left / most + 1e-9), EVOLUTION.long_start, until, steps=50
            )
            lineage.consider(self.chain, self.cooler.cool(plan), parent)
            turn += 1
        self._report()

    def _improve(self, until: float) -> None:
        """Ever fewer lineages go on, and at last all threads work on the best."""
        worker, begun, reported = self.worker, self.worker.progress, self.worker.progress
        is_shared = bool(worker.options.iterations)  # a repeatable search never waits for another
        while worker.progress < until and not self.cooler.is_over:
            left = 1 - (worker.progress - begun) / (until - begun) / EVOLUTION.share_from
            if left < 0 and not is_shared:
                is_shared, self._lineages = True, [self._shared_lineage()]
            lineages = self._ranked()[: 1 + int(self._breadth() * max(0.0, left))]
            self._vary(lineages[self.random.integers(len(lineages))], until)
            if worker.progress > reported + EVOLUTION.report_every:
                reported = worker.progress
                self._report()
        self._report()

    def _breadth(self) -> float:
        """How many lineages there is time for."""
        moves = self.cooler.moves_until(self.worker.progress + 1) / self.search.count
        return min(EVOLUTION.finalists, moves / EVOLUTION.moves_for_a_lineage)

    def _shared_lineage(self) -> Lineage:
        """The other good ones are offered first, as alternatives."""
        best, *others = self._ranked()
        for lineage in others[: EVOLUTION.alternatives]:
            if lineage.best.is_valid and self.worker.report_is_due:
                self.search.offer(lineage.best)
        shared = self.worker.shared((Lineage, self.problem, best.best.is_exact), lambda: best)
        with shared.lock:
            shared.best = min(shared.best, best.best, key=lambda solution: solution.rank)
        return shared

    def _vary(self, lineage: Lineage, until: float) -> None:
        """Anneal a patch or the whole again, perhaps after changing an aisle."""
        parent, chain, random = lineage.best, self.chain, self.random
        points: Sequence[Point] = ()
        if self._maker and not parent.is_exact and random.random() < EVOLUTION.mutate:
            points = self._mutate(parent)
        patch = self._patch(parent, points)
        chain.confine_to(patch)
        if not points:
            chain.load(parent)
        moves = geometric(*EVOLUTION.patch_moves, random.random()) * len(patch)
        moves_aisles = bool(points) or random.random() < EVOLUTION.patch_moves_aisles
        start = random.uniform(*EVOLUTION.patch_start)
        found = self.cooler.cool(
            CoolingPlan(moves / (1 + 4 * parent.is_exact), start, until, 10, moves_aisles)
        )
        chain.confine_to(None)
        lineage.consider(chain, found, parent)

    def _mutate(self, parent: AisleSolution) -> Sequence[Point]:
        """Set the chain to the solution with changed aisles. Returns where they changed."""
        assert self._maker is not None
        self.chain.load(parent)
        networks = max(1, int(self.chain.annealing["networks"]))
        for _ in range(MAX_DRAWS):
            change = self._maker.mutated(parent.runs)
            if (
                change
                and self.chain.start_from(parent.positions, change[0])
                and self.chain.annealing["networks"] <= networks
            ):
                return change[1]
        return ()

    def _patch(self, parent: AisleSolution, points: Sequence[Point]) -> np.ndarray:
        """The items nearest to these points, or to one, two or three of them."""
        movable, random = self.problem.data.movable, self.random
        centres = (parent.positions["x"] + 1j * parent.positions["y"])[movable]
        if not len(centres):
            return movable
        seeds = [complex(*point) for point in points] or random.choice(
            centres, random.integers(1, 4)
        )
        count = round(
            geometric(*EVOLUTION.patch_sizes, random.random())
        ) + EVOLUTION.more_for_aisles * bool(points)
        distances = abs(centres[:, None] - seeds).min(axis=1)
        if not parent.is_valid:
            self.chain.load(parent)
            distances[self.chain.state.penalties[movable] > 0] = 0.0
        return movable[np.argsort(distances, kind="stable")[:count]]

    def _report(self, is_last: bool = False) -> None:
        if not (is_last or self.worker.report_is_due):
            return
        if self._lineages and (
            (best := self._ranked()[0].best).is_valid or self.worker.best() is None
        ):
            self.search.offer(best)
