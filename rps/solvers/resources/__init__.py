"""The search for projects with shared resources."""
