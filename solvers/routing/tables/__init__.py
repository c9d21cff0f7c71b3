"""Routed distance as a look-up for compiled kernels."""
