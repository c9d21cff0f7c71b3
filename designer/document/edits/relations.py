"""The rules between two facilities: their separation and their closeness rating."""

from collections.abc import Iterable
from dataclasses import replace

from solvers.model import METRES, Grade, Project, Rating, Separation

USUAL_GAP_METRES = 2.0
Pair = tuple[str, str]


def usual_gap(project: Project) -> float:
    return float(f"{USUAL_GAP_METRES / METRES[project.units]:.1g}")


def separation_limit(project: Project, pair: Pair, key: str) -> float | None:
    """The strictest value of that field among the pair's separations."""
    rules = (rule for rule in project.separations if set(rule.between) == set(pair))
    values = [value for rule in rules if (value := getattr(rule, key)) is not None]
    return (min if key.startswith("max") else max)(values, default=None)


def separated(project: Project, pair: Pair, key: str, value: float | None) -> Project:
    """With that one limit for the pair, or without it. A rule that is left empty is dropped."""
    rules, wanted = [], value
    for rule in (*project.separations, Separation(pair)):
        if set(rule.between) == set(pair):
            rule, wanted = replace(rule, **{key: wanted}), None  # type: ignore[arg-type]
            if rule == Separation(rule.between):
                continue
        rules.append(rule)
    return replace(project, separations=tuple(rules))


def grade_of(project: Project, pair: Pair) -> Grade | None:
    return next((r.grade for r in project.ratings if set(r.between) == set(pair)), None)


def rated(project: Project, pairs: Iterable[tuple[str, str]], grade: Grade | None) -> Project:
    """The project with `grade` for these pairs, or with no rating for them."""
    wanted = {frozenset(pair): pair for pair in pairs if pair[0] != pair[1]}
    had = {frozenset(rating.between): rating for rating in project.ratings}
    if grade is None:
        return replace(project, ratings=tuple(r for key, r in had.items() if key not in wanted))
    for key, pair in wanted.items():
        had[key] = replace(had.get(key) or Rating(pair, grade), grade=grade)
    return replace(project, ratings=tuple(had.values()))
