"""Equal facilities in the cells of a grid: the quadratic assignment problem."""
