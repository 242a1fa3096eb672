"""The recurrence, floats, costs, the feasibility check and network measures."""
