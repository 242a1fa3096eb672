"""Sweeps: Hydra jobs, the result store and MLflow."""
