"""Thesis studies and benchmarks."""
