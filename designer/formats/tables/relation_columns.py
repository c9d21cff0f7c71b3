"""The roles of the columns in lists of flows and ratings, and in a key to a chart."""

from itertools import combinations

from designer.formats.tables.casting import Casting, name_the_same_things
from designer.formats.tables.words import is_total


def _ends(cast: Casting) -> None:
    if cast.free("from") and cast.free("to"):
        for end in ("from", "to"):
            # Of "From code" and "From name", the one that names known facilities.
            cast.give(end, sorted(cast.free(end), key=lambda c: (-c.known, c.is_numeric)))
        return
    labels = [c for c in cast.free() if c.filled and c.meaning not in ("product", "other")]
    labels = [c for c in labels if c.is_text or c.meaning in ("", "facility", "id")]
    for first, second in combinations(labels[:8], 2):
        if first.is_text == second.is_text and name_the_same_things(first, second):
            cast.give("from", [first], guessed=True)
            cast.give("to", [second])
            return


def ratings(cast: Casting) -> None:
    graded = [column for column in reversed(cast.free()) if column.is_graded]
    cast.give("grade", [column for column in cast.free("grade") if column.is_text] or graded)
    _ends(cast)
    if cast.has("grade") and len(names := [c for c in cast.free() if c.is_text]) == 2:
        cast.give("from", names[:1])
        cast.give("to", names[1:])


def flows(cast: Casting) -> None:
    _ends(cast)
    cast.give("unit_cost", cast.numbers("unit_cost"))
    cast.give("grade", [column for column in cast.free("grade") if column.is_graded])
    totals = [column for column in cast.numbers() if is_total(column.heading)]
    for meanings in (("trips",), ("amount", "quantity"), ("",)):
        if candidates := cast.numbers(*meanings):
            total = [column for column in totals if column in candidates]
            # Of several, none is picked: the reader asks.
            if len(candidates := total or candidates) == 1:
                cast.give("amount", candidates, guessed=meanings == ("",))
                if meanings != ("trips",):
                    cast.give("per_trip", cast.numbers("per_trip", "batch"))
            return
    cast.give("amount", cast.free("trips", "amount", "quantity"))


def key(cast: Casting) -> None:
    """The names that a chart's numbers or codes stand for."""
    if len(cast.columns) == 2:
        names, codes = sorted(cast.columns, key=lambda c: (-c.known, -sum(map(len, c.filled))))
        is_named = names.known > 0.5 or (not names.directory.labels and codes.meaning == "id")
        if (
            is_named
            and names.is_text
            and codes.is_distinct
            and not codes.is_graded
            and (codes.is_text or codes.is_index)
        ):
            cast.give("name", [names], guessed=True)
            cast.give("id", [codes])
