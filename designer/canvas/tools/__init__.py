"""The tools. Each turns presses, moves and keys into edits, and is listed in `catalogue`."""
