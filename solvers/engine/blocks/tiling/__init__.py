"""Exact tilings of a full floor round holes and rigid facilities, by backtracking over cuts."""
