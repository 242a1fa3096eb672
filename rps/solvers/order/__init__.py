"""Choosing the order of units, together with the crews and their timing."""
