"""Aisle concepts to start from, and changes to one: what annealing alone would not reach."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
import shapely

from solvers.engine.aisles.chain import Run
from solvers.engine.aisles.lines import FreeLines, line_of
from solvers.engine.aisles.needed_runs import needed_runs
from solvers.engine.aisles.problem import AisleProblem
from solvers.engine.aisles.schedule_parameters import CONCEPTS
from solvers.geometry.boxes import Box, box_round, middle


class ConceptMaker:
    """Parallel main aisles at a pitch that suits the facilities, with aisles across them."""

    def __init__(self, problem: AisleProblem, random: np.random.Generator) -> None:
        self._problem, self._random, self.lines = problem, random, FreeLines(problem)
        data, self._side, self._half = problem.data, problem.side, problem.drawn_width / 2
        own = data.ranked_poses[0, data.items["first_pose"][data.movable]]
        poses, contacts = data.poses[own], data.contacts[data.poses["first_contact"][own]]
        lengths = (contacts["outer_high"] - contacts["outer_low"] + poses["x1"] - poses["x0"]) / 2
        depths = (poses["outer_y1"] + poses["y1"]) / 2 - poses["y0"]
        # Of all the rows together, and of a typical row.
        self._length = float(lengths.sum())
        self._depth = float(np.average(depths, weights=lengths)) if len(own) else self._side
        self._grid = 10.0 ** math.floor(math.log10(self._side / 20))
        self._levels = [
            problem.frame.shape(level) for level in problem.shapes.levels or [problem.floor]
        ]
        staying = (
            [b.polygon() for b in problem.resolved.placed.values()]
            if problem.relocation.stay_near_initial
            else []
        )
        self._staying = shapely.bounds([problem.frame.shape(body) for body in staying]).reshape(
            -1, 4
        )

    def concept(self, roominess: float) -> list[Run]:
        """Over `roominess` times the floor that the rows and main aisles need."""
        random = self._random
        pitch = 2 * self._half + 2 * self._depth * random.uniform(*CONCEPTS.band_depth)
        runs: list[Run] = []
        for run in needed_runs(self._problem, self.lines, random):
            runs = self.lines.added(runs, run)
        for window in self._windows(roominess * self._length * pitch / 2):
            along_x = (
                CONCEPTS.along_longer
                if window[2] - window[0] >= window[3] - window[1]
                else 1 - CONCEPTS.along_longer
            )
            axis = int(random.random() > along_x)
            runs = self._with_mains(runs, axis, window, pitch)
            runs = self._with_crossings(
                runs, 1 - axis, window, pitch * random.uniform(*CONCEPTS.crossing_pitch)
            )
        return self.lines.connected(self.lines.joined(runs), random)

    def _windows(self, area: float) -> Iterator[Box]:
        """On each level, a box with its share of that area, round all that cannot move."""
        problem, items = self._problem, self._problem.data.items
        is_anchor = (items["rank"] < 0) & (items["term_count"] + (items["members"] == 0) > 0)
        is_anchor[len(problem.specs) : len(problem.specs) + problem.data.constants.exits] = False
        is_anchor |= (
            (items["initial_pose"] >= 0)
            & (items["members"] > 0)
            & problem.relocation.stay_near_initial
        )
        anchors = shapely.points(
            items["initial_x"][is_anchor], items["initial_y"][is_anchor]
        ).tolist()
        zones = dict.fromkeys(f.zone for f in problem.project.facilities if f.zone)
        anchors += [
            problem.frame.shape(problem.shapes.zones[zone]).representative_point() for zone in zones
        ]
        whole = sum(level.area for level in self._levels)
        for level in self._levels:
            inside = [point.bounds for point in anchors if level.covers(point)]
            core = box_round(inside) if inside else level.representative_point().bounds
            aspect = math.exp(self._random.uniform(-0.5, 0.5))
            for reach in np.geomspace(self._side, level.length, 60).tolist():
                (x, y), x_reach, y_reach = middle(core), reach * aspect, reach / aspect
                wanted = box_round([core, (x - x_reach, y - y_reach, x + x_reach, y + y_reach)])
                part = shapely.clip_by_rect(level, *wanted)
                if part.area >= min(area / whole, 0.999) * level.area:
                    break
            yield part.bounds

    def _best_line(
        self, axis: int, wanted: float, reach: float, low: float, high: float
    ) -> list[Run]:
        """Of the lines near `wanted`, the one with the longest free runs from `low` to `high`."""
        best, most = [], -math.inf
        for step in np.linspace(-reach, reach, 9).tolist():
            offset = round((wanted + step) / self._grid) * self._grid
            runs = [
                s._replace(low=max(s.low, low), high=min(s.high, high))
                for s in self.lines.spans(axis, offset)
            ]
            lengths = [max(0.0, run.high - run.low) for run in runs]
            boxes = self._staying
            crossed = (boxes[:, 1 - axis] < offset + self._half) & (
                boxes[:, 3 - axis] > offset - self._half
            )
            score = (
                math.hypot(*lengths)
                - 0.2 * abs(step)
                - (boxes[crossed, axis + 2] - boxes[crossed, axis]).sum()
            )
            if score > most:
                least = max(4 * self._half, 0.3 * max(lengths, default=0.0))
                best, most = (
                    [run for run, length in zip(runs, lengths, strict=True) if length > least],
                    score,
                )
        return best

    def _with_mains(self, runs: list[Run], axis: int, window: Box, pitch: float) -> list[Run]:
        (low, high), (first, last) = window[axis::2], window[1 - axis :: 2]
        placed = [*runs, *(run for run, _ in self.lines.given_runs)]
        placed = [
            r
            for r in placed
            if r.axis == axis and first <= r.offset <= last and r.low < high and low < r.high
        ]
        for run in (run for run in runs if run in placed):
            if span := self.lines.span_at(axis, run.offset, (run.low + run.high) / 2):
                runs = self.lines.added(
                    runs, span._replace(low=max(span.low, low), high=min(span.high, high))
                )
        edge = pitch / 2 - self._depth * self._random.uniform(0.0, 0.3)
        fixed = sorted({run.offset for run in placed})
        start = first + edge if self._random.random() < 0.5 else last - edge
        wanted = [] if fixed else [start if last - first > 2 * edge else (first + last) / 2]
        fixed = fixed or wanted[:]
        for a, b in pairwise(fixed):
            wanted += np.linspace(a, b, max(1, round((b - a) / pitch)) + 1)[1:-1].tolist()
        for offset, step, end in (
            (fixed[0], -pitch, first + edge),
            (fixed[-1], pitch, last - edge),
        ):
            count = int((end - offset) / step + 0.4)
            wanted += [sorted((offset + n * step, end, offset))[1] for n in range(1, count + 1)]
        for offset in wanted:
            for run in self._best_line(
                axis, offset, pitch / (2 if len(self._staying) else 5), low, high
            ):
                runs = self.lines.added(runs, run)
        return runs

    def _with_crossings(self, runs: list[Run], axis: int, window: Box, pitch: float) -> list[Run]:
        """Each from one main aisle to another, and sometimes not across them all."""
        (low, high), (first, last), random = window[axis::2], window[1 - axis :: 2], self._random
        mains = [run for run in (*runs, *(r for r, _ in self.lines.given_runs)) if run.axis != axis]
        room = self._problem.max_drawn - len(runs)
        count = max(1, min(round((last - first) / pitch), room))
        for index in range(count):
            wanted = first + (last - first) * (index + 0.5 + random.uniform(-0.25, 0.25)) / count
            for run in self._best_line(axis, wanted, self._side, low, high):
                met = sorted(
                    m.offset
                    for m in mains
                    if m.low <= run.offset <= m.high and run.low <= m.offset <= run.high
                )
                if len(met) > 2 and count > 1 and random.random() < CONCEPTS.partial_crossings:
                    met = met[random.integers(2) : len(met) - random.integers(2)]
                if len(met) > 1:
                    runs = self.lines.added(runs, run._replace(low=met[0], high=met[-1]))
                elif len(mains) < 2:
                    runs = self.lines.added(runs, run)
        return runs

    def mutated(self, runs: Sequence[Run]) -> list[Run] | None:
        """With one aisle added, removed, moved, cut or extended."""
        draw, random = self._random.random(), self._random
        changed: Sequence[Run | None] = ()
        rest = list(runs)
        if draw < CONCEPTS.add or not runs:
            changed = [self._branch(runs)]
            rest = self.lines.added(rest, changed[0]) if changed[0] else rest
        else:
            run = rest.pop(random.integers(len(rest)))
            if draw < CONCEPTS.add + CONCEPTS.extend:
                changed = [self._extension(run, rest)]
                rest = self.lines.added([*rest, run], changed[0]) if changed[0] else rest
            else:
                piece = self._piece_of(run, rest)
                left = (run._replace(high=piece.low), run._replace(low=piece.high))
                rest += [part for part in left if part.high - part.low > 2 * self._half]
                changed = [piece]
                if draw >= 1 - CONCEPTS.move:
                    changed = [piece, moved := self._moved(piece, rest)]
                    rest = self.lines.added(rest, moved) if moved else rest
        if (
            not all(changed)
            or not (rest or self.lines.given_lines)
            or len(rest) > self._problem.max_drawn
        ):
            return None
        return self.lines.joined(rest)

    def _crossings(self, line: Run, runs: Sequence[Run]) -> list[float]:
        """Where other aisles meet a run, in order."""
        others = [*self.lines.given_lines, *(line_of(run) for run in runs if run.axis != line.axis)]
        met = shapely.intersection(line_of(line), np.array(others, object))
        return sorted(set(shapely.get_coordinates(met)[:, line.axis].tolist()))

    def _onwards(self, span: Run, start: float, sign: float, runs: Sequence[Run]) -> Run:
        """From a point of a span to the next aisle that way, or else as a spur."""
        random, far = self._random, CONCEPTS.longest_branch * self._side
        met = [
            at for at in self._crossings(span, runs) if 2 * self._half < sign * (at - start) < far
        ]
        if met and random.random() > CONCEPTS.spurs:
            end = met[:: int(sign)][min(len(met) - 1, random.geometric(0.7) - 1)]
        else:
            end = min(
                max(start + sign * self._side * random.uniform(1.5, 5.0), span.low), span.high
            )
        return span._replace(low=min(start, end), high=max(start, end))

    def _branch(self, runs: Sequence[Run]) -> Run | None:
        bases, random = [*runs, *(run for run, _ in self.lines.given_runs)], self._random
        if not bases:
            return None
        lengths = np.array([run.high - run.low for run in bases])
        base = bases[random.choice(len(bases), p=lengths / lengths.sum())]
        offset = round(random.uniform(base.low, base.high) / self._grid) * self._grid
        span = self.lines.span_at(1 - base.axis, offset, base.offset)
        return span and self._onwards(span, base.offset, random.choice([-1.0, 1.0]), runs)

    def _extension(self, run: Run, others: Sequence[Run]) -> Run | None:
        sign, end = (1.0, run.high) if self._random.random() < 0.5 else (-1.0, run.low)
        span = self.lines.span_at(run.axis, run.offset, end)
        return span and self._onwards(span, end, sign, others)

    def _piece_of(self, run: Run, others: Sequence[Run]) -> Run:
        """The whole run, or the stretch between two of its junctions."""
        cuts = sorted({run.low, run.high, *self._crossings(run, others)})
        if len(cuts) < 3 or self._random.random() < CONCEPTS.whole_run:
            return run
        index = self._random.integers(len(cuts) - 1)
        return run._replace(low=cuts[index], high=cuts[index + 1])

    def _moved(self, piece: Run, others: Sequence[Run]) -> Run | None:
        """Sideways by a facility or a few; often into line with another run."""
        random = self._random
        offset = piece.offset + random.choice([-1, 1]) * self._side * random.uniform(0.5, 3.0)
        offset = round(offset / self._grid) * self._grid
        in_line = [
            r.offset
            for r in others
            if r.axis == piece.axis
            and r.offset != piece.offset
            and abs(r.offset - offset) < self._side
        ]
        return self.lines.stretch(piece.axis, (*in_line, offset)[0], piece.low, piece.high)
