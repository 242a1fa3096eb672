"""Sizes beyond which a project is refused at once. All lie well above real use."""

MAX_TASKS = 5_000
MAX_UNITS = 100_000
MAX_ACTIVITIES = 5_000_000
MAX_CREWS = 50
MAX_CREW_UNITS = 25_000_000
MAX_LINKS = 100_000
MAX_LINK_UNITS = 100_000_000
MAX_DAYS = 1e7
MAX_AMOUNT = 1e12
