"""Running any method: budget, threads, pause and stop, progress, and the list of methods."""
