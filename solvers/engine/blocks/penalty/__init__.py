"""Layouts in which facilities move freely and may overlap for a while, at a price."""
