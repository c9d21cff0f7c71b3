"""Chooses clusters' structures and sliding passages' positions together with the layout."""
