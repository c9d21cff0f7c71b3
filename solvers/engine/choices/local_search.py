"""Improves the choices of a valid layout with the judge alone, without placing anything anew."""

import math
from collections.abc import Iterable

from solvers.engine.choices.design_choices import DesignChoices
from solvers.engine.choices.sliding import FOLLOWERS, with_shift
from solvers.model import Layout, Slide
from solvers.search.results import Candidate
from solvers.search.worker import Worker

HALVINGS = 12


def improve_choices(worker: Worker, choices: DesignChoices, best: Candidate) -> None:
    start = best
    for cluster in choices.clusters:
        rebuilt = [choices.with_structure(best.layout, cluster, s) for s in cluster.structures]
        best = _first_better(worker, rebuilt, best)
    for halving in range(HALVINGS):
        for name, slide in choices.slides.items():
            step = (slide.high - slide.low) / 2**halving
            tries = (
                with_shift(choices.project, best.layout, name, shift, followers)
                for shift in _shifts(best.layout.shifts.get(name, 0.0), step, slide)
                for followers in FOLLOWERS
            )
            best = _first_better(worker, tries, best)
    for name, slide in choices.slides.items():
        # What stops a passage usually stands at a round figure, which halving only comes near.
        digits = -math.ceil(math.log10(4 * (slide.high - slide.low) / 2**HALVINGS))
        shift = round(best.layout.shifts.get(name, 0.0), digits)
        rounded = (
            with_shift(choices.project, best.layout, name, shift, followers)
            for followers in FOLLOWERS
        )
        best = _first_better(worker, rounded, best)
    if best is not start:
        worker.offer(best.layout)


def _shifts(now: float, step: float, slide: Slide) -> list[float]:
    return sorted({max(slide.low, now - step), min(slide.high, now + step)} - {now})


def _first_better(worker: Worker, layouts: Iterable[Layout], best: Candidate) -> Candidate:
    for layout in layouts:
        worker.advance(0)
        if worker.stopped or not worker.seconds_left:
            break
        candidate = worker.objective.evaluate(layout)
        if candidate.verdict.valid and candidate.score < best.score * (1 - 1e-9):
            return candidate
    return best
