"""One run of one solver on one file, checked twice, and a log from which a table resumes."""

import json
import math
import shutil
import subprocess
import sys
import tempfile
from dataclasses import asdict, dataclass
from pathlib import Path

from designer.formats.project_file import load, save
from solvers.evaluation import evaluate
from solvers.search.options import Options
from solvers.search.running import Search
from tests.benchmarks.engine.disguise import SCALE, disguised
from tests.benchmarks.engine.peers import PEERS
from tests.benchmarks.engine.processes import apart, peak_megabytes

INSTANCES = Path(__file__).parents[1] / "instances"
# References are printed with few digits, so a cost this near to one has reached it.
ROUNDING = 5e-6


@dataclass(frozen=True)
class Job:
    name: str
    solver: str
    seed: int
    threads: int
    seconds: float
    stop_at: str | None
    disguise: bool


@dataclass(frozen=True)
class Run:
    """Gaps are to the reference, in per cent. Without a valid layout, `gap` is None."""

    reference: float
    gap: float | None
    # The seconds and the gap of each new best.
    history: list
    seconds: float
    megabytes: float | None
    faults: list
    checked: bool

    def seconds_to(self, gap):
        reached = (when for when, found in self.history if found <= gap + 100 * ROUNDING)
        return next(reached, math.inf)


class Log:
    def __init__(self, folder, path=None, keep=None):
        self._folder, self._path, self._keep = folder, path, keep
        lines = path.read_text(encoding="utf-8").splitlines() if path and path.exists() else []
        self._runs = {Job(**entry["job"]): Run(**entry["run"]) for entry in map(json.loads, lines)}

    def run(self, row, job):
        if job not in self._runs:
            with tempfile.TemporaryDirectory() as scratch:
                self._runs[job] = run = self._measure(row, job, Path(scratch) / "solved.floor")
            outcome = "; ".join(run.faults[:3]) or f"{run.gap:+.3f}% in {run.seconds:.1f} s"
            print(f"{job.name}, {job.solver}, seed {job.seed}: {outcome}", file=sys.stderr)
            if self._path:
                with self._path.open("a", encoding="utf-8") as file:
                    print(json.dumps({"job": asdict(job), "run": asdict(run)}), file=file)
        return self._runs[job]

    def instance(self, row):
        outside = self._folder.glob(f"benchmarks/*/{row.name}.floor") if self._folder else ()
        files = (*INSTANCES.glob(f"*/{row.name}.floor"), *outside)
        return next((file for file in files if file.parent.name != "solved"), None)

    def _measure(self, row, job, file):
        document = json.loads(self.instance(row).read_text(encoding="utf-8"))
        # An offset is a part of the cost that no layout changes, so gaps leave it out.
        offset = document.get("reference", {}).get("offset", 0)
        reference = (row.reference or document["reference"]["cost"]) - offset
        scaled, offset = (cost * (SCALE if job.disguise else 1) for cost in (reference, offset))
        file.write_text(json.dumps(disguised(document) if job.disguise else document), "utf-8")
        enough = {"reference": 1, "target": 1 + row.gap / 100, None: 0}[job.stop_at]
        enough = offset + scaled * enough * (1 + ROUNDING)
        history, seconds, megabytes = apart(_solve, file, job, enough)
        verdict = evaluate(load(file), routes=False)
        faults = [violation.message for violation in verdict.violations]
        checker = self._folder and self._folder / "tools" / "check.py"
        if checked := bool(checker and checker.exists() and not faults):
            faults = _objections(checker, file, verdict.cost)
        if self._keep and not faults:
            self._keep.mkdir(parents=True, exist_ok=True)
            name = f"{job.name}-{job.solver}-{job.seed}{'-disguised' * job.disguise}.floor"
            shutil.copy(file, self._keep / name)
        gaps = [(when, 100 * ((cost - offset) / scaled - 1)) for when, cost in history]
        gap = None if faults else 100 * ((verdict.cost - offset) / scaled - 1)
        return Run(reference, gap, [] if faults else gaps, seconds, megabytes, faults, checked)


def _solve(file, job, enough):
    """Adds the best layout to the file."""
    project = load(file)
    if job.solver in PEERS:
        layout, history, seconds = PEERS[job.solver](project, job)
    else:
        options = Options(seconds=job.seconds, seed=job.seed, threads=job.threads)
        layout, history, seconds = search_until(project, options, enough)
    if layout:
        save(project.adding_layout(layout), file)
    return history, seconds, peak_megabytes()


def search_until(project, options, enough):
    search = Search(project, options).start()
    while not search.wait(0.05):
        best = search.snapshot().best
        if best and best.verdict.cost <= enough:
            search.stop()
    result = search.result()
    return result.best and result.best.layout, result.history, result.seconds


def _objections(checker, file, cost):
    command = [sys.executable, str(checker), str(file), "--json"]
    opinion = json.loads(subprocess.run(command, capture_output=True, check=False).stdout)
    faults = [f"the checker: {violation}" for violation in opinion["violations"]]
    if not math.isclose(opinion["cost"], cost, rel_tol=1e-5):
        faults.append(f"the checker's cost is {opinion['cost']}, the evaluator's {cost}")
    return faults
