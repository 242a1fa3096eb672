"""Keeping the limits of shared resources: the priority rule, and the sequence of a schedule."""
