"""Buildable layouts: simulated annealing of facilities and aisles together.

Read in this order: `data`, `anneal`, `metropolis`, `access`, `chain`, `evolution`.
"""
