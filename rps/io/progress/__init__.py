"""The exported schedule, filled in with what has happened on site."""
