"""The tables, statistics and report of a sweep."""
