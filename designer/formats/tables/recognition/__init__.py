"""Finds the tables in a sheet, and works out their kinds and the roles of their columns."""
