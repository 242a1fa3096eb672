"""The search for the plan with the least mean cost under uncertainty."""
