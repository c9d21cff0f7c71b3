"""Rounds of the interim annealer, until the search stops it."""

import time

from solvers.engine.interim.annealer import HeatBathAnnealer
from solvers.search.worker import Worker

# Steps for each facility in the first round. Each round has half as many again.
FIRST_SWEEPS, GROWTH = 12, 1.5
# It holds the GIL, so it works in spells and leaves most of the time to the window.
SECONDS_OF_WORK, SECONDS_OF_REST = 0.015, 0.025


def search(worker: Worker) -> None:
    if not worker.project.facilities_in(worker.project.layout):
        return
    annealer, sweeps = HeatBathAnnealer(worker.objective, worker.seed), FIRST_SWEEPS
    rest_at = time.perf_counter() + SECONDS_OF_WORK
    while annealer.movable:
        for sweep in range(sweeps):
            for row in annealer.sweep().tolist():
                annealer.step(row, sweep / (sweeps - 1))
                if time.perf_counter() > rest_at:
                    worker.show(annealer.layout, annealer.direct_cost())
                    time.sleep(SECONDS_OF_REST)
                    worker.advance(0)  # waits out a pause
                    if worker.stopped:
                        return
                    rest_at = time.perf_counter() + SECONDS_OF_WORK
        worker.offer(annealer.layout)
        sweeps = round(GROWTH * sweeps)
