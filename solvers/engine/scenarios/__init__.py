"""Searches for the layout with the least worst regret over a project's demand scenarios."""
