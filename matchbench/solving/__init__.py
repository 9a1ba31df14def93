"""Solving, verifying and refining: once, for the library and the commands."""
