"""Simulating a plan whose activities take more or fewer days than planned."""
