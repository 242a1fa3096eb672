"""Schedule and optimise repetitive construction projects."""
