"""The published methods, in the order in which they are listed."""

from solvers.search.method import Method

CLASSIC_METHODS: tuple[Method, ...] = ()
