"""The properties of whatever is selected, and of the project."""
