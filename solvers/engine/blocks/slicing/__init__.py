"""Layouts made by cutting rectangular rooms in two, again and again, until all have a cell."""
