# The project's own due date, unless it has none or `units` is set: then the tight one.
name: auto
