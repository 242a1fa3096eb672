"""Programmes made in other tools, and their conversion to projects."""
