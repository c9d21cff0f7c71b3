"""Layouts as slicing trees (Otten 1982; Tam 1992), one for each rectangular room."""
