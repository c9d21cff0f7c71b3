"""Shares the budget among the choices: a wide first round, changes to the leader, then the best."""

import math
import random
from collections.abc import Callable, Iterable
from itertools import islice, product
from typing import NamedTuple

from solvers.engine.choices.design_choices import FOLLOWERS, DesignChoices, with_shift
from solvers.engine.choices.plain import ChoiceTrial, plain_project
from solvers.evaluation.infeasibility import infeasibilities
from solvers.model import Layout
from solvers.search.results import Candidate
from solvers.search.slides import obstructed_slides
from solvers.search.worker import Worker

SearchPlain = Callable[[Worker], None]


class RaceParameters(NamedTuple):
    # The shares of the budget by which first choices, changes to the leader and the final end.
    opened: float = 0.27
    varied: float = 0.5
    refined: float = 0.94
    # Trials in a round on one thread. A budget of iterations has the usual number.
    min_trials: int = 2
    usual_trials: int = 5
    max_trials: int = 16
    # Choices that are looked at for one trial, since many may be tried or impossible.
    looks: int = 8
    # Short trials cannot tell scores apart that differ by less than this share.
    noise: float = 0.06


RACE = RaceParameters()


def search_choices(worker: Worker, search_plain: SearchPlain) -> None:
    """`search_plain` is given workers whose projects have no clusters and no sliding passages."""
    project = worker.project
    if not project.clusters and not any(passage.slide for passage in project.site.passages):
        search_plain(worker)
        return
    choices = DesignChoices(project)
    if worker.options.keeps_places or not (choices.clusters or choices.slides):
        search_plain(ChoiceTrial(worker, 1.0, choices.current()))
    else:
        _Race(worker, choices, search_plain).run()


class _Race:
    def __init__(self, worker: Worker, choices: DesignChoices, search_plain: SearchPlain) -> None:
        self.worker, self.choices, self.search_plain = worker, choices, search_plain
        self.rng = random.Random(worker.seed)
        self.trials = _trials_a_round(worker)
        # By choice: the best of its trials so far.
        self.results: dict[tuple[object, ...], Candidate] = {}
        self.impossible: dict[tuple[object, ...], bool] = {}

    def run(self) -> None:
        worker = self.worker
        initial_choices = self._initial_choices()
        for number, start in enumerate(initial_choices):
            self._try(start, RACE.opened * (number + 1) / len(initial_choices))
        for number in range(self.trials):
            until = RACE.opened + (RACE.varied - RACE.opened) * (number + 1) / self.trials
            self._try(self._variation(number), until)
        self._try(self._finalist(), RACE.refined if self.choices.slides else 0.99)
        if best := worker.best():
            improve_choices(worker, self.choices, best)
        else:
            self._try(self._leader(), 1.0)

    def _initial_choices(self) -> list[Layout]:
        """This thread's share of the first choices."""
        wanted = self.trials * self.worker.threads
        offered = islice(self.choices.initial_choices(), RACE.looks * wanted)
        found = list(islice(self._possible(offered), wanted)) or [self.choices.current()]
        return found[self.worker.index % len(found) :: self.worker.threads]

    def _variation(self, number: int) -> Layout:
        """An untried change to the leader, or else another go at one of the two best choices."""
        leader = self._leader()
        reach = 0.25 * 0.25 ** (number / self.trials)
        changes = self.choices.neighbours(leader, self.rng, reach)
        untried = [change for change in changes if self.choices.key(change) not in self.results]
        ranked = sorted(self.results.values(), key=lambda candidate: candidate.rank)[:2]
        again = ranked[-1 - number % len(ranked)].layout if ranked else leader
        return next(iter(self._possible(untried[: RACE.looks])), again)

    def _finalist(self) -> Layout:
        """The leader. While other threads refine that, the first refines the user's choice."""
        own, best = self.results.get(self.choices.key(self.choices.current())), self.worker.best()
        # In a repeatable search no other thread knows this one's leader.
        spare = self.worker.index == 0 and self.worker.threads > 1
        spare = spare and not self.worker.options.iterations
        if spare and own and best and own.score <= best.score * (1 + RACE.noise):
            return own.layout
        return self._leader()

    def _leader(self) -> Layout:
        known = [c for c in (*self.results.values(), self.worker.best()) if c]
        leader = min(known, key=lambda candidate: candidate.rank, default=None)
        return leader.layout if leader else self.choices.current()

    def _possible(self, layouts: Iterable[Layout]) -> Iterable[Layout]:
        """Without repeats, and without choices that are certain to fail."""
        seen = set()
        for layout in layouts:
            if not self.worker.advance(0):
                return
            if (key := self.choices.key(layout)) not in self.impossible:
                plain = plain_project(self.choices.project, layout)
                is_obstructed = any(obstructed_slides(self.choices.project.site, layout.shifts))
                self.impossible[key] = is_obstructed or bool(
                    infeasibilities(plain, self.worker.routers)
                )
            if key not in seen and not self.impossible[key]:
                seen.add(key)
                yield layout

    def _try(self, start: Layout, until: float) -> None:
        # The first trial runs in any case, so that even the smallest budget gives a layout.
        if self.worker.stopped or (self.results and self.worker.progress >= until):
            return
        trial = ChoiceTrial(self.worker, until, start)
        self.search_plain(trial)
        if outcome := trial.outcome:
            key = self.choices.key(start)
            self.results[key] = min(outcome, self.results.get(key, outcome), key=lambda c: c.rank)


def _trials_a_round(worker: Worker) -> int:
    if worker.options.iterations:
        return RACE.usual_trials
    # A trial needs time to prepare its site, and more the more there is to place.
    seconds_a_trial = 0.4 + len(worker.project.facilities) / 60
    affordable = int(RACE.opened * worker.options.time_limit / seconds_a_trial)
    return min(RACE.max_trials, max(RACE.min_trials, affordable))


HALVINGS = 12


def improve_choices(worker: Worker, choices: DesignChoices, best: Candidate) -> None:
    """Local search on the choices of a valid layout, by the evaluator and without annealing."""

    def slid(best: Candidate, name: str, shifts: list[float]) -> Candidate:
        ways = product(shifts, FOLLOWERS)
        tries = (with_shift(choices.project, best.layout, name, *way) for way in ways)
        return _first_better(worker, tries, best)

    start = best
    for cluster in choices.clusters:
        rebuilt = [choices.with_structure(best.layout, cluster, s) for s in cluster.structures]
        best = _first_better(worker, rebuilt, best)
    for halving in range(HALVINGS):
        for name, slide in choices.slides.items():
            now, step = best.layout.shifts.get(name, 0.0), (slide.high - slide.low) / 2**halving
            shifts = {max(slide.low, now - step), min(slide.high, now + step)} - {now}
            best = slid(best, name, sorted(shifts))
    for name, slide in choices.slides.items():
        # What stops a passage usually stands at a round figure, which halving only comes near.
        digits = -math.ceil(math.log10(4 * (slide.high - slide.low) / 2**HALVINGS))
        best = slid(best, name, [round(best.layout.shifts.get(name, 0.0), digits)])
    if best is not start:
        worker.offer(best.layout)


def _first_better(worker: Worker, layouts: Iterable[Layout], best: Candidate) -> Candidate:
    for layout in layouts:
        worker.advance(0)
        if worker.stopped or not worker.seconds_left:
            break
        candidate = worker.objective.evaluate(layout)
        if candidate.verdict.valid and candidate.score < best.score * (1 - 1e-9):
            return candidate
    return best
