"""Free placement on a real site: annealing with priced overlap, then polish."""
