"""Frozen, validated data: projects, plans, schedules and results."""
