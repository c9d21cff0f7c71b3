"""Running a search from the editor, and watching it."""
