"""The open project, its undo history and its recovery file."""
