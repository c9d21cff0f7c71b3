"""Miri and Razavi (2018), J. Industrial and Systems Engineering: layout and clusters together."""
