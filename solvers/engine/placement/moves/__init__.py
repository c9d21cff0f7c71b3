"""The neighbourhood. Each move only writes proposals, which `metropolis` tries."""
