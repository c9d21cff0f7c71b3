"""How large a project can be searched. A larger one can still be opened, edited and evaluated."""

from solvers.errors import InputError
from solvers.evaluation.limits import cross_more_than, followed_passages
from solvers.model import Project

MAX_FACILITIES = 5_000
# Flows, separations and ratings together.
MAX_RELATIONS = 100_000
# Walls and obstacles together.
MAX_SOLIDS = 10_000
# These two hold where trips keep to passages, since a table joins every junction to every other.
MAX_PASSAGE_PIECES = MAX_CROSSINGS = 2_000

_ADVICE = "search a part of the plant as a project of its own"


def check_searchable(project: Project) -> None:
    site, passages = project.site, followed_passages(project, project.layout)
    relations = len(project.flows) + len(project.separations) + len(project.ratings)
    pieces = sum(len(passage.points) - 1 for passage in passages)
    for count, limit, what in (
        (len(project.facilities), MAX_FACILITIES, "facilities"),
        (relations, MAX_RELATIONS, "flows, separations and ratings"),
        (len(site.walls) + len(site.obstacles), MAX_SOLIDS, "walls and obstacles"),
        (pieces, MAX_PASSAGE_PIECES, "straight pieces of passage"),
    ):
        if count > limit:
            raise InputError(
                f"{count:,} {what} are more than a search's limit of {limit:,}; {_ADVICE}"
            )
    if cross_more_than(passages, MAX_CROSSINGS):
        raise InputError(
            f"the passages meet more often than a search's limit of {MAX_CROSSINGS:,}; {_ADVICE}"
        )
