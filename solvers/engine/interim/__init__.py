"""A small annealer in numpy, which runs while the kernels are being compiled."""
