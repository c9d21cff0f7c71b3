"""Facilities along one straight aisle: the single-row and the double-row layout problem.

Read in this order: `corridor`, `data`, `problem`, `packing`, `moves`, `anneal`, `rounds`,
`finish`, `entry`.
"""
