"""How a budget is spent: aisle concepts race, and the best are changed and reheated."""

import math
from itertools import pairwise

import numpy as np

from solvers.engine.aisles.chain import AisleSolution, Run
from solvers.engine.aisles.concepts import ConceptMaker
from solvers.engine.aisles.cooling import CoolingPlan, work_of_a_move
from solvers.engine.aisles.data import ROAMS
from solvers.engine.aisles.population import AisleSearch, Lineage
from solvers.engine.aisles.schedule_parameters import CONCEPTS, EVOLUTION
from solvers.engine.placement.cooling import geometric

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
        if not self._maker:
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
        return sorted(self._lineages, key=lambda lineage: lineage.best.rank)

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
                if abs(end - start).min() < 10 * problem.slack < abs(end - start).max():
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
            self._lineages = self._ranked()[: EVOLUTION.finalists]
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
            self.chain.load(lineage.best)
            plan = CoolingPlan(
                left / math.ceil(left / most + 1e-9), EVOLUTION.long_start, until, steps=50
            )
            lineage.consider(self.cooler.cool(plan))
            turn += 1
        self._report()

    def _improve(self, until: float) -> None:
        """The better a lineage is, the more turns it gets, and at last only the best goes on."""
        worker, begun, reported = self.worker, self.worker.progress, self.worker.progress
        self._share_lineages()
        is_narrowed = False
        while worker.progress < until and not self.cooler.is_over:
            along = (worker.progress - begun) / (until - begun)
            left = max(0.0, 1 - along / EVOLUTION.narrow_by)
            if not (left or is_narrowed):
                is_narrowed = True
                self._offer_alternatives()
            lineages = self._ranked()
            rank = int((min(self._breadth(), len(lineages)) + 1) ** (left * self.random.random()))
            lineage = lineages[rank - 1]
            tolerance = EVOLUTION.tolerance / math.sqrt(self.search.count) * (1 - along)
            lineage.consider(self._varied(lineage.parent(tolerance), along, until), tolerance)
            if worker.progress > reported + EVOLUTION.report_every:
                reported = worker.progress
                self._report()
        self._report()

    def _share_lineages(self) -> None:
        """From now on the threads work on each other's too, unless the search is repeatable."""
        if self._lineages and not self.worker.options.iterations:
            key = Lineage, self.problem, self._lineages[0].best.is_exact
            shared: list[Lineage] = self.worker.shared(key, list)
            shared += self._lineages
            self._lineages = shared

    def _breadth(self) -> float:
        """How many lineages there is time for."""
        return min(max(1.0, self._budget() / EVOLUTION.moves_for_a_lineage), EVOLUTION.finalists)

    def _budget(self) -> float:
        """The moves for each item in the whole of the time."""
        return self.cooler.moves_until(self.worker.progress + 1) / self.search.count

    def _offer_alternatives(self) -> None:
        for lineage in self._ranked()[1 : 1 + EVOLUTION.alternatives]:
            if lineage.best.is_valid and self.worker.report_is_due:
                self.search.offer(lineage.best)

    def _varied(self, parent: AisleSolution, along: float, until: float) -> AisleSolution:
        """Mostly the whole is reheated, for longer as time goes on, and often with other aisles."""
        random = self.random
        if random.random() < (EVOLUTION.patches if parent.is_valid else 0.5):
            return self._patched(parent, until)
        mutates = not parent.is_exact and random.random() < geometric(*EVOLUTION.mutate, along)
        if not (mutates and self._mutate(parent)):
            self.chain.load(parent)
        count = self.search.count
        most = min(EVOLUTION.last_reheat_share * count, EVOLUTION.max_reheat_share) * self._budget()
        moves = geometric(min(most, EVOLUTION.reheat_moves * count), most, along) * count
        return self.cooler.cool(CoolingPlan(moves, random.uniform(*EVOLUTION.reheat_start), until))

    def _patched(self, parent: AisleSolution, until: float) -> AisleSolution:
        """With a few neighbours annealed again."""
        random = self.random
        patch = self.search.patch(parent, round(geometric(*EVOLUTION.patch_sizes, random.random())))
        moves = geometric(*EVOLUTION.patch_moves, random.random()) * len(patch)
        start = random.uniform(*EVOLUTION.patch_start)
        plan = CoolingPlan(moves / work_of_a_move(parent.is_exact), start, until, 10)
        return self.search.cool_patch(parent, patch, plan)

    def _mutate(self, parent: AisleSolution) -> bool:
        """Set the chain to the solution with changed aisles, if a change is found."""
        if not self._maker:
            return False
        self.chain.load(parent)
        networks = max(1, int(self.chain.annealing["networks"]))
        return any(
            (runs := self._maker.mutated(parent.runs)) is not None
            and self.chain.start_from(parent.positions, runs)
            and self.chain.annealing["networks"] <= networks
            for _ in range(MAX_DRAWS)
        )

    def _report(self, is_last: bool = False) -> None:
        if not (is_last or self.worker.report_is_due):
            return
        if self._lineages and (
            (best := self._ranked()[0].best).is_valid or self.worker.best() is None
        ):
            self.search.offer(best)
