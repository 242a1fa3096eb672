"""A search for large projects: annealing on pace, recombination, and exact timing."""
