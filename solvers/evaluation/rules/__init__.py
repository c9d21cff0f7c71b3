"""The rules that a layout may break, by what they concern."""
