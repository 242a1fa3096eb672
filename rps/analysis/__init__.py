"""The thesis's measures of a project, and the generator of projects."""
