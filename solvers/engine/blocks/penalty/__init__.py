"""Layouts in which facilities move freely, with an adaptive penalty for overlap."""
