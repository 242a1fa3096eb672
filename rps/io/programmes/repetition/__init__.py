"""Finding the units and the trades that a programme repeats."""
