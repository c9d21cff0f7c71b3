"""What the published methods share: the project as arrays, its rules, and the search loop."""
