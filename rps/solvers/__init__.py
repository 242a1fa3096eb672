"""Searches for a plan: the genetic algorithm, enumeration and the exact method."""
