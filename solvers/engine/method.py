"""How `auto` appears in the list of methods."""

from solvers.search.method import Method

AUTO = Method(
    name="auto",
    title="Automatic",
    description="Picks the best technique for the project and obeys every rule. Needs no tuning.",
    entry="solvers.engine.portfolio:search",
    warm_ups=(),
    improves=True,
)
