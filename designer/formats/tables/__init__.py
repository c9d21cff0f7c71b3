"""Facilities, flows, closeness ratings and routings from the tables that engineers keep.

file → sheets (`text_files`, `workbooks`) → tables (`splitting`) → readings (`recognising`), which
the user may correct → project (`applying`).
`importing` is the way in.
"""

SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
