# The project's own due date.
name: project
