"""Sizes beyond which a project is refused at once. All lie well above real use."""

MAX_TASKS = 50_000
MAX_UNITS = 100_000
MAX_ACTIVITIES = 5_000_000
MAX_CREWS = 50
"""Crew options of one task, once lists of counts are written out."""
MAX_COUNT = 1_000
"""Crews that share a task, by `count` or by listed routes."""
MAX_ALL_CREWS = 250_000
"""The crews of every option of every task."""
MAX_CREW_UNITS = 25_000_000
MAX_RESOURCES = 200
MAX_LINKS = 100_000
MAX_LINK_UNITS = 100_000_000
MAX_LOOP_ACTIVITIES = 1_000_000
"""In all loops together. Their order is found in plain Python."""
MAX_LOOP_ARCS = 5_000_000
MAX_DAYS = 1e7
MAX_AMOUNT = 1e12

MAX_FILE_BYTES = 200_000_000
"""For a project file, and for what an XLSX file unpacks to."""
MAX_NESTING = 20
MAX_ALIASED_VALUES = 5_000_000
MAX_ROWS = 120_000
"""A CSV file has a row for each task, and one for each row of an imported outline."""
MAX_CELLS = 30_000_000

MAX_PROGRAMME_ROWS = 50_000
MAX_OUTLINE_LEVELS = 50
MAX_XML_NESTING = 100
MAX_XML_ELEMENTS = 10_000_000
MAX_CALENDAR_DAYS = 1_000_000
"""The dates that the exceptions of a programme's calendars may cover in all."""
