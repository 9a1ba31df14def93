"""Exact decimal numbers: from text and from Python, to integer weights."""
