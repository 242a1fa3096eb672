"""The thesis's genetic algorithm: chromosomes, operators and the search."""
