"""The report of one project's schedule or trade-off."""
