"""The roles of the columns in lists of flows and ratings, and in a key to a chart."""

from itertools import combinations

from designer.formats.tables.recognition.roles import RoleAssignment, name_the_same_things
from designer.formats.tables.table import GAP_ROLES
from designer.formats.tables.words import is_total


def _ends(roles: RoleAssignment) -> None:
    if roles.free("from") and roles.free("to"):
        for end in ("from", "to"):
            # Of "From code" and "From name", the one that names known facilities.
            roles.assign(end, sorted(roles.free(end), key=lambda c: (-c.known, c.is_numeric)))
        return
    labels = [c for c in roles.free() if c.filled and c.meaning not in ("product", "other")]
    labels = [c for c in labels if c.is_text or c.meaning in ("", "facility", "id")]
    for first, second in combinations(labels[:8], 2):
        if first.is_text == second.is_text and name_the_same_things(first, second):
            roles.assign("from", [first], guessed=True)
            roles.assign("to", [second])
            return


def ratings(roles: RoleAssignment) -> None:
    graded = [
        column
        for column in reversed(roles.free())
        if column.is_graded and column.meaning not in ("product", "shape")
    ]
    roles.assign("grade", [column for column in roles.free("grade") if column.is_text] or graded)
    _pair(roles, "grade")


def gaps(roles: RoleAssignment) -> None:
    _pair(roles, *GAP_ROLES)


def _pair(roles: RoleAssignment, *subjects: str) -> None:
    """The two facilities and any gaps. Beside one of the `subjects`, any two texts are a pair."""
    _ends(roles)
    _gaps(roles)
    if (
        roles.has(*subjects)
        and len(names := [c for c in roles.free() if c.is_text and c.meaning != "other"]) == 2
    ):
        roles.assign("from", names[:1])
        roles.assign("to", names[1:])


def _gaps(roles: RoleAssignment) -> None:
    for role in GAP_ROLES:
        roles.assign(role, roles.numbers(role))


def flows(roles: RoleAssignment) -> None:
    roles.assign_vehicles()
    _ends(roles)
    _gaps(roles)
    roles.assign("unit_cost", roles.numbers("unit_cost"))
    roles.assign("grade", [column for column in roles.free("grade") if column.is_graded])
    totals = [column for column in roles.numbers() if is_total(column.heading)]
    for meanings in (("trips",), ("amount", "quantity"), ("",)):
        if candidates := roles.numbers(*meanings):
            total = [column for column in totals if column in candidates]
            # Of several, none is picked: the reader asks.
            if len(candidates := total or candidates) == 1:
                roles.assign("amount", candidates, guessed=meanings == ("",))
                if meanings != ("trips",):
                    roles.assign("per_trip", roles.load_sizes("amount"))
            return
    roles.assign("amount", roles.free("trips", "amount", "quantity"))


def key(roles: RoleAssignment) -> None:
    """The names that a chart's numbers or codes stand for."""
    if len(roles.columns) == 2:
        names, codes = sorted(roles.columns, key=lambda c: (-c.known, -sum(map(len, c.filled))))
        is_named = names.known > 0.5 or (not names.directory.labels and codes.meaning == "id")
        if (
            is_named
            and names.is_text
            and codes.is_distinct
            and not codes.is_graded
            and (codes.is_text or codes.is_index)
        ):
            roles.assign("name", [names], guessed=True)
            roles.assign("id", [codes])
