"""Free placement on a real site: simulated annealing with a penalty on overlap.

Read in this order: `data`, `anneal`, `metropolis`, `cooling`, `rounds`, `finish`.
"""
