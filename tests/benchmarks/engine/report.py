"""Markdown tables of runs. Figures are medians over the seeds unless they say otherwise."""

import math
from statistics import mean, median

from tests.benchmarks.engine.rows import LARGE, LARGE_MEAN_GAP, MAX_MEGABYTES
from tests.benchmarks.engine.runs import ROUNDING


def table(headings, rows):
    rule = ["---", *["--:"] * (len(headings) - 1)]
    return "".join(f"| {' | '.join(map(str, row))} |\n" for row in (headings, rule, *rows))


def is_met(row, runs):
    sound = all(not run.faults and (run.megabytes or 0) < MAX_MEGABYTES for run in runs)
    return sound and median(_gaps(runs)) <= row.gap + 100 * ROUNDING


def results(runs):
    headings = ["instance", "reference", "limit s", "target", "gap", "best gap", "first valid s"]
    headings += ["to target s", "to reference s", "MB", "met"]
    text = table(headings, [_line(row, own) for row, own in runs.items()])
    large = [median(_gaps(own)) for row, own in runs.items() if row.name in LARGE]
    if len(large) == len(LARGE):
        text += f"\nMean gap of ab20, sc30, sc35 and du62: {_per_cent(mean(large))} "
        text += f"(target {_per_cent(LARGE_MEAN_GAP)}).\n"
    every = [run for own in runs.values() for run in own]
    accepted = sum(run.checked and not run.faults for run in every)
    return f"{text}\nThe independent checker accepted {accepted} of {len(every)} layouts.\n"


def against_peers(runs, peers):
    headings = ["instance", "peer", "its gap", "its time to that s", "our gap", "our time to its s"]
    rows = []
    for row, peer in peers.items():
        [gap] = _gaps([peer])
        ours = _per_cent(median(_gaps(runs[row]))), _seconds_to(runs[row], gap)
        rows.append([row.name, row.peer, _per_cent(gap), _seconds_to([peer], gap), *ours])
    return table(headings, rows)


def _line(row, runs):
    memory = [run.megabytes for run in runs if run.megabytes]
    return [
        row.name,
        f"{runs[0].reference:.10g}",
        f"{row.seconds:g}",
        *map(_per_cent, (row.gap, median(_gaps(runs)), min(_gaps(runs)))),
        *(_seconds_to(runs, gap) for gap in (math.inf, row.gap, 0)),
        round(max(memory)) if memory else "–",
        "yes" if is_met(row, runs) else "NO",
    ]


def _gaps(runs):
    return [math.inf if run.gap is None else run.gap for run in runs]


def _per_cent(gap):
    return f"{round(gap, 3) + 0.0:+.3f}%" if math.isfinite(gap) else "no layout"


def _seconds_to(runs, gap):
    seconds = median(run.seconds_to(gap) for run in runs)
    return f"{seconds:.2f}" if math.isfinite(seconds) else "–"
