"""Running a sweep's jobs under a launcher."""
