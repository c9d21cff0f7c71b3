"""Imports facilities, flows, closeness ratings and routings from the tables that engineers keep.

`files` reads a file into sheets. `recognition` finds their tables and proposes a `Reading` of each,
which the user may correct. `applying` has `rows` read them, and `merging` put the result into a
project. `importing.import_tables` does it all.
"""

SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
