"""Searching a method's settings with Optuna."""
