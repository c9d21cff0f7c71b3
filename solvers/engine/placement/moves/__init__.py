"""The moves that annealing proposes. Each only writes wishes; `trial` does the rest."""
