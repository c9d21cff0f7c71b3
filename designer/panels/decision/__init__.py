"""From a cheap layout to a decision: analysis, comparison, the best few moves and reports."""
