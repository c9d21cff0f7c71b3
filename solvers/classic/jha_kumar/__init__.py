"""Jha and Kumar: a particle swarm for rows of facilities along passages, round inner walls."""
