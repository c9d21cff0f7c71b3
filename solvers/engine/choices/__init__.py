"""Chooses clusters' structures and sliding passages' positions together with the layout."""

from solvers.engine.choices.race import search_choices

__all__ = ["search_choices"]
