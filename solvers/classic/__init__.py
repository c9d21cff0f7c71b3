"""The published methods, one package for each paper."""
