"""MLflow as a view of sweep folders."""
