"""Every command, and the console that they share."""

from rps.cli.parser import main

__all__ = ["main"]
