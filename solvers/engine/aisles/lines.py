"""Where aisles can be drawn: the free stretches of lines along x and y, and how runs are joined."""

from collections.abc import Sequence
from functools import cached_property, lru_cache

import numpy as np
import shapely

from solvers.engine.aisles.chain import Run
from solvers.engine.aisles.data import NO_VEHICLE
from solvers.engine.aisles.given import centre_line_ends
from solvers.engine.aisles.problem import AisleProblem

# A connection is sought among at most this many lines each way.
MAX_LINES = 160


def line_of(run: Run) -> shapely.LineString:
    return shapely.LineString([run.point(run.low), run.point(run.high)])


class FreeLines:
    def __init__(self, problem: AisleProblem) -> None:
        self._problem, self.half, self.slack = problem, problem.drawn_width / 2, problem.slack
        parts, given = problem.data.parts, problem.given
        self._corners = problem.data.quads[parts["keeps_off"] & NO_VEHICLE > 0, :, :2]
        self.spans = lru_cache(maxsize=4096)(self._spans)
        ends, way = centre_line_ends(given), given["dx"] + 1j * given["dy"]
        self.given_lines = [
            shapely.LineString(pair) for pair, use in zip(ends, given["tables"], strict=True) if use
        ]
        # The upright ones as runs, each with half its width.
        self.given_runs = [
            (Run(axis, float(pair[0, 1 - axis]), *sorted(pair[:, axis].tolist())), float(half))
            for pair, half, step in zip(ends, given["half_width"], way, strict=True)
            if not step.real * step.imag
            for axis in [int(step.real == 0)]
        ]

    def _spans(self, axis: int, offset: float) -> list[Run]:
        """The longest runs on a line that meet no hazard."""
        along, across, reach = (
            self._corners[..., axis],
            self._corners[..., 1 - axis] - offset,
            self.half - self.slack / 2,
        )
        near = (across.min(axis=1) < reach) & (across.max(axis=1) > -reach)
        along, across = along[near], across[near]
        run, rise = np.roll(along, -1, axis=1) - along, np.roll(across, -1, axis=1) - across
        # A part's extent within the band is that of its sides, each cut to the band.
        with np.errstate(divide="ignore", invalid="ignore"):
            shares = np.sort([(-reach - across) / rise, (reach - across) / rise], axis=0)
        is_in = (shares[0] <= 1) & (shares[1] >= 0)
        ends = along + np.nan_to_num(shares).clip(0, 1) * run
        lows = np.where(is_in, ends.min(axis=0), np.inf).min(axis=1) - self.half
        highs = np.where(is_in, ends.max(axis=0), -np.inf).max(axis=1) + self.half
        order = np.argsort(lows)
        gaps = zip(
            np.maximum.accumulate(highs[order]).tolist(), lows[order][1:].tolist(), strict=False
        )
        return [Run(axis, offset, low, high) for low, high in gaps if high - low > 2 * self.half]

    def span_at(self, axis: int, offset: float, along: float) -> Run | None:
        return next(
            (
                s
                for s in self.spans(axis, offset)
                if s.low - self.slack <= along <= s.high + self.slack
            ),
            None,
        )

    def stretch(self, axis: int, offset: float, low: float, high: float) -> Run | None:
        """As much of that run as is free round its middle."""
        span = self.span_at(axis, offset, (low + high) / 2)
        return span and span._replace(low=max(span.low, low), high=min(span.high, high))

    def added(self, runs: Sequence[Run], new: Run) -> list[Run]:
        """`runs` and what is left of `new` beside them. It merges with one in its own line."""
        pieces, kept = [new], list(runs)
        for other in runs:
            is_in_line = other.axis == new.axis and abs(other.offset - new.offset) <= self.slack
            if (
                is_in_line
                and other.low - 2 * self.half < new.high
                and new.low - 2 * self.half < other.high
            ):
                kept.remove(other)
                pieces = [
                    new := new._replace(low=min(new.low, other.low), high=max(new.high, other.high))
                ]
        for other, half in (*((run, self.half) for run in kept), *self.given_runs):
            apart = abs(other.offset - new.offset)
            if other.axis == new.axis and apart < half + self.half + self._problem.side / 2:
                gap = 0.0 if apart <= self.slack else half + self.half
                cut = [
                    (
                        p._replace(high=min(p.high, other.low - gap)),
                        p._replace(low=max(p.low, other.high + gap)),
                    )
                    for p in pieces
                ]
                pieces = [
                    piece
                    for pair in cut
                    for piece in pair
                    if piece.high - piece.low > 2 * self.half
                ]
        return kept + [piece for piece in pieces if piece.high - piece.low > 3 * self.slack]

    def joined(self, runs: Sequence[Run]) -> list[Run]:
        """With every end that would graze a crossing aisle taken on to its centre line."""
        found = []
        for run in runs:
            for other, half in (*((each, self.half) for each in runs), *self.given_runs):
                reach = half + self.half - self.slack
                is_near = other.low - reach < run.offset < other.high + reach
                if (
                    other.axis != run.axis
                    and is_near
                    and run.low - reach < other.offset < run.high + reach
                ):
                    run = run._replace(
                        low=min(run.low, other.offset), high=max(run.high, other.offset)
                    )
            found.append(run)
        return found

    def networks(self, runs: Sequence[Run]) -> list[list[shapely.LineString]]:
        """The centre lines of each connected piece, with the given ones."""
        lines = [*self.given_lines, *map(line_of, runs)]
        label = list(range(len(lines)))
        for one, other in (
            shapely.STRtree(lines).query(lines, "dwithin", 3 * self.slack).T.tolist()
            if lines
            else ()
        ):
            if label[one] != label[other]:
                old, new = label[one], label[other]
                label = [new if each == old else each for each in label]
        return [
            [line for line, own in zip(lines, label, strict=True) if own == each]
            for each in dict.fromkeys(label)
        ]

    def connected(self, runs: list[Run], random: np.random.Generator) -> list[Run]:
        """With the fewest further runs that join its pieces, as far as the building allows."""
        for piece in range(len(self.networks(runs)) - 1, 0, -1):
            pieces = self.networks(runs)
            own = pieces.pop(min(piece, len(pieces) - 1))
            others = shapely.MultiLineString([line for each in pieces for line in each])
            for link in self._link(runs, shapely.MultiLineString(own), others, random):
                runs = self.added(runs, link)
            runs = self.joined(runs)
        return runs

    @cached_property
    def _candidates(self) -> list[Run]:
        """Along the sides of hazards, and through the middle of each door."""
        frame, found = self._problem.frame, []
        doors = [
            frame.point((door.centroid.x, door.centroid.y))
            for wall in self._problem.shapes.doors
            for door in wall
        ]
        for axis in (0, 1):
            across, (low, high) = self._corners[..., 1 - axis], self._problem.box[1 - axis :: 2]
            beside = np.unique([across.min(axis=1) - self.half, across.max(axis=1) + self.half])
            beside = beside[(beside > low) & (beside < high)]
            offsets = [door[1 - axis] for door in doors] + beside[
                :: len(beside) // MAX_LINES + 1
            ].tolist()
            offsets += np.linspace(low, high, 24)[1:-1].tolist()
            found += [
                span for offset in dict.fromkeys(offsets) for span in self.spans(axis, offset)
            ]
        return found

    def _link(
        self,
        runs: Sequence[Run],
        start: shapely.MultiLineString,
        goal: shapely.MultiLineString,
        random: np.random.Generator,
    ) -> list[Run]:
        """By breadth-first search among the candidates and the lines of the runs themselves."""
        own = [span for run in runs if (span := self.span_at(run.axis, run.offset, run.low))]
        placed = [*runs, *(run for run, _ in self.given_runs)]
        apart = [
            span
            for span in self._candidates
            if not any(
                r.axis == span.axis
                and self.slack
                < abs(r.offset - span.offset)
                < 2 * self.half + self._problem.side / 2
                and r.low < span.high
                and span.low < r.high
                for r in placed
            )
        ]
        spans = own + [apart[index] for index in random.permutation(len(apart))]
        lines = np.array([line_of(span) for span in spans], object)
        tree = shapely.STRtree(lines)
        goals = set(tree.query(goal, "dwithin", self.slack).tolist())
        before = dict.fromkeys(sorted(tree.query(start, "dwithin", self.slack).tolist()), -1)
        waiting = list(before)
        for last in waiting:
            if last in goals:
                way = [last]
                while before[way[-1]] >= 0:
                    way.append(before[way[-1]])
                stops = [goal, *lines[way], start]
                return [
                    _between(spans[n], stops[k], stops[k + 2], self.slack)
                    for k, n in enumerate(way)
                ]
            crossing = sorted(tree.query(lines[last], "intersects").tolist())
            new = [n for n in crossing if n not in before and spans[n].axis != spans[last].axis]
            before |= dict.fromkeys(new, last)
            waiting += new
        return []


def _between(span: Run, one: shapely.Geometry, other: shapely.Geometry, slack: float) -> Run:
    """The shortest stretch of a span from where it meets one shape to where it meets another."""
    line, meetings = line_of(span), []
    for shape in (one, other):
        parts = shapely.get_parts(shape)
        parts = parts[shapely.dwithin(parts, line, slack)]
        meetings.append(shapely.get_coordinates(shapely.shortest_line(line, parts))[::2, span.axis])
    low, high = min(
        (sorted((a, b)) for a in meetings[0].tolist() for b in meetings[1].tolist()), key=np.ptp
    )
    return span._replace(low=low, high=high)
