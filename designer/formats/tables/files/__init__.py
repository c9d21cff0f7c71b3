"""Reads text files and workbooks into sheets of cells."""
