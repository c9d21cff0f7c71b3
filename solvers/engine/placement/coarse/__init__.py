"""A coarse model of a plant, in which the arrangement as a whole is annealed far more quickly.

Read in this order: `data`, `nodes`, `problem`, `anneal`, `population`, `entry`.
"""
