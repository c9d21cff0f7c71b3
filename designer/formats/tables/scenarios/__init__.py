"""Imports demand scenarios from tables with a column, a sheet or rows for each year.

`splitting` makes an ordinary workbook of each scenario, which the usual import reads. `importing`
then keeps what differs between them as scenarios.
"""
